<beans xmlns="http://www.springframework.org/schema/beans">
  <bean id="userDao" class="com.example.dao.UserDao"/>
  <bean id="registrar" class="com.example.processor.AuditRegistrar"/>
</beans>
