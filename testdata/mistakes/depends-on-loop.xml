<beans>
  <bean id="database" class="com.example.dao.Database" init-method="open">
    <property name="name" value="books"/>
  </bean>

  <bean id="stock" class="com.example.dao.Stock" depends-on="bookDao"/>
  <bean id="bookDao" class="com.example.dao.BookDao" depends-on="stock"/>
</beans>
