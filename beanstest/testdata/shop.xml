<beans xmlns:context="http://www.springframework.org/schema/context" xmlns:go="urn:beanrun:go">
  <context:property-placeholder/>

  <bean id="shop" class="example.Shop" autowire="byType">
    <property name="name" value="${shop.name:Corner Books}"/>
  </bean>

  <bean id="mailer" name="post" class="example.SMTP" init-method="Dial">
    <property name="host" value="${mail.host:mail.example.com}"/>
  </bean>

  <bean id="newsletter" class="example.Newsletter" go:run-method="Run">
    <property name="mailer" ref="mailer"/>
  </bean>
</beans>
