<?xml version="1.0" encoding="UTF-8"?>
<nodes>
  <node id="junction" x="0" y="0" type="traffic_light"/>
  <node id="west" x="-150" y="0"/>
  <node id="east" x="60" y="0"/>
  <node id="south" x="0" y="-120"/>
  <node id="north" x="0" y="60"/>
</nodes>
