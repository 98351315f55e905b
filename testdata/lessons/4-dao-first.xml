<beans xmlns="http://www.springframework.org/schema/beans">
  <bean id="userDao" class="com.example.dao.UserDao"/>
  <bean id="userService" class="com.example.service.UserService" init-method="greet">
    <property name="users" ref="userDao"/>
  </bean>
</beans>
