<?xml version="1.0" encoding="UTF-8"?>
<objectModel xmlns="http://standards.ieee.org/IEEE1516-2010">
  <dataTypes><basicDataRepresentations>
    <basicData><name>Word</name><size>16</size><endian>Big</endian><encoding>unsigned</encoding></basicData>
  </basicDataRepresentations></dataTypes>
</objectModel>
