<SimEntity name="Order" package="a.b" description="Uses each element of an event graph, out of order, and prints what happens.">
  <Parameter name="sizes" type="int[]"/>
  <Parameter name="label" type="java.lang.String"/>
  <Parameter name="demand" type="simkit.random.RandomVariate"/>
  <Parameter name="open" type="boolean"/>
  <StateVariable name="level" type="double[sizes.length]"/>
  <StateVariable name="lines" type="java.util.LinkedList&lt;Integer&gt;[2]"/>
  <StateVariable name="jobs" type="LinkedList"/>
  <StateVariable name="name" type="int"/>
  <StateVariable name="type" type="Integer"/>
  <Event name="Run">
    <Schedule event="Go_2" delay="1" priority="-5"><EdgeParameter value="name"/><EdgeParameter value="new Entity()"/></Schedule>
    <Schedule event="Go" delay="1" priority="LOW"><EdgeParameter value="new Integer(1)"/></Schedule>
    <Schedule event="Go" delay="1" condition="isOpen() &amp;&amp; !false" priority="simkit.Priority.HIGH"/>
    <Schedule event="Go" delay="1 / (name - name)" condition="!getOpen()"/>
    <Schedule event="Go" delay="Double.POSITIVE_INFINITY"/>
    <Schedule event="Many" delay="3"><EdgeParameter value="1"/><EdgeParameter value="2.0"/><EdgeParameter value="label"/></Schedule>
    <Schedule event="Many" delay="2"><EdgeParameter value="1"/><EdgeParameter value="2.0"/><EdgeParameter value="label"/></Schedule>
    <Schedule event="Take" delay="10"/>
    <Schedule event="Go" delay="10" priority="LOWEST"/>
    <StateTransition state="level" index="i"><Assignment value="getSizes(i) * 0.5"/></StateTransition>
    <StateTransition state="lines" index="i"><Operation method="clear()"/></StateTransition>
    <StateTransition state="name"><Assignment value="name + 1"/></StateTransition>
    <SourceCodeBlock>System.out.println(label + name + " " + level[1]);</SourceCodeBlock>
    <LocalVariable name="i" type="int" value="0"/>
  </Event>
  <Event name="Go">
    <StateTransition state="name"><Assignment value="name"/></StateTransition>
    <Cancel event="Many"/>
    <Cancel event="Many"><EdgeParameter value="1"/><EdgeParameter value="2.0"/><EdgeParameter value="&quot;L&quot;"/></Cancel>
  </Event>
  <Event name="Go_1">
    <StateTransition state="lines" index="line"><Operation method="add(twice)"/></StateTransition>
    <StateTransition state="level" index="line - 1"><Assignment value="getLevel(0) + twice"/></StateTransition>
    <Code>int twice = drawn * 2; firePropertyChange("seen", type++, type);</Code>
    <LocalVariable name="drawn" type="int" value="((DiscreteRandomVariate) getDemand()).generateInt() + line"/>
    <Argument name="line" type="int"/>
  </Event>
  <Event name="Go_2">
    <Argument name="n" type="Integer"/>
    <Argument name="job" type="simkit.Entity"/>
    <Code>job.stampTime(); fireIndexedPropertyChange(n, "kind", demand instanceof DiscreteRandomVariate &amp;&amp; lines[0] instanceof List);</Code>
    <StateTransition state="jobs"><Operation method="add(job)"/></StateTransition>
  </Event>
  <Event name="Many">
    <Argument name="a" type="int"/>
    <Argument name="b" type="double"/>
    <Argument name="c" type="String"/>
    <Code>
      System.out.println(c + a + b + " at " + Schedule.getSimTime());
      waitDelay("Go", 1, Priority.HIGH, 0);
      interrupt("Go", 0);
      if (a == 1) return;
      Schedule.stopSimulation();
    </Code>
  </Event>
  <Event name="Take">
    <LocalVariable name="job" type="Entity"/>
    <LocalVariable name="first" type="Entity" value="jobs.getFirst()"/>
    <StateTransition state="jobs">
      <Operation method="removeFirst()"/>
      <LocalVariableInvocation method="job = first; double age = job.getAge(); System.out.println(age + &quot; &quot; + job.getElapsedTime())"/>
      <LocalVariableInvocation method="double age = job.getTimeStamp() - job.getCreationTime(); System.out.println(age + &quot; &quot; + (job == first) + job.equals(new Entity()))"/>
    </StateTransition>
    <StateTransition state="lines" index="1"><Operation method="removeFirst()"/><LocalVariableAssignment value="type"/></StateTransition>
  </Event>
</SimEntity>
