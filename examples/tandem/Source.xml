<?xml version="1.0" encoding="UTF-8"?>
<SimEntity name="Source" package="tandem" description="Makes jobs at random intervals.">
  <Parameter name="interarrivalTime" type="RandomVariate"/>
  <StateVariable name="made" type="int"/>
  <Event name="Run">
    <StateTransition state="made"><Assignment value="0"/></StateTransition>
    <Schedule event="Create" delay="interarrivalTime.generate()"/>
    <Coordinate x="40" y="60"/>
  </Event>
  <Event name="Create">
    <StateTransition state="made"><Assignment value="made + 1"/></StateTransition>
    <Schedule event="Arrival"><EdgeParameter value="new Entity()"/></Schedule>
    <Schedule event="Create" delay="interarrivalTime.generate()"/>
    <Coordinate x="200" y="60"/>
  </Event>
  <Event name="Arrival" description="For listeners.">
    <Argument name="job" type="Entity"/>
    <Coordinate x="360" y="60"/>
  </Event>
</SimEntity>
