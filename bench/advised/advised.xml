<beans>
  <bean id="till" class="advised.Till"/>
  <bean id="counter" class="advised.Counter"/>
  <aop:config>
    <aop:aspect ref="counter">
      <aop:around method="around" pointcut="execution(* advised.Till.add(..))"/>
    </aop:aspect>
  </aop:config>
</beans>
