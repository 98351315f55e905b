<beans>
  <bean id="one" abstract="true" class="fixture.Shpo"/> <!-- error: bean "one": unknown class -->
  <bean id="two" abstract="true" class="fixture.Shop" init-method="strat"/> <!-- error: bean "two": init-method -->
  <bean id="a" parent="one"/>
  <bean id="b" parent="a"/>
  <bean id="c" parent="two"/>
  <bean id="d" parent="two"/>
  <bean id="nest" class="fixture.Shop">
    <property name="next"><bean parent="nest"/></property> <!-- error: the inner bean inherits the value that holds it -->
  </bean>
  <bean id="disk" class="fixture.Disk"/>
  <bean id="memory" class="fixture.Memory"/>
  <bean id="e" parent="wired" autowire="byType"><property name="stor" ref="disk"/></bean> <!-- error: has no property "stor" -->
  <bean id="wired" abstract="true" class="fixture.Shop"/>
</beans>
