<objectModel>
<objects><objectClass name="HLAobjectRoot">
  <attribute name="Everywhere" dataType="HLAoctet"/>
  <objectClass name="Thing" semantics="+build ignore */ &#xFEFF;&#x2028;%d `x`">
    <attribute name="speed" dataType="int"/><attribute name="Speed" dataType="Thing"/><attribute name="speed_" dataType="FOM"/>
    <attribute name="type" dataType="Twins"/><attribute name="3D" dataType="Grid"/><attribute name="速度" dataType="Wide"/>
    <attribute name="größe" dataType="Odd"/><attribute name="a&quot;b`c\d, e" dataType="Letters"/><attribute name="?" dataType="Nowhere"/>
    <objectClass name="Part">
      <attribute name="Thing" dataType="Choice"/><attribute name="HLAobjectRoot" dataType="Polynomial"/>
      <attribute name="SPEED" dataType="Mixed"/><attribute name="Gap" dataType="Pad"/>
    </objectClass>
  </objectClass>
  <objectClass name="thing"><objectClass name="Part"/></objectClass>
  <objectClass name="ThingClass"/><objectClass name="Encode"/><objectClass name="func"/>
</objectClass></objects>
<interactions><interactionClass name="HLAinteractionRoot">
  <interactionClass name="Thing"><interactionClass name="Silent">
    <interactionClass name="Loud"><parameter name="Silent" dataType="Flag"/></interactionClass>
  </interactionClass></interactionClass>
</interactionClass></interactions>
<dataTypes>
  <basicData name="Triple" size="24"/>
  <simpleData name="int" representation="HLAinteger64LE" units="%s&#10;each"/>
  <simpleData name="FOM" representation="int"/><simpleData name="Odd" representation="Triple"/>
  <simpleData name="Flag" representation="HLAboolean"/><simpleData name="Letter" representation="HLAunicodeChar"/>
  <simpleData name="Twins_A" representation="Twins"/><simpleData name="Reference" representation="Thing"/>
  <enumeratedData name="Twins" representation="HLAoctet">
    <enumerator name="A" values="1"/><enumerator name="a" values="2"/><enumerator name="Same" values="1"/>
    <enumerator name="Many" values="3, 4"/><enumerator name="Minus" values="-1"/><enumerator name="Top" values="255"/>
    <enumerator name="&lt;" values="5"/><enumerator name="&gt;" values="6"/><enumerator name="100%&quot;" values="7"/>
  </enumeratedData>
  <enumeratedData name="Wide" representation="HLAinteger16BE"><enumerator name="All" values="65535"/></enumeratedData>
  <enumeratedData name="None" representation="Twins"/>
  <arrayData name="Grid" dataType="Twins" cardinality="2,3" encoding="HLAfixedArray"/>
  <arrayData name="Letters" dataType="Letter" cardinality="[1..4]" encoding="HLAvariableArray"/>
  <arrayData name="Huge" dataType="HLAoctet" cardinality="65537" encoding="HLAfixedArray"/>
  <arrayData name="Terms" dataType="HLAfloat32LE" cardinality="Dynamic" encoding="RPRlengthlessArray"/>
  <arrayData name="Pad" dataType="HLAoctet" cardinality="Dynamic" encoding="RPRpaddingTo64Array"/>
  <fixedRecordData name="Thing">
    <field name="HLADatatype" dataType="HLAoctet"/><field name="x" dataType="Odd"/><field name="X" dataType="Grid"/>
    <field name="X" dataType="Flag"/><field name="Gap" dataType="Pad"/><field name="Padding" dataType="HLAoctet"/>
  </fixedRecordData>
  <fixedRecordData name="Polynomial">
    <field name="Order" dataType="HLAoctet"/><field name="Terms" dataType="Terms" nameNotes="terms"/>
  </fixedRecordData>
  <variantRecordData name="Choice" discriminant="Kind" dataType="Twins" encoding="HLAextendableVariantRecord">
    <alternative enumerator="A" name="Kind" dataType="int"/><alternative enumerator="a" name="kind" dataType="Odd"/>
    <alternative enumerator="Many" name="kind" dataType="Odd"/><alternative enumerator="HLAother" name="Rest" dataType="Letters"/>
  </variantRecordData>
  <variantRecordData name="Mixed" discriminant="On" dataType="HLAboolean">
    <alternative enumerator="HLAfalse" name="Value" dataType="int"/><alternative enumerator="HLAtrue" name="Value" dataType="Letters"/>
  </variantRecordData>
</dataTypes>
<notes><note name="terms" semantics="RPRlengthlessArrayLength=Order+1"/></notes>
</objectModel>
