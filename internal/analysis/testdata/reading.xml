<beans xmlns:context="http://www.springframework.org/schema/context" xmlns:tx="urn:tx">
  <import resource="absent.xml"/> <!-- error: cannot find the file -->
  <context:property-placeholder/>
  <tx:manager id="manager"/> <!-- error: unknown namespace -->
  <bean id="a" clas="fixture.Shop"/> <!-- error: did you mean "class"? -->
  <bean id="b" class="fixture.Clerk"><constructor-ar ref="a"/></bean> <!-- error: did you mean -->
  <bean id="c" class="fixture.Shop"><property name="size" value="${no.such.size}"/></bean> <!-- error: has no value -->
  <bean id="d" class="${no.such.class}"/> <!-- error: has no value -->
  <bean id="e" class="fixture.Shop"><property name="size" value="${db.secret:hunter2}"/></bean> <!-- error: cannot use the text "******" as int -->
  <bean id="f" class="fixture.Shop"><property name="store" ref="imported"/></bean> <!-- warning: it may be in a file that could not be read -->
  <bean id="g" class="fixture.Shop"><property name="store" ref="manager"/><property name="next" ref="a"/></bean>
  <bean id="h" class="fixture.Shop"><property name="size" valeu="1"/></bean> <!-- error: did you mean "value"? -->
  <beans>
    <bean id="twice" class="fixture.Shop"/>
  </beans>
  <bean id="twice" class="fixture.Shop"/> <!-- warning: overrides the definition -->
</beans>
