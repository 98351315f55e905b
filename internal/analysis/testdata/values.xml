<beans xmlns:util="http://www.springframework.org/schema/util" xmlns:go="urn:beanrun:go" default-lazy-init="true">
  <bean id="disk" class="fixture.Disk"/>
  <bean id="memory" class="fixture.Memory"/>
  <bean id="hidden" class="fixture.Disk" factory-method="Open"><constructor-arg value="/"/><property name="path" value="x"/></bean>
  <bean id="made" class="fixture.Maker"/>
  <util:list id="numbers"><value>1</value></util:list>
  <util:list id="words"><value>one</value></util:list>
  <bean id="good" class="fixture.Shop" init-method="start">
    <property name="store" ref="made"/>
    <property name="disk" ref="hidden"/>
    <property name="disk.path" value="y"/>
    <property name="stores" ref="memory"/>
    <property name="sizes" ref="numbers"/>
    <property name="size" value="#{memory.size + T(fixture.Shop).Limit}"/>
    <property name="small"><util:constant static-field="fixture.Shop.Limit"/></property>
    <property name="addr" value="10.0.0.1"/>
    <property name="fetch" ref="good"/>
    <property name="describe"><go:method bean="disk" name="Load"/></property>
    <go:call method="Add"><value>1</value></go:call>
  </bean>
  <bean id="a" class="fixture.Shpo"><property name="size" value="x"/></bean> <!-- error: did you mean "fixture.Shop"? -->
  <bean id="user" class="fixture.Shop"><property name="store" ref="a"/></bean>
  <bean id="b" class="fixture.Shop"><property name="sise" value="1"/></bean> <!-- error: has no property "sise"; did you mean "size"? -->
  <bean id="c" class="fixture.Shop"><property name="store" ref="disc"/></bean> <!-- error: no bean is named "disc"; did you mean "disk"? -->
  <bean id="d" class="fixture.Shop"><property name="store" value="disk"/></bean> <!-- error: did you mean ref="disk"? -->
  <bean id="e" class="fixture.Shop"><property name="disk" ref="memory"/></bean> <!-- error: cannot use the bean "memory", a *fixture.Memory, as *fixture.Disk -->
  <bean id="f" class="fixture.Shop"><property name="next" ref="hidden"/></bean> <!-- error: as *fixture.Shop -->
  <bean id="g" class="fixture.Shop" scope="prototype"><property name="timeout" value="5"/></bean> <!-- error: want a number and its unit -->
  <bean id="h" class="fixture.Shop"><property name="password" value="hunter2"/></bean> <!-- error: cannot use the text "******" as int -->
  <bean id="i" class="fixture.Shop"><property name="size"><null/></property></bean> <!-- error: cannot use null as int -->
  <bean id="j" class="fixture.Shop">
    <property name="sizes"><list>
      <value>x</value> <!-- error: cannot use the text "x" as int -->
      <value>2</value>
      <value>y</value> <!-- error: cannot use the text "y" as int -->
    </list></property>
    <property name="prices"><map><entry key="tea" value="dear"/></map></property> <!-- error: "dear" as float64 -->
    <property name="store"><bean class="fixture.Disk"><property name="paht" value="/"/></bean></property> <!-- error: bean "fixture.Disk#j.1": *fixture.Disk has no property "paht" -->
  </bean>
  <bean id="k" class="fixture.Shop"><property name="sizes" ref="words"/></bean> <!-- error: cannot use the text "one" as int -->
  <bean id="l" class="fixture.Shop"><property name="size" value="#{1 +}"/></bean> <!-- error: column -->
  <bean id="m" class="fixture.Shop"><property name="size" value="#{memroy.size}"/></bean> <!-- error: did you mean "memory"? -->
  <bean id="n" class="fixture.Shop"><property name="small" value="#{100 * 3}"/></bean> <!-- error: int8 -->
  <bean id="o" class="fixture.Shop"><property name="fetch" ref="disk"/></bean> <!-- error: as *fixture.Shop -->
  <bean id="p" class="fixture.Shop"><property name="next.sise" value="1"/><property name="next" ref="good"/></bean> <!-- error: did you mean "size"? -->
  <bean id="q" class="fixture.Shop"><property name="disk" ref="&amp;disk"/></bean> <!-- error: is no FactoryBean -->
  <bean id="r" class="fixture.Shop"><property name="describe"><go:method bean="good" name="Add"/></property></bean> <!-- error: as func() string -->
  <bean id="s" class="fixture.Shop"><property name="size"><idref bean="nobody"/></property></bean> <!-- error: no bean is named "nobody" -->
  <bean id="t" class="fixture.Shop"><property name="size" value="${size}"/></bean> <!-- error: is a <context:property-placeholder/> missing? -->
  <util:constant id="u" static-field="fixture.Shop.Limt"/> <!-- error: did you mean "Limit"? -->
  <util:properties id="v" location="absent.properties"/> <!-- error: cannot find the file -->
  <util:property-path id="w" path="disk.paht"/> <!-- error: did you mean "path"? -->
</beans>
