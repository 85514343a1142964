<?xml version="1.0" encoding="UTF-8"?>
<!-- Disagrees with harbour.xml. -->
<objectModel xmlns="http://standards.ieee.org/IEEE1516-2025">
  <dimensions><dimension><name>X</name><upperBound>7</upperBound></dimension></dimensions>
</objectModel>
