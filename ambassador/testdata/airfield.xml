<?xml version="1.0" encoding="UTF-8"?>
<objectModel xmlns="http://standards.ieee.org/IEEE1516-2025">
  <objects>
    <objectClass><name>HLAobjectRoot</name>
      <objectClass><name>Plane</name>
        <directedInteraction><name>Radio</name></directedInteraction>
        <attribute><name>x</name><dataType>HLAinteger32BE</dataType><dimensions><dimension>X</dimension></dimensions><order>TimeStamp</order></attribute>
        <attribute><name>livery</name><dataType>HLAinteger32BE</dataType><transportation>HLAbestEffort</transportation></attribute>
      </objectClass>
    </objectClass>
  </objects>
  <interactions>
    <interactionClass><name>HLAinteractionRoot</name>
      <interactionClass><name>Radio</name><dimensions><dimension>X</dimension></dimensions><order>TimeStamp</order>
        <parameter><name>n</name><dataType>HLAinteger32BE</dataType></parameter>
      </interactionClass>
    </interactionClass>
  </interactions>
  <dimensions><dimension><name>X</name><upperBound>100</upperBound></dimension></dimensions>
  <updateRates><updateRate><name>Hourly</name><rate>0.0003</rate></updateRate></updateRates>
</objectModel>
