<?xml version="1.0" encoding="UTF-8"?>
<!-- Each covers the last 40 m before its stop line. NUL is SUMO's name for no output file. -->
<additional>
  <laneAreaDetector id="Main" lane="Main_0" pos="-40" endPos="-0.1" period="3600" file="NUL"/>
  <laneAreaDetector id="Side" lane="Side_0" pos="-40" endPos="-0.1" period="3600" file="NUL"/>
</additional>
