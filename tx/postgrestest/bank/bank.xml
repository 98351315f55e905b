<!-- The test registers the bean "pool". -->
<beans>
  <bean id="transactionManager" class="org.springframework.jdbc.datasource.DataSourceTransactionManager" p:dataSource-ref="pool"/>
  <bean id="db" class="org.springframework.jdbc.datasource.TransactionAwareDataSourceProxy" p:targetDataSource-ref="pool"/>
  <bean id="accounts" class="bank.Accounts" p:db-ref="db"/>
  <tx:annotation-driven/>
</beans>
