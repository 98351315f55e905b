<beans xmlns:go="urn:beanrun:go" default-lazy-init="true">
  <bean id="shop" class="fixture.Shop"/>
  <bean id="till" class="fixture.Till"><constructor-arg value="1"/><constructor-arg ref="shop"/><constructor-arg value="2"/></bean>
  <bean id="a" class="fixture.Till"><constructor-arg ref="shop"/></bean> <!-- error: no constructor of *fixture.Till takes 1 argument -->
  <bean id="b" class="fixture.Till">
    <constructor-arg ref="shop"/>
    <constructor-arg value="two"/> <!-- error: parameter "drawers" of fixture.NewTill: cannot use the text "two" as int -->
    <constructor-arg value="hunter2"/> <!-- error: parameter "token" of fixture.NewTill: cannot use the text "******" as int -->
  </bean>
  <bean id="c" class="fixture.Till"><constructor-arg value="1"/><constructor-arg ref="shpo"/><constructor-arg value="2"/></bean> <!-- error: argument 2: no bean is named "shpo" -->
  <bean id="d" class="fixture.Till"><constructor-arg ref="shop"/><constructor-arg name="drawer" value="1"/><constructor-arg value="2"/></bean> <!-- error: did you mean "drawers"? -->
  <bean id="e" factory-bean="shop" factory-method="brunch"/> <!-- error: did you mean "branch"? -->
  <bean id="f" factory-bean="shop" factory-method="branch"><property name="sise" value="1"/></bean> <!-- error: has no property "sise" -->
  <bean id="g" factory-bean="e" factory-method="anything"/>
  <bean id="h" class="fixture.Shop" init-method="strat"/> <!-- error: init-method: *fixture.Shop has no exported method "strat"; did you mean "start"? -->
  <bean id="i" class="fixture.Shop" destroy-method="add"/> <!-- error: it takes arguments -->
  <bean id="j" class="fixture.Shop"><go:call method="Add"><value>x</value></go:call></bean> <!-- error: cannot use the text "x" as int -->
  <bean id="k" class="fixture.Shop"><lookup-method name="fetsh" bean="shop"/></bean> <!-- error: did you mean "fetch"? -->
  <bean id="l" class="fixture.Shop" scope="protoype"/> <!-- error: did you mean "prototype"? -->
  <bean id="m" class="fixture.Shop" scope="tenant"/> <!-- warning: unknown scope "tenant" -->
  <bean id="n" class="fixture.Shop" depends-on="shop,nobody"/> <!-- error: depends-on "nobody": no bean is named "nobody" -->
  <bean id="o"/> <!-- error: the definition has no class -->
  <bean id="p" parent="basis"><property name="size" value="1"/></bean> <!-- error: parent: no bean is named "basis" -->
  <bean id="q" parent="p"/>
  <bean id="r" parent="s"/> <!-- error: parent definitions form a loop: r -> s -> r -->
  <bean id="s" parent="r"/>
  <bean id="template" abstract="true" class="fixture.Shop">
    <property name="size" value="big"/> <!-- error: bean "template": property "size" -->
    <property name="next"><bean class="fixture.Shopp"/></property> <!-- error: unknown class -->
  </bean>
  <bean id="t" parent="template"/>
  <bean id="u" parent="template"/>
  <bean id="v" class="fixture.Shop"><property name="next" ref="template"/></bean> <!-- error: the bean "template" is abstract -->
  <bean id="unused" abstract="true" class="fixture.Nothing"/>
  <bean id="w" class="fixture.Sloppy" destroy-method=""/> <!-- warning: the method AfterPropertiesSet(int) of *fixture.Sloppy has a callback's name | warning: beans.Ordered wants BeanOrder() int -->
  <bean id="x" class="fixture.Sloppy"/> <!-- warning: only Close() error is called unasked -->
  <bean id="y" class="fixture.Sloppy"/>
</beans>
