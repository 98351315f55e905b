<?xml version="1.0" encoding="UTF-8"?>
<beans xmlns="http://www.springframework.org/schema/beans"
       xmlns:c="http://www.springframework.org/schema/c"
       xmlns:context="http://www.springframework.org/schema/context"
       xmlns:go="urn:beanrun:go">

  <context:property-placeholder location="classpath:orders.yaml, configtree:${secrets.dir:secrets}/"/>

  <bean id="desk" class="orders.desk.Desk" c:recent-ref="recent"/>

  <bean id="recent" class="github.com/hashicorp/golang-lru/v2" c:size="${requests.remembered}"
        factory-method="New[string, *github.com/beanrun/beanrun/examples/orders/desk.Order]"/>

  <!-- gRPC -->
  <bean id="grpcListener" class="net" factory-method="Listen" c:_0="tcp" c:_1="${grpc.addr}"/>

  <bean id="grpcServer" class="google.golang.org/grpc" factory-method="NewServer"
        go:stop-method="GracefulStop" destroy-method="Stop">
    <constructor-arg>
      <bean class="google.golang.org/grpc" factory-method="UnaryInterceptor" c:_0-ref="guard"/>
    </constructor-arg>
    <go:call func="github.com/beanrun/beanrun/examples/orders/ordersv1.RegisterOrdersServer">
      <ref bean="desk"/>
    </go:call>
    <go:call func="google.golang.org/grpc/health/grpc_health_v1.RegisterHealthServer">
      <bean class="google.golang.org/grpc/health.Server"/>
    </go:call>
    <go:run method="Serve"><ref bean="grpcListener"/></go:run>
  </bean>

  <bean id="guard" class="github.com/beanrun/beanrun/examples/orders/desk"
        factory-method="RequireToken" c:token="${api.token}"/>

  <!-- HTTP -->
  <bean id="httpListener" class="net" factory-method="Listen" c:_0="tcp" c:_1="${http.addr}"/>

  <bean id="httpServer" class="net/http.Server" go:stop-method="Shutdown">
    <property name="handler" ref="routes"/>
    <property name="readHeaderTimeout" value="${http.header-timeout}"/>
    <go:run method="Serve"><ref bean="httpListener"/></go:run>
  </bean>

  <bean id="routes" class="github.com/go-chi/chi/v5.Mux">
    <go:call method="Use"><go:func name="github.com/go-chi/chi/v5/middleware.Recoverer"/></go:call>
    <go:call method="Get"><value>/orders/{id}</value><go:method bean="desk" name="Show"/></go:call>
  </bean>

  <!-- Jobs -->
  <bean id="scheduler" class="github.com/robfig/cron/v3" factory-method="New"
        go:start-method="Start" go:stop-method="Stop">
    <go:call method="AddFunc"><value>${shipping.schedule}</value><go:method bean="desk" name="Ship"/></go:call>
  </bean>

  <bean id="logger" class="log/slog" factory-method="Default">
    <go:call method="Info">
      <value>listening</value>
      <value>grpc</value><bean factory-bean="grpcListener" factory-method="Addr"/>
      <value>http</value><bean factory-bean="httpListener" factory-method="Addr"/>
    </go:call>
  </bean>
</beans>
