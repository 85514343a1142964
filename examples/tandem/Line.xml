<?xml version="1.0" encoding="UTF-8"?>
<SimkitAssembly name="Line" package="tandem" description="Orders are cut, and then painted.">
  <SimEntity name="orders" type="tandem.Source">
    <FactoryParameter factory="simkit.random.RandomVariateFactory" type="simkit.random.RandomVariate">
      <TerminalParameter type="String" value="Exponential"/>
      <TerminalParameter type="Object..." value="1.25"/>
      <TerminalParameter type="long" value="simkit.random.CongruentialSeeds.SEED[0]"/>
    </FactoryParameter>
    <Coordinate x="40" y="60"/>
  </SimEntity>
  <SimEntity name="cutting" type="tandem.Station">
    <TerminalParameter name="servers" type="int" value="1"/>
    <FactoryParameter factory="simkit.random.RandomVariateFactory" type="simkit.random.RandomVariate">
      <TerminalParameter type="String" value="Uniform"/>
      <TerminalParameter type="Object..." value="0.5, 1.5"/>
      <TerminalParameter type="long" value="simkit.random.CongruentialSeeds.SEED[1]"/>
    </FactoryParameter>
    <Coordinate x="220" y="60"/>
  </SimEntity>
  <SimEntity name="painting" type="tandem.Station">
    <TerminalParameter name="servers" type="int" value="2"/>
    <FactoryParameter factory="simkit.random.RandomVariateFactory" type="simkit.random.RandomVariate">
      <TerminalParameter type="String" value="Gamma"/>
      <TerminalParameter type="Object..." value="2.5, 0.8"/>
      <TerminalParameter type="long" value="simkit.random.CongruentialSeeds.SEED[2]"/>
    </FactoryParameter>
    <Coordinate x="400" y="60"/>
  </SimEntity>
  <PropertyChangeListener name="cuttingQueue" type="simkit.stat.CollectionSizeTimeVaryingStats" mode="replicationStat">
    <TerminalParameter type="String" value="queue"/>
    <Coordinate x="220" y="200"/>
  </PropertyChangeListener>
  <PropertyChangeListenerConnection source="cutting" listener="cuttingQueue"/>
  <Adapter name="release" from="orders" eventHeard="Arrival" to="cutting" eventSent="Arrival"/>
  <PropertyChangeListener name="paintingQueue" type="simkit.stat.CollectionSizeTimeVaryingStats" mode="replicationStat">
    <TerminalParameter type="String" value="queue"/>
    <Coordinate x="400" y="200"/>
  </PropertyChangeListener>
  <PropertyChangeListener name="leadTime" type="simkit.stat.SimpleStatsTally" mode="replicationStat">
    <TerminalParameter type="String" value="age"/>
    <Coordinate x="580" y="200"/>
  </PropertyChangeListener>
  <PropertyChangeListenerConnection source="painting" listener="paintingQueue"/>
  <PropertyChangeListenerConnection source="painting" listener="leadTime"/>
  <Adapter name="handoff" from="cutting" eventHeard="EndService" to="painting" eventSent="Arrival"/>
  <Schedule stopTime="1000"/>
</SimkitAssembly>
