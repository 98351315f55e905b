<beans>
  <bean id="b7" class="bench.item.Item"/>
  <bean id="fresh" class="bench.item.Item" scope="prototype"/>
</beans>
