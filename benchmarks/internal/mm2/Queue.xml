<SimEntity name="Queue" package="mm2">
  <Parameter name="servers" type="int"/>
  <Parameter name="service" type="RandomVariate"/>
  <StateVariable name="numberInQueue" type="int"/>
  <StateVariable name="numberAvailableServers" type="int"/>
  <Event name="Run">
    <StateTransition state="numberInQueue"><Assignment value="0"/></StateTransition>
    <StateTransition state="numberAvailableServers"><Assignment value="servers"/></StateTransition>
  </Event>
  <Event name="Arrival">
    <StateTransition state="numberInQueue"><Assignment value="numberInQueue + 1"/></StateTransition>
    <Schedule event="StartService" condition="numberAvailableServers &gt; 0" priority="HIGH"/>
  </Event>
  <Event name="StartService">
    <StateTransition state="numberInQueue"><Assignment value="numberInQueue - 1"/></StateTransition>
    <StateTransition state="numberAvailableServers"><Assignment value="numberAvailableServers - 1"/></StateTransition>
    <Schedule event="EndService" delay="service.generate()"/>
  </Event>
  <Event name="EndService">
    <StateTransition state="numberAvailableServers"><Assignment value="numberAvailableServers + 1"/></StateTransition>
    <Schedule event="StartService" condition="numberInQueue &gt; 0" priority="HIGH"/>
  </Event>
</SimEntity>
