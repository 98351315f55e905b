<beans xmlns="http://www.springframework.org/schema/beans">
  <bean id="userDao" class="com.example.dao.UserDao"/>
  <bean id="userService" class="com.example.service.UserService" autowire="byType" init-method="greet"/>

  <bean id="swapper" class="com.example.processor.ClassSwapper">
    <property name="bean" value="userDao"/>
    <property name="newClass" value="com.example.dao.UserDaoV2"/>
  </bean>
</beans>
