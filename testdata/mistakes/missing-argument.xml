<beans>
  <bean id="database" class="com.example.dao.Database" init-method="open">
    <property name="name" value="books"/>
  </bean>

  <bean id="shop" class="com.example.service.Shop">
    <constructor-arg value="Corner Books"/>
  </bean>
</beans>
