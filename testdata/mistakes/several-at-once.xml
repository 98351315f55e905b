<beans>
  <bean id="database" class="com.example.dao.Database" init-method="open">
    <property name="name" value="books"/>
  </bean>

  <bean id="lamp" class="com.example.life.Lamp" lazy-init="maybe">
    <property name="watts" value="60" ref="database"/>
  </bean>
  <alais name="lamp" alias="light"/>
</beans>
