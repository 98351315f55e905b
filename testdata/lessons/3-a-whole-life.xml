<beans xmlns="http://www.springframework.org/schema/beans">
  <bean id="lamp" class="com.example.life.Lamp" init-method="switchOn" destroy-method="switchOff">
    <property name="watts" value="60"/>
  </bean>

  <bean id="watcher" class="com.example.processor.Watcher">
    <property name="bean" value="lamp"/>
  </bean>
</beans>
