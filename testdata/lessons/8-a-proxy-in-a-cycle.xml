<beans xmlns="http://www.springframework.org/schema/beans" xmlns:aop="http://www.springframework.org/schema/aop">
  <bean id="ping" class="com.example.rally.Player" init-method="serve">
    <property name="name" value="Ping"/>
    <property name="opponent" ref="pong"/>
  </bean>

  <bean id="pong" class="com.example.rally.Player">
    <property name="name" value="Pong"/>
    <property name="opponent" ref="ping"/>
  </bean>

  <bean id="umpire" class="com.example.rally.Umpire"/>

  <aop:config>
    <aop:aspect ref="umpire">
      <aop:before method="announce" pointcut="execution(* hit(..))"/>
    </aop:aspect>
  </aop:config>
</beans>
