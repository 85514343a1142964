<?xml version="1.0" encoding="UTF-8"?>
<objectModel xmlns="http://standards.ieee.org/IEEE1516-2010">
  <modelIdentification>
    <name>Driving</name>
    <type>FOM</type>
    <version>1.0</version>
    <securityClassification>Unclassified</securityClassification>
    <description>Vehicles in one lane. Logical time is in seconds.</description>
  </modelIdentification>

  <objects>
    <objectClass>
      <name>HLAobjectRoot</name>
      <objectClass>
        <name>Vehicle</name>
        <sharing>PublishSubscribe</sharing>
        <semantics>A car, whether driven or simulated.</semantics>
        <attribute>
          <name>position</name><dataType>HLAfloat64BE</dataType><order>TimeStamp</order>
          <semantics>Of its front along the road, in metres.</semantics>
        </attribute>
        <attribute>
          <name>speed</name><dataType>HLAfloat64BE</dataType><order>TimeStamp</order>
          <semantics>In metres a second.</semantics>
        </attribute>
        <attribute>
          <name>acceleration</name><dataType>HLAfloat64BE</dataType><order>TimeStamp</order>
          <semantics>Over its last step, in metres a second squared.</semantics>
        </attribute>
      </objectClass>
    </objectClass>
  </objects>
</objectModel>
