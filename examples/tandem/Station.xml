<?xml version="1.0" encoding="UTF-8"?>
<SimEntity name="Station" package="tandem" description="A queue of jobs before some like servers.">
  <Parameter name="servers" type="int"/>
  <Parameter name="serviceTime" type="RandomVariate"/>
  <StateVariable name="queue" type="LinkedList&lt;Entity&gt;"/>
  <StateVariable name="idle" type="int" description="How many servers have no job."/>
  <Event name="Run">
    <StateTransition state="queue"><Operation method="clear()"/></StateTransition>
    <StateTransition state="idle"><Assignment value="servers"/></StateTransition>
    <Coordinate x="40" y="30"/>
  </Event>
  <Event name="Arrival">
    <Argument name="job" type="Entity"/>
    <StateTransition state="queue"><Operation method="add(job)"/></StateTransition>
    <Schedule event="StartService" condition="idle &gt; 0" priority="HIGH"/>
    <Coordinate x="40" y="150"/>
  </Event>
  <Event name="StartService">
    <LocalVariable name="job" type="Entity" value="queue.getFirst()"/>
    <StateTransition state="queue"><Operation method="removeFirst()"/></StateTransition>
    <StateTransition state="idle"><Assignment value="idle - 1"/></StateTransition>
    <Schedule event="EndService" delay="serviceTime.generate()"><EdgeParameter value="job"/></Schedule>
    <Coordinate x="220" y="150"/>
  </Event>
  <Event name="EndService">
    <Argument name="job" type="Entity"/>
    <SourceCodeBlock>firePropertyChange("age", job.getAge());</SourceCodeBlock>
    <StateTransition state="idle"><Assignment value="idle + 1"/></StateTransition>
    <Schedule event="StartService" condition="queue.size() &gt; 0" priority="HIGH"/>
    <Coordinate x="400" y="150"/>
  </Event>
</SimEntity>
