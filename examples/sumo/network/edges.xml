<?xml version="1.0" encoding="UTF-8"?>
<!-- Two one-way roads. Each approach, with its route and detector, is named after its Road in the FOM. -->
<edges>
  <edge id="Main" from="west" to="junction" numLanes="1" speed="13"/>
  <edge id="MainExit" from="junction" to="east" numLanes="1" speed="13"/>
  <edge id="Side" from="south" to="junction" numLanes="1" speed="9"/>
  <edge id="SideExit" from="junction" to="north" numLanes="1" speed="9"/>
</edges>
