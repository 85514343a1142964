<?xml version="1.0" encoding="UTF-8"?>
<!-- The federation object model. "rtid fom show shop.xml" lists what it defines. -->
<objectModel xmlns="http://standards.ieee.org/IEEE1516-2010">
  <!-- An object lasts, and its owner updates its attributes. -->
  <objects>
    <objectClass>
      <name>HLAobjectRoot</name>
      <objectClass>
        <name>Backlog</name>
        <attribute><name>orders</name><dataType>HLAinteger32BE</dataType><order>TimeStamp</order></attribute>
      </objectClass>
    </objectClass>
  </objects>
  <!-- An interaction happens once, and has parameters. -->
  <interactions>
    <interactionClass>
      <name>HLAinteractionRoot</name>
      <interactionClass>
        <name>Order</name>
        <order>TimeStamp</order>
        <parameter><name>item</name><dataType>HLAunicodeString</dataType></parameter>
        <parameter><name>quantity</name><dataType>HLAinteger32BE</dataType></parameter>
      </interactionClass>
      <interactionClass>
        <name>Shipment</name>
        <order>TimeStamp</order>
        <parameter><name>item</name><dataType>HLAunicodeString</dataType></parameter>
        <parameter><name>quantity</name><dataType>HLAinteger32BE</dataType></parameter>
      </interactionClass>
    </interactionClass>
  </interactions>
</objectModel>
