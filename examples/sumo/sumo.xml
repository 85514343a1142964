<?xml version="1.0" encoding="UTF-8"?>
<objectModel xmlns="http://standards.ieee.org/IEEE1516-2010">
  <modelIdentification>
    <name>SUMO junction</name>
    <type>FOM</type>
    <version>1.0</version>
    <securityClassification>Unclassified</securityClassification>
    <description>What SUMO adds to the traffic-light model. Logical time is in seconds.</description>
  </modelIdentification>

  <objects>
    <objectClass>
      <name>HLAobjectRoot</name>
      <objectClass>
        <name>Car</name>
        <objectClass>
          <name>Vehicle</name>
          <sharing>PublishSubscribe</sharing>
          <semantics>One of SUMO's vehicles, for as long as it is on the network.</semantics>
          <attribute>
            <name>position</name>
            <dataType>HLAfloat64BE</dataType>
            <order>TimeStamp</order>
            <semantics>Metres from the stop line to its front; negative until it passes.</semantics>
          </attribute>
          <attribute>
            <name>speed</name>
            <dataType>HLAfloat64BE</dataType>
            <order>TimeStamp</order>
            <semantics>Metres a second.</semantics>
          </attribute>
        </objectClass>
      </objectClass>
      <objectClass>
        <name>Lamps</name>
        <sharing>PublishSubscribe</sharing>
        <semantics>SUMO's own signal, as read back after the step in which it changed.</semantics>
        <attribute>
          <name>main</name>
          <dataType>Aspect</dataType>
          <order>TimeStamp</order>
          <semantics>What the main road sees.</semantics>
        </attribute>
        <attribute>
          <name>side</name>
          <dataType>Aspect</dataType>
          <order>TimeStamp</order>
          <semantics>What the side street sees.</semantics>
        </attribute>
      </objectClass>
    </objectClass>
  </objects>
</objectModel>
