<beans>
  <bean id="database" class="com.example.dao.Database" init-method="open">
    <property name="name" value="books"/>
  </bean>

  <bean id="userService" class="com.example.service.UserService">
    <property name="users" ref="database"/>
  </bean>
</beans>
