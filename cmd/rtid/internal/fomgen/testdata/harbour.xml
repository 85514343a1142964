<objectModel>
<objects><objectClass name="HLAobjectRoot">
  <objectClass name="Vessel" semantics="Anything that floats">
    <attribute name="call_sign" dataType="HLAASCIIstring" semantics="As heard on the radio."/>
    <attribute name="Activity" dataType="Activity"/>
    <objectClass name="Ferry">
      <attribute name="Route" dataType="Route" semantics="At least two places."/>
      <attribute name="Open" dataType="HLAboolean"/>
      <attribute name="Logo"/>
    </objectClass>
  </objectClass>
</objectClass></objects>
<interactions><interactionClass name="HLAinteractionRoot">
  <interactionClass name="Horn"><parameter name="Blasts" dataType="HLAinteger16BE"/></interactionClass>
</interactionClass></interactions>
<dataTypes>
  <simpleData name="Speed" representation="HLAfloat32BE" units="knots" semantics="Over the ground."/>
  <enumeratedData name="State" representation="HLAoctet">
    <enumerator name="Moored" values="1"/><enumerator name="under way" values="2"/><enumerator name="Adrift" values="3"/>
  </enumeratedData>
  <arrayData name="Route" dataType="Place" cardinality="[2..9]" encoding="HLAvariableArray"/>
  <arrayData name="Berth" dataType="HLAoctet" cardinality="2" encoding="HLAfixedArray"/>
  <fixedRecordData name="Place">
    <field name="East" dataType="HLAfloat64BE" semantics="From the lighthouse."/><field name="North" dataType="HLAfloat64BE"/>
  </fixedRecordData>
  <variantRecordData name="Activity" discriminant="State" dataType="State">
    <alternative enumerator="Moored" name="Berth" dataType="Berth"/>
    <alternative enumerator="under way" name="Speed" dataType="Speed"/>
    <alternative enumerator="HLAother" name="NA" dataType="NA"/>
  </variantRecordData>
</dataTypes>
</objectModel>
