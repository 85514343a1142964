<?xml version="1.0" encoding="UTF-8"?>
<objectModel xmlns="http://standards.ieee.org/IEEE1516-2010">
  <modelIdentification>
    <name>Mobility</name>
    <type>FOM</type>
    <version>1.0</version>
    <securityClassification>Unclassified</securityClassification>
    <description>Cargo that goes to a theatre by sea and air. Logical time is in days.</description>
  </modelIdentification>

  <objects>
    <objectClass>
      <name>HLAobjectRoot</name>
      <objectClass>
        <name>Ship</name>
        <sharing>PublishSubscribe</sharing>
        <semantics>A ship on one voyage. The lift model writes to it until it arrives, and the port model after.</semantics>
        <attribute>
          <name>name</name><dataType>HLAunicodeString</dataType><order>TimeStamp</order>
          <semantics>Its key.</semantics>
        </attribute>
        <attribute>
          <name>state</name><dataType>ShipState</dataType><order>TimeStamp</order>
          <semantics>How far it has come.</semantics>
        </attribute>
        <attribute>
          <name>port</name><dataType>Port</dataType><order>TimeStamp</order>
          <semantics>Where it is bound, or lies.</semantics>
        </attribute>
        <attribute>
          <name>tonnes</name><dataType>HLAinteger32BE</dataType><order>TimeStamp</order>
          <semantics>The cargo aboard.</semantics>
        </attribute>
      </objectClass>
      <objectClass>
        <name>Berth</name>
        <sharing>PublishSubscribe</sharing>
        <semantics>A place at which one ship can unload.</semantics>
        <attribute>
          <name>port</name><dataType>Port</dataType><order>TimeStamp</order>
          <semantics>Where it is.</semantics>
        </attribute>
        <attribute>
          <name>ship</name><dataType>HLAunicodeString</dataType><order>TimeStamp</order>
          <semantics>The name of the ship that lies there, or empty.</semantics>
        </attribute>
      </objectClass>
    </objectClass>
  </objects>

  <interactions>
    <interactionClass>
      <name>HLAinteractionRoot</name>
      <interactionClass>
        <name>Landing</name>
        <sharing>PublishSubscribe</sharing>
        <order>TimeStamp</order>
        <semantics>A day's flights have landed in the theatre.</semantics>
        <parameter>
          <name>tonnes</name><dataType>HLAinteger32BE</dataType>
          <semantics>What they brought.</semantics>
        </parameter>
      </interactionClass>
      <interactionClass>
        <name>Planned</name>
        <sharing>PublishSubscribe</sharing>
        <order>Receive</order>
        <semantics>An arrival in the schedule that the lift model gives when it runs alone.</semantics>
        <parameter>
          <name>day</name><dataType>HLAfloat64BE</dataType>
          <semantics>When it comes.</semantics>
        </parameter>
        <parameter>
          <name>ship</name><dataType>HLAunicodeString</dataType>
          <semantics>The name of the ship, or empty for a landing.</semantics>
        </parameter>
        <parameter>
          <name>port</name><dataType>Port</dataType>
          <semantics>Where a ship comes in.</semantics>
        </parameter>
        <parameter>
          <name>tonnes</name><dataType>HLAinteger32BE</dataType>
          <semantics>What it brings.</semantics>
        </parameter>
      </interactionClass>
    </interactionClass>
  </interactions>

  <dataTypes>
    <enumeratedDataTypes>
      <enumeratedData>
        <name>ShipState</name>
        <representation>HLAinteger32BE</representation>
        <semantics>The stages of a voyage.</semantics>
        <enumerator><name>AtHome</name><value>0</value></enumerator>
        <enumerator><name>AtSea</name><value>1</value></enumerator>
        <enumerator><name>Waiting</name><value>2</value></enumerator>
        <enumerator><name>Unloading</name><value>3</value></enumerator>
        <enumerator><name>Empty</name><value>4</value></enumerator>
      </enumeratedData>
      <enumeratedData>
        <name>Port</name>
        <representation>HLAinteger32BE</representation>
        <semantics>The theatre's seaports. The spare one is further by sea and by road.</semantics>
        <enumerator><name>Main</name><value>0</value></enumerator>
        <enumerator><name>Spare</name><value>1</value></enumerator>
      </enumeratedData>
    </enumeratedDataTypes>
  </dataTypes>
</objectModel>
