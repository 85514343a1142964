<?xml version="1.0" encoding="UTF-8"?>
<SimkitAssembly name="Back" package="tandem" description="The second half of Line.">
  <SimEntity name="painting" type="tandem.Station">
    <TerminalParameter name="servers" type="int" value="2"/>
    <FactoryParameter factory="simkit.random.RandomVariateFactory" type="simkit.random.RandomVariate">
      <TerminalParameter type="String" value="Gamma"/>
      <TerminalParameter type="Object..." value="2.5, 0.8"/>
      <TerminalParameter type="long" value="simkit.random.CongruentialSeeds.SEED[2]"/>
    </FactoryParameter>
    <Coordinate x="40" y="60"/>
  </SimEntity>
  <PropertyChangeListener name="paintingQueue" type="simkit.stat.CollectionSizeTimeVaryingStats" mode="replicationStat">
    <TerminalParameter type="String" value="queue"/>
    <Coordinate x="40" y="200"/>
  </PropertyChangeListener>
  <PropertyChangeListener name="leadTime" type="simkit.stat.SimpleStatsTally" mode="replicationStat">
    <TerminalParameter type="String" value="age"/>
    <Coordinate x="220" y="200"/>
  </PropertyChangeListener>
  <PropertyChangeListenerConnection source="painting" listener="paintingQueue"/>
  <PropertyChangeListenerConnection source="painting" listener="leadTime"/>
  <Schedule stopTime="1000"/>
</SimkitAssembly>
