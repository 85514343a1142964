<?xml version="1.0" encoding="UTF-8"?>
<objectModel xmlns="http://standards.ieee.org/IEEE1516-2010">
  <objects>
    <objectClass><name>HLAobjectRoot</name>
      <objectClass><name>Ball</name>
        <attribute><name>x</name><dataType>HLAinteger32BE</dataType><dimensions><dimension>X</dimension></dimensions></attribute>
        <attribute><name>spin</name><dataType>HLAinteger32BE</dataType></attribute>
      </objectClass>
    </objectClass>
  </objects>
  <interactions>
    <interactionClass><name>HLAinteractionRoot</name>
      <interactionClass><name>Call</name><dimensions><dimension>X</dimension></dimensions>
        <parameter><name>n</name><dataType>HLAinteger32BE</dataType></parameter>
      </interactionClass>
    </interactionClass>
  </interactions>
  <dimensions><dimension><name>X</name><upperBound>100</upperBound></dimension></dimensions>
</objectModel>
