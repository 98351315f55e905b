<beans>
  <bean id="adder" class="fixture.Adder"><property name="target" value="c"/></bean>
  <bean id="a" class="fixture.Shop"><property name="store" ref="added"/></bean> <!-- warning: the post-processor "adder" may define it -->
  <bean id="b" class="fixture.Shop"><property name="sise" value="1"/></bean> <!-- error: did you mean "size"? -->
  <bean id="c" class="fixture.Shop"><property name="sise" value="1"/></bean> <!-- warning: names this bean, and may change it -->
  <bean id="d" class="fixture.Shop"><property name="size" value="ENC(1)"/></bean> <!-- warning: the post-processor "adder" may change that -->
  <bean id="e" class="fixture.Adder"><property name="unheardOf" value="1"/></bean> <!-- error: has no property "unheardOf" -->
</beans>
