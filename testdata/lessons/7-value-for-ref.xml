<beans xmlns="http://www.springframework.org/schema/beans">
  <bean id="database" class="com.example.dao.Database" init-method="open">
    <property name="name" value="books"/>
  </bean>

  <bean id="shop" class="com.example.service.Shop">
    <constructor-arg value="Corner Books"/>
    <constructor-arg ref="bookService"/>
  </bean>

  <bean id="bookService" class="com.example.service.BookService">
    <property name="bookDao" value="bookDao"/>
  </bean>

  <bean id="bookDao" class="com.example.dao.BookDao">
    <property name="database" ref="database"/>
  </bean>
</beans>
