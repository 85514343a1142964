<?xml version="1.0" encoding="UTF-8"?>
<objectModel xmlns="http://standards.ieee.org/IEEE1516-2010">
  <modelIdentification>
    <name>Traffic light</name>
    <type>FOM</type>
    <version>1.0</version>
    <securityClassification>Unclassified</securityClassification>
    <description>A side street meets a main road, beside a pedestrian crossing. Logical time is in seconds.</description>
  </modelIdentification>

  <objects>
    <objectClass>
      <name>HLAobjectRoot</name>
      <objectClass>
        <name>Signal</name>
        <sharing>PublishSubscribe</sharing>
        <semantics>All the lights of the junction.</semantics>
        <attribute>
          <name>main</name>
          <dataType>Aspect</dataType>
          <updateType>Conditional</updateType>
          <updateCondition>On change</updateCondition>
          <ownership>NoTransfer</ownership>
          <sharing>PublishSubscribe</sharing>
          <transportation>HLAreliable</transportation>
          <order>TimeStamp</order>
          <semantics>What the main road sees.</semantics>
        </attribute>
        <attribute>
          <name>side</name>
          <dataType>Aspect</dataType>
          <updateType>Conditional</updateType>
          <updateCondition>On change</updateCondition>
          <ownership>NoTransfer</ownership>
          <sharing>PublishSubscribe</sharing>
          <transportation>HLAreliable</transportation>
          <order>TimeStamp</order>
          <semantics>What the side street sees.</semantics>
        </attribute>
        <attribute>
          <name>walk</name>
          <dataType>HLAboolean</dataType>
          <updateType>Conditional</updateType>
          <updateCondition>On change</updateCondition>
          <ownership>NoTransfer</ownership>
          <sharing>PublishSubscribe</sharing>
          <transportation>HLAreliable</transportation>
          <order>TimeStamp</order>
          <semantics>Whether pedestrians may start to cross.</semantics>
        </attribute>
      </objectClass>
      <objectClass>
        <name>Car</name>
        <sharing>PublishSubscribe</sharing>
        <semantics>A car, from when it reaches the detector until it passes the stop line.</semantics>
        <attribute>
          <name>road</name>
          <dataType>Road</dataType>
          <updateType>Static</updateType>
          <updateCondition>NA</updateCondition>
          <ownership>NoTransfer</ownership>
          <sharing>PublishSubscribe</sharing>
          <transportation>HLAreliable</transportation>
          <order>TimeStamp</order>
          <semantics>The road that it comes along.</semantics>
        </attribute>
        <attribute>
          <name>stopped</name>
          <dataType>HLAboolean</dataType>
          <updateType>Conditional</updateType>
          <updateCondition>On change</updateCondition>
          <ownership>NoTransfer</ownership>
          <sharing>PublishSubscribe</sharing>
          <transportation>HLAreliable</transportation>
          <order>TimeStamp</order>
          <semantics>Whether it has had to join the queue.</semantics>
        </attribute>
        <attribute>
          <name>place</name>
          <dataType>Position</dataType>
          <updateType>Periodic</updateType>
          <updateCondition>While it moves, if it is drawn</updateCondition>
          <ownership>NoTransfer</ownership>
          <sharing>PublishSubscribe</sharing>
          <transportation>HLAreliable</transportation>
          <order>TimeStamp</order>
          <semantics>Where its front is.</semantics>
        </attribute>
      </objectClass>
    </objectClass>
  </objects>

  <interactions>
    <interactionClass>
      <name>HLAinteractionRoot</name>
      <interactionClass>
        <name>Detector</name>
        <sharing>PublishSubscribe</sharing>
        <transportation>HLAreliable</transportation>
        <order>TimeStamp</order>
        <semantics>The stretch of road before a stop line has become occupied, or empty.</semantics>
        <parameter>
          <name>road</name>
          <dataType>Road</dataType>
          <semantics>The road that the detector is in.</semantics>
        </parameter>
        <parameter>
          <name>occupied</name>
          <dataType>HLAboolean</dataType>
          <semantics>Whether any car is on it.</semantics>
        </parameter>
      </interactionClass>
      <interactionClass>
        <name>PushButton</name>
        <sharing>PublishSubscribe</sharing>
        <transportation>HLAreliable</transportation>
        <order>TimeStamp</order>
        <semantics>A pedestrian asks to cross the main road.</semantics>
      </interactionClass>
    </interactionClass>
  </interactions>

  <time>
    <timeStamp><dataType>HLAfloat64Time</dataType></timeStamp>
    <lookahead><dataType>HLAfloat64Time</dataType></lookahead>
  </time>

  <dataTypes>
    <enumeratedDataTypes>
      <enumeratedData>
        <name>Aspect</name>
        <representation>HLAinteger32BE</representation>
        <semantics>The colour that a light shows.</semantics>
        <enumerator><name>Red</name><value>0</value></enumerator>
        <enumerator><name>Amber</name><value>1</value></enumerator>
        <enumerator><name>Green</name><value>2</value></enumerator>
      </enumeratedData>
      <enumeratedData>
        <name>Road</name>
        <representation>HLAinteger32BE</representation>
        <semantics>A way into the junction.</semantics>
        <enumerator><name>Main</name><value>0</value></enumerator>
        <enumerator><name>Side</name><value>1</value></enumerator>
      </enumeratedData>
    </enumeratedDataTypes>
    <fixedRecordDataTypes>
      <fixedRecordData>
        <name>Position</name>
        <encoding>HLAfixedRecord</encoding>
        <semantics>Metres from the middle of the junction.</semantics>
        <field><name>x</name><dataType>HLAfloat64BE</dataType></field>
        <field><name>y</name><dataType>HLAfloat64BE</dataType></field>
      </fixedRecordData>
    </fixedRecordDataTypes>
  </dataTypes>
</objectModel>
