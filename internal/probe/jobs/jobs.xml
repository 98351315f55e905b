<!-- What "beanrun gen" needs to see in order to write the proxies of the jobs. -->
<beans>
  <bean class="jobs.Worker"/>
  <bean class="jobs.Keeper"/>
  <aop:config>
    <aop:pointcut expression="target(jobs.Job)"/>
  </aop:config>
</beans>
