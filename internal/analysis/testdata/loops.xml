<beans xmlns:c="http://www.springframework.org/schema/c" xmlns:p="http://www.springframework.org/schema/p">
  <bean id="a" class="fixture.Shop" p:next-ref="b"/>
  <bean id="b" class="fixture.Shop" p:next-ref="a"/>
  <bean id="c" factory-bean="d" factory-method="branch"/> <!-- error: these beans need each other: c -> d -> c -->
  <bean id="d" factory-bean="c" factory-method="branch"/>
  <bean id="e" class="fixture.Shop" p:next-ref="f"/>
  <bean id="f" factory-bean="e" factory-method="branch"/>
  <bean id="g" factory-bean="h" factory-method="branch"/> <!-- error: g -> h -> g -->
  <bean id="h" class="fixture.Shop" p:next-ref="g"/>
  <bean id="i" factory-bean="j" factory-method="branch" lazy-init="true"/> <!-- warning: it fails if "i" is the first of them to be asked for -->
  <bean id="j" class="fixture.Shop" p:next-ref="i" lazy-init="true"/>
  <bean id="k" class="fixture.Shop" scope="prototype" p:next-ref="k"/> <!-- error: k -> k; only singletons can hold each other -->
  <bean id="l" class="fixture.Shop" scope="prototype" p:fetch-ref="l"/>
  <bean id="m" class="fixture.Shop" scope="prototype"><lookup-method name="fetch" bean="m"/></bean>
  <bean id="n" class="fixture.Shop" depends-on="o"/> <!-- error: depends-on forms a loop: n -> o -> n -->
  <bean id="o" class="fixture.Shop" depends-on="n"/>
  <bean id="cart" class="fixture.Shop" scope="request"/>
  <bean id="p" class="fixture.Shop" p:next-ref="cart"/> <!-- warning: a singleton holds the request-scoped bean "cart" -->
  <bean id="q" class="fixture.Shop" p:next-ref="cart" scope="prototype"/>
  <bean id="r" class="fixture.Shop" p:next-ref="q"/> <!-- warning: through r -> q -> cart -->
  <bean id="s" class="fixture.Shop" p:fetch-ref="cart"/>
</beans>
