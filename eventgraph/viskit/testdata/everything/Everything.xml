<SimkitAssembly name="Everything" description="Has each form of parameter, and names that are none in Go.">
  <TerminalParameter name="top" link="gap" type="double" value="4"><DoubleRange lowValue="1" highValue="9"/></TerminalParameter>
  <SimEntity name="func" type="a.b.Order">
    <MultiParameter name="stale" type="int[]">
      <TerminalParameter type="int" value="2"/>
      <MultiParameter type="java.lang.Integer"><TerminalParameter type="int" value="3"/></MultiParameter>
    </MultiParameter>
    <TerminalParameter type="java.lang.String" value="L"/>
    <FactoryParameter factory="simkit.random.RandomVariateFactory">
      <TerminalParameter type="String" value="DiscreteInteger"/>
      <TerminalParameter type="Object..." value="new int[] {3, 4}, new double[] {1, 0}"/>
    </FactoryParameter>
    <TerminalParameter type="boolean" value="true"/>
  </SimEntity>
  <SimEntity name="1st door" type="simkit.examples.ArrivalProcess">
    <FactoryParameter factory="simkit.random.RandomVariateFactory">
      <TerminalParameter type="String" value="simkit.random.ConstantVariate"/>
      <MultiParameter type="java.lang.Object[]"><TerminalParameter type="double" linkRef="gap"/></MultiParameter>
    </FactoryParameter>
  </SimEntity>
  <SimEntity name="stock" type="simkit.Bridge"><TerminalParameter type="String" value="Arrival"/><TerminalParameter type="String" value="In"/></SimEntity>
  <SimEntity name="build" type="simkit.examples.TandemLine">
    <TerminalParameter type="int[]" value="new int[] {1, 2}"/>
    <MultiParameter type="RandomVariate[]">
      <RandomVariate><class>Uniform</class><parameter class="java.lang.Double" value="0.25"/><parameter class="float" value="0.7f"/><seed>12345</seed></RandomVariate>
      <TerminalParameter type="RandomVariate" value="Uniform(0, 1, simkit.random.CongruentialSeeds.SEED[2])"/>
    </MultiParameter>
  </SimEntity>
  <PropertyChangeListener name="sim" type="simkit.util.SimplePropertyDumper"/>
  <PropertyChangeListener name="err" type="simkit.stat.SimpleStatsTimeVarying"><TerminalParameter type="String" value="0:numberAvailableServers"/></PropertyChangeListener>
  <SimEventListenerConnection source="1st door" listener="stock"/>
  <Adapter from="stock" eventHeard="In" to="build" eventSent="Arrival"/>
  <PropertyChangeListenerConnection source="func" listener="sim"/>
  <PropertyChangeListenerConnection source="build" listener="err"/>
  <Output entity="nobody"/>
  <Schedule stopTime="10" numberReplications="3"/>
</SimkitAssembly>
