<beans xmlns="http://www.springframework.org/schema/beans">
  <bean id="shelf" class="example.com/shop/store.Shelf">
    <!-- 📚 --> <property name="pageSise" value="20"/>
  </bean>
</beans>
