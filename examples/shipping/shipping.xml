<?xml version="1.0" encoding="UTF-8"?>
<objectModel xmlns="http://standards.ieee.org/IEEE1516-2010">
  <objects>
    <objectClass>
      <name>HLAobjectRoot</name>
      <objectClass>
        <name>Agency</name>
        <attribute><name>stock</name><dataType>Mass</dataType><order>TimeStamp</order></attribute>
        <attribute><name>cash</name><dataType>Cents</dataType><order>TimeStamp</order></attribute>
      </objectClass>
    </objectClass>
  </objects>
  <interactions>
    <interactionClass>
      <name>HLAinteractionRoot</name>
      <interactionClass>
        <name>Order</name>
        <order>TimeStamp</order>
        <semantics>The sender buys goods, and pays in advance.</semantics>
        <parameter><name>to</name><dataType>HLAunicodeString</dataType></parameter>
        <parameter><name>goods</name><dataType>Mass</dataType></parameter>
        <parameter><name>money</name><dataType>Cents</dataType></parameter>
      </interactionClass>
      <interactionClass>
        <name>Shipment</name>
        <order>TimeStamp</order>
        <semantics>The answer to an order: the goods, or else the money back.</semantics>
        <parameter><name>to</name><dataType>HLAunicodeString</dataType></parameter>
        <parameter><name>goods</name><dataType>Mass</dataType></parameter>
        <parameter><name>money</name><dataType>Cents</dataType></parameter>
      </interactionClass>
    </interactionClass>
  </interactions>
  <dataTypes>
    <simpleDataTypes>
      <simpleData><name>Mass</name><representation>HLAfloat64BE</representation><units>kg</units></simpleData>
      <simpleData><name>Cents</name><representation>HLAinteger64BE</representation><units>cents</units></simpleData>
    </simpleDataTypes>
  </dataTypes>
</objectModel>
