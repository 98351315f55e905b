<beans xmlns:context="http://www.springframework.org/schema/context" default-lazy-init="true">
  <context:annotation-config/>
  <bean id="disk" class="fixture.Disk"/>
  <bean id="memory" class="fixture.Memory"/>
  <bean id="a" class="fixture.Clerk" autowire="constructor" autowire-candidate="false"/> <!-- error: parameter "store" of fixture.NewClerk: 2 beans are of type fixture.Store: disk, memory -->
  <bean id="b" class="fixture.Shop" autowire="byType" autowire-candidate="false"/> <!-- error: autowiring the property "store": 2 beans -->
  <bean id="c" class="fixture.Shop" autowire="byType" autowire-candidate="false"><property name="store" ref="disk"/></bean>
  <bean id="e" class="fixture.Till" autowire="constructor" autowire-candidate="false"> <!-- error: no bean of type *fixture.Shop can be autowired -->
    <constructor-arg index="1" value="1"/><constructor-arg index="2" value="1"/>
  </bean>
  <bean id="f" class="fixture.Tagged"/> <!-- error: property "Clerk": no bean of type *fixture.Clerk | error: property "Retries": cannot use the text "many" as int -->
  <bean id="g" class="fixture.Memory" dependency-check="simple" autowire-candidate="false"/> <!-- error: property "size" has no value -->
  <alias name="memory" alias="next"/>
  <bean id="h" class="fixture.Shop" autowire="byName" autowire-candidate="false"/> <!-- error: cannot use the bean "next", a *fixture.Memory, as *fixture.Shop -->
</beans>
