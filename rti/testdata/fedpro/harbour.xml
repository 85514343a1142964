<?xml version="1.0" encoding="UTF-8"?>
<objectModel xmlns="http://standards.ieee.org/IEEE1516-2025">
  <objects>
    <objectClass><name>HLAobjectRoot</name>
      <objectClass><name>Ship</name>
        <directedInteraction><name>Order</name></directedInteraction>
        <dimensions><dimension>X</dimension></dimensions>
        <attribute><name>place</name><transportation>HLAreliable</transportation><order>TimeStamp</order></attribute>
        <attribute><name>cargo</name><transportation>Lighter</transportation><order>Receive</order></attribute>
      </objectClass>
    </objectClass>
  </objects>
  <interactions>
    <interactionClass><name>HLAinteractionRoot</name>
      <interactionClass><name>Signal</name><dimensions><dimension>X</dimension></dimensions>
        <transportation>HLAreliable</transportation><order>TimeStamp</order>
        <parameter><name>text</name></parameter>
      </interactionClass>
      <interactionClass><name>Order</name><transportation>HLAbestEffort</transportation><order>TimeStamp</order>
        <parameter><name>berth</name></parameter>
      </interactionClass>
    </interactionClass>
  </interactions>
  <dimensions><dimension><name>X</name><upperBound>1000</upperBound></dimension></dimensions>
  <transportations><transportation><name>Lighter</name><reliable>No</reliable></transportation></transportations>
  <updateRates><updateRate><name>Slow</name><rate>0.5</rate></updateRate></updateRates>
</objectModel>
