<beans>
  <bean id="phrase" class="bench.size.greet.Phrase">
    <property name="format" value="Hello, %s!"/>
  </bean>
  <bean id="greeter" class="bench.size.greet.Greeter">
    <property name="name" value="Ada"/>
    <property name="phrase" ref="phrase"/>
  </bean>
</beans>
