<beans>
  <bean id="database" class="com.example.dao.Database" init-method="open">
    <property name="name" value="books"/>
  </bean>

  <!-- Stock.Load needs a database. -->
  <bean id="stock" class="com.example.dao.Stock" init-method="load"/>
</beans>
