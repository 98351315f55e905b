<beans xmlns="http://www.springframework.org/schema/beans">
  <bean id="phrase" class="com.example.Phrase">
    <property name="format" value="Hello, %s!"/>
  </bean>
  <bean id="greeter" class="com.example.Greeter">
    <property name="name" value="Ada"/>
    <property name="phrase" ref="phrase"/>
  </bean>
</beans>
