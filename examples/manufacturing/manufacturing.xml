<?xml version="1.0" encoding="UTF-8"?>
<objectModel xmlns="http://standards.ieee.org/IEEE1516-2010">
  <modelIdentification>
    <name>Manufacturing</name>
    <type>FOM</type>
    <version>1.0</version>
    <securityClassification>Unclassified</securityClassification>
    <description>A line of machines that wear out. Logical time is in minutes.</description>
  </modelIdentification>

  <objects>
    <objectClass>
      <name>HLAobjectRoot</name>
      <objectClass>
        <name>Machine</name>
        <sharing>PublishSubscribe</sharing>
        <semantics>A station of the line.</semantics>
        <attribute>
          <name>state</name>
          <dataType>MachineState</dataType>
          <order>TimeStamp</order>
          <semantics>What it is doing.</semantics>
        </attribute>
        <attribute>
          <name>wear</name>
          <dataType>HLAfloat64BE</dataType>
          <order>TimeStamp</order>
          <semantics>From 0 when serviced to 1, at which it breaks down. A worn machine spoils more parts.</semantics>
        </attribute>
      </objectClass>
    </objectClass>
  </objects>

  <interactions>
    <interactionClass>
      <name>HLAinteractionRoot</name>
      <interactionClass>
        <name>PartMoved</name>
        <sharing>PublishSubscribe</sharing>
        <order>TimeStamp</order>
        <semantics>A part has entered or left the plant.</semantics>
        <parameter>
          <name>part</name>
          <dataType>HLAinteger32BE</dataType>
          <semantics>Its serial number.</semantics>
        </parameter>
        <parameter>
          <name>move</name>
          <dataType>Move</dataType>
          <semantics>Which way it went.</semantics>
        </parameter>
      </interactionClass>
      <interactionClass>
        <name>Service</name>
        <sharing>PublishSubscribe</sharing>
        <order>TimeStamp</order>
        <semantics>Asks for a machine to be serviced once it has finished its present part.</semantics>
        <parameter>
          <name>machine</name>
          <dataType>HLAunicodeString</dataType>
          <semantics>The name of its object.</semantics>
        </parameter>
      </interactionClass>
    </interactionClass>
  </interactions>

  <dataTypes>
    <enumeratedDataTypes>
      <enumeratedData>
        <name>MachineState</name>
        <representation>HLAinteger32BE</representation>
        <enumerator><name>Idle</name><value>0</value></enumerator>
        <enumerator><name>Working</name><value>1</value></enumerator>
        <enumerator><name>InService</name><value>2</value></enumerator>
        <enumerator><name>Broken</name><value>3</value></enumerator>
      </enumeratedData>
      <enumeratedData>
        <name>Move</name>
        <representation>HLAinteger32BE</representation>
        <enumerator><name>Released</name><value>0</value></enumerator>
        <enumerator><name>Shipped</name><value>1</value></enumerator>
        <enumerator><name>Scrapped</name><value>2</value></enumerator>
      </enumeratedData>
    </enumeratedDataTypes>
  </dataTypes>
</objectModel>
