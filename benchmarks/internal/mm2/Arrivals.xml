<SimEntity name="Arrivals" package="mm2">
  <Parameter name="gap" type="RandomVariate"/>
  <StateVariable name="count" type="int"/>
  <Event name="Run">
    <StateTransition state="count"><Assignment value="0"/></StateTransition>
    <Schedule event="Arrival" delay="gap.generate()"/>
  </Event>
  <Event name="Arrival">
    <StateTransition state="count"><Assignment value="count + 1"/></StateTransition>
    <Schedule event="Arrival" delay="gap.generate()"/>
  </Event>
</SimEntity>
