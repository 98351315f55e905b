<beans xmlns="http://www.springframework.org/schema/beans">
  <bean id="student" class="com.example.school.Student">
    <property name="name" value="Ada"/>
    <property name="classroom" ref="classroom"/>
  </bean>

  <bean id="classroom" class="com.example.school.Classroom">
    <property name="name" value="room 1"/>
    <property name="student" ref="student"/>
  </bean>
</beans>
