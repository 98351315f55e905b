<beans>
  <bean id="made" class="fixture.Maker"/>
  <bean id="wrapper" class="fixture.Wrapper"/>
  <bean id="a" class="fixture.Clerk" autowire="constructor"/> <!-- warning: the bean "made" may turn out to be the one -->
  <bean id="b" class="fixture.Shop"><property name="disk" ref="a"/></bean> <!-- warning: the post-processor "wrapper" may replace that bean -->
  <bean id="c" class="fixture.Shop"><property name="size" value="x"/></bean> <!-- error: cannot use the text "x" as int -->
  <bean id="d" class="fixture.Shop"><property name="code" value="only its UnmarshalText knows"/></bean>
  <bean id="e" class="fixture.Shop"><property name="next"><ref parent="e"/></property></bean> <!-- warning: only in a child context -->
</beans>
