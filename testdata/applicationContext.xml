<?xml version="1.0" encoding="UTF-8"?>
<!-- go run ./cmd/beanrun run testdata/applicationContext.xml
     The classes are the Go types in examples/tutorial, found by the end of their names. -->
<beans xmlns="http://www.springframework.org/schema/beans">

  <!-- What a bean needs is built first, wherever it is defined. -->
  <bean id="shop" class="com.example.service.Shop" init-method="open" destroy-method="lock">
    <constructor-arg name="name" value="Corner Books"/>
    <constructor-arg name="books" ref="books"/>
  </bean>

  <alias name="bookService" alias="books"/>
  <bean id="bookService" class="com.example.service.BookService">
    <property name="bookDao" ref="bookDao"/>
  </bean>

  <!-- The DAO holds no reference to the stock, but is of no use before it is loaded. -->
  <bean id="bookDao" class="com.example.dao.BookDao" depends-on="stock">
    <property name="database" ref="database"/>
  </bean>

  <bean id="stock" class="com.example.dao.Stock" init-method="load">
    <property name="database" ref="database"/>
    <property name="titles">
      <list>
        <value>Emma</value>
        <value>Dracula</value>
      </list>
    </property>
  </bean>

  <bean id="database" class="com.example.dao.Database" init-method="open">
    <property name="name" value="books"/>
  </bean>

  <bean id="userService" class="com.example.service.UserService" autowire="byType" init-method="greet"/>
  <bean id="userDao" class="com.example.dao.UserDao"/>

  <!-- A cycle. -->
  <bean id="student" class="com.example.school.Student">
    <property name="name" value="Ada"/>
    <property name="classroom" ref="classroom"/>
  </bean>
  <bean id="classroom" class="com.example.school.Classroom">
    <property name="name" value="the reading room"/>
    <property name="student" ref="student"/>
  </bean>

  <!-- A factory post-processor changes definitions; a bean post-processor sees the objects. -->
  <bean id="swapper" class="com.example.processor.ClassSwapper">
    <property name="bean" value="userDao"/>
    <property name="newClass" value="com.example.dao.UserDaoV2"/>
  </bean>
  <bean id="watcher" class="com.example.processor.Watcher">
    <property name="bean" value="shop"/>
  </bean>
</beans>
