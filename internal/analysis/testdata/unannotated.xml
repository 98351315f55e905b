<beans default-lazy-init="true">
  <bean id="given" class="fixture.Tagged" p:retries="1"><property name="store"><null/></property><property name="till"><null/></property><property name="clerk"><null/></property></bean>
  <bean id="tagged" class="fixture.Tagged" p:retries="1"/> <!-- warning: the tags of *fixture.Tagged have no effect on Store, Till, Clerk; add <context:annotation-config/> -->
  <bean id="again" class="fixture.Tagged"/>
  <bean id="named" class="fixture.Managed" init-method="postConstruct" destroy-method="PreDestroy"/>
  <bean id="managed" class="fixture.Managed"/> <!-- warning: method PostConstruct of *fixture.Managed is not called | warning: method PreDestroy of -->
</beans>
