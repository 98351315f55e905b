<?xml version="1.0" encoding="UTF-8"?>
<beans xmlns="http://www.springframework.org/schema/beans"
       xmlns:aop="http://www.springframework.org/schema/aop"
       xmlns:context="http://www.springframework.org/schema/context"
       xmlns:tx="http://www.springframework.org/schema/tx"
       xmlns:util="http://www.springframework.org/schema/util"
       xmlns:go="urn:beanrun:go">

  <context:property-placeholder location="classpath:bookshop.properties"/>

  <go:context id="app"/>

  <bean id="listener" class="net" factory-method="Listen">
    <constructor-arg value="tcp"/>
    <constructor-arg value="${http.addr}"/>
  </bean>

  <bean id="server" class="net/http.Server" go:stop-method="Shutdown">
    <property name="readHeaderTimeout" value="${http.headerTimeout}"/>
    <property name="handler">
      <bean factory-bean="app" factory-method="RequestScope">
        <constructor-arg ref="routes"/>
      </bean>
    </property>
    <go:run method="Serve"><ref bean="listener"/></go:run>
  </bean>

  <bean id="routes" class="net/http.ServeMux">
    <go:call method="HandleFunc"><value>GET /books</value><go:method bean="books" name="List"/></go:call>
    <go:call method="HandleFunc"><value>GET /books/{id}</value><go:method bean="books" name="Get"/></go:call>
    <go:call method="HandleFunc"><value>POST /books</value><go:method bean="books" name="Add"/></go:call>
    <go:call method="Handle"><value>/till/</value><ref bean="tillRoutes"/></go:call>
    <go:call method="Handle">
      <value>GET /health</value>
      <bean factory-bean="app" factory-method="HealthHandler"/>
    </go:call>
  </bean>

  <bean id="books" class="bookshop.web.Books">
    <property name="store" ref="store"/>
    <!-- The field is a func, so it fetches the current request's bean on each call. -->
    <property name="visit" ref="visit"/>
  </bean>

  <bean id="visit" class="bookshop.web.Visit" scope="request" destroy-method="End">
    <constructor-arg ref="logger"/>
  </bean>

  <bean id="logger" class="log/slog" factory-method="New">
    <constructor-arg>
      <bean class="log/slog" factory-method="NewTextHandler">
        <constructor-arg><util:constant static-field="os.Stderr"/></constructor-arg>
        <constructor-arg>
          <bean class="log/slog.HandlerOptions">
            <property name="level"><value type="log/slog.Level">${log.level}</value></property>
          </bean>
        </constructor-arg>
      </bean>
    </constructor-arg>
    <go:call method="Info"><value>starting</value><value>url</value><value>http://${http.addr}/books</value></go:call>
  </bean>

  <beans profile="!memory">
    <go:import package="modernc.org/sqlite"/>

    <!-- An io.Closer: it is closed after the server has stopped. -->
    <bean id="db" class="database/sql" factory-method="Open" go:health-method="PingContext">
      <constructor-arg value="sqlite"/>
      <constructor-arg value="${db.file}"/>
      <!-- SQLite takes one writer at a time. -->
      <property name="maxOpenConns" value="1"/>
    </bean>

    <bean id="transactionManager" class="github.com/beanrun/beanrun/tx.Manager">
      <property name="dataSource" ref="db"/>
    </bean>

    <!-- Its statements join the transaction of their context. -->
    <bean id="statements" class="github.com/beanrun/beanrun/tx.DB">
      <property name="targetDataSource" ref="db"/>
    </bean>

    <bean id="store" class="bookshop.store.SQL" init-method="Migrate">
      <constructor-arg ref="statements"/>
    </bean>

    <bean id="ledger" class="bookshop.store.Ledger" init-method="Migrate">
      <constructor-arg ref="statements"/>
    </bean>

    <bean id="till" class="bookshop.till.Till">
      <property name="store" ref="store"/>
      <property name="ledger" ref="ledger"/>
    </bean>

    <tx:advice id="transactions">
      <tx:attributes>
        <tx:method name="sold" read-only="true"/>
        <tx:method name="*" timeout="10"/>
      </tx:attributes>
    </tx:advice>

    <aop:config>
      <aop:advisor advice-ref="transactions" pointcut="bean(till)"/>
    </aop:config>

    <bean id="sales" class="bookshop.web.Sales">
      <property name="till" ref="till"/>
      <property name="books" ref="books"/>
    </bean>

    <bean id="tillRoutes" class="net/http.ServeMux">
      <go:call method="HandleFunc"><value>POST /till/deliveries</value><go:method bean="sales" name="Receive"/></go:call>
      <go:call method="HandleFunc"><value>POST /till/sales</value><go:method bean="sales" name="Sell"/></go:call>
      <go:call method="HandleFunc"><value>GET /till/sales</value><go:method bean="sales" name="List"/></go:call>
    </bean>
  </beans>

  <beans profile="memory">
    <bean id="store" class="bookshop.store.Memory"/>
    <!-- A sale needs a database's transactions. -->
    <bean id="tillRoutes" class="net/http" factory-method="NotFoundHandler"/>
  </beans>

  <beans profile="timing">
    <bean id="stopwatch" class="bookshop.timing.Stopwatch">
      <property name="logger" ref="logger"/>
    </bean>

    <aop:config>
      <!-- The order puts it outside the transaction, so that it times the commit too. -->
      <aop:aspect ref="stopwatch" order="1">
        <aop:around method="Time" pointcut="bean(store) or bean(till)"/>
      </aop:aspect>
    </aop:config>
  </beans>
</beans>
