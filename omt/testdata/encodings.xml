<objectModel>
  <dataTypes>
    <basicDataRepresentations>
      <basicData name="Triplet" size="24" endian="Big"/>
      <basicData name="Word" size="16" endian="Little" interpretation="Integer in the range [0, 2^16 - 1]"/>
    </basicDataRepresentations>
    <simpleDataTypes>
      <simpleData name="Flag" representation="HLAboolean"/>
    </simpleDataTypes>
    <enumeratedDataTypes>
      <enumeratedData name="RPRboolean" representation="HLAoctet">
        <enumerator name="False" values="0"/>
        <enumerator name="True" values="1"/>
      </enumeratedData>
      <enumeratedData name="Size" representation="HLAoctet">
        <enumerator name="None" values="0"/>
        <enumerator name="Small" values="1"/>
        <enumerator name="Large" values="2"/>
        <enumerator name="Huge" values="0x10, 017"/>
        <enumerator name="Unknown" values="-1"/>
      </enumeratedData>
      <enumeratedData name="Shape" representation="HLAinteger32BE">
        <enumerator name="Circle" values="1"/>
        <enumerator name="Path" values="2"/>
      </enumeratedData>
      <enumeratedData name="Wake" representation="HLAASCIIchar">
        <enumerator name="Heavy" values="H"/>
      </enumeratedData>
    </enumeratedDataTypes>
    <arrayDataTypes>
      <arrayData name="TwoPairs" dataType="Pair" cardinality="2" encoding="HLAfixedArray"/>
      <arrayData name="Pairs" dataType="Pair" cardinality="[1..2]" encoding="HLAvariableArray"/>
      <arrayData name="Floats" dataType="HLAfloat64BE" cardinality="Dynamic" encoding="HLAvariableArray"/>
      <arrayData name="Matrix" dataType="HLAoctet" cardinality="2, 2"/>
      <arrayData name="Label" dataType="HLAASCIIchar" cardinality="4" encoding="HLAfixedArray"/>
      <arrayData name="Tokens" dataType="HLAtoken" cardinality="Dynamic" encoding="HLAvariableArray"/>
      <arrayData name="CString" dataType="HLAASCIIchar" cardinality="Dynamic" encoding="RPRnullTerminatedArray"/>
      <arrayData name="Shorts" dataType="HLAinteger16BE" cardinality="Dynamic" encoding="RPRlengthlessArray"/>
      <arrayData name="CStrings" dataType="CString" cardinality="Dynamic" encoding="RPRlengthlessArray"/>
      <arrayData name="To32" dataType="HLAoctet" cardinality="Dynamic" encoding="RPRpaddingTo32Array"/>
      <arrayData name="To64" dataType="HLAoctet" cardinality="Dynamic" encoding="PaddingTo64Array"/>
    </arrayDataTypes>
    <fixedRecordDataTypes>
      <fixedRecordData name="Mixed" encoding="HLAfixedRecord">
        <field name="A" dataType="HLAoctet"/>
        <field name="B" dataType="HLAinteger16BE"/>
        <field name="C" dataType="HLAfloat64BE"/>
      </fixedRecordData>
      <fixedRecordData name="Pair" encoding="HLAfixedRecord">
        <field name="N" dataType="HLAinteger32BE"/>
        <field name="B" dataType="HLAoctet"/>
      </fixedRecordData>
      <fixedRecordData name="Padded32" encoding="HLAfixedRecord">
        <field name="N" dataType="HLAinteger32BE"/>
        <field name="B" dataType="HLAoctet"/>
        <field name="Fill" dataType="To32"/>
      </fixedRecordData>
      <fixedRecordData name="Padded64" encoding="HLAfixedRecord">
        <field name="B" dataType="HLAoctet"/>
        <field name="Fill" dataType="To64"/>
        <field name="Padding" dataType="Matrix"/>
      </fixedRecordData>
      <fixedRecordData name="Counted" encoding="HLAfixedRecord">
        <field name="N" dataType="HLAoctet"/>
        <field name="Items" dataType="Shorts" notes="other length"/>
        <field name="Last" dataType="HLAoctet"/>
      </fixedRecordData>
      <fixedRecordData name="Route" encoding="HLAfixedRecord">
        <field name="route_name" dataType="HLAunicodeString"/>
        <field name="Open" dataType="Flag"/>
        <field name="Legs" dataType="Pairs"/>
        <field name="Load" dataType="Variant"/>
      </fixedRecordData>
    </fixedRecordDataTypes>
    <variantRecordDataTypes>
      <variantRecordData name="Variant" discriminant="Size" dataType="Size" encoding="HLAvariantRecord">
        <alternative enumerator="None" name="NA" dataType="NA"/>
        <alternative enumerator="Small" name="Count" dataType="HLAinteger16BE"/>
        <alternative enumerator="HLAother" name="Weight" dataType="HLAfloat64BE"/>
      </variantRecordData>
      <variantRecordData name="Extendable" discriminant="Size" dataType="Size" encoding="HLAextendableVariantRecord">
        <alternative enumerator="[Small .. Large], Unknown" name="Count" dataType="HLAinteger16BE"/>
      </variantRecordData>
      <variantRecordData name="Extended" discriminant="Shape" dataType="Shape" encoding="RPRextendedVariantRecord">
        <alternative enumerator="Circle" name="Radius" dataType="HLAfloat64BE"/>
        <alternative enumerator="Path" name="Points" dataType="Shorts"/>
      </variantRecordData>
    </variantRecordDataTypes>
  </dataTypes>
  <notes>
    <note><label>length</label><semantics>RPRlengthlessArrayLength=N*N+1</semantics></note>
  </notes>
</objectModel>
