<?xml version="1.0" encoding="UTF-8"?>
<!-- On average 600 vehicles an hour on the main road, and 180 on the side street. -->
<routes>
  <route id="Main" edges="Main MainExit"/>
  <route id="Side" edges="Side SideExit"/>
  <flow id="main" route="Main" begin="0" end="1e9" probability="0.167" departSpeed="max"/>
  <flow id="side" route="Side" begin="0" end="1e9" probability="0.05" departSpeed="max"/>
</routes>
