<beans xmlns="http://www.springframework.org/schema/beans">
  <bean id="connection" class="com.example.dao.ConnectionFactory">
    <property name="host" value="db.example.com"/>
  </bean>

  <bean id="monitor" class="com.example.service.Monitor" init-method="report">
    <property name="reader" ref="connection"/>
    <property name="writer" ref="connection"/>
    <property name="factory" ref="&amp;connection"/>
  </bean>
</beans>
