<beans>
  <bean id="database" class="com.example.dao.Database" init-method="open">
    <property name="name" value="books"/>
  </bean>

  <bean id="bookDao" class="com.example.dao.BookDao">
    <property name="database" ref="databse"/>
  </bean>
</beans>
