<beans>
  <bean id="database" class="com.example.dao.Database" init-method="open">
    <property name="name" value="books"/>
  </bean>

  <bean id="lamp" class="com.example.life.Lamp">
    <property name="watts" value="60">
  </bean>
</beans>
