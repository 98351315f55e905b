<beans xmlns:go="urn:beanrun:go" default-lazy-init="true">
  <bean class="fixture.Settings" p:level="warn+1" p:IP="::1" p:ports="10.0.0.1:80, [::1]:80" p:net="10.0.0.0/8" p:match="a+" p:count="12"/>
  <bean class="fixture.Settings" p:level="VERBOSE"/> <!-- error: cannot use the text "VERBOSE" as slog.Level -->
  <bean class="fixture.Settings" p:IP="1.2.3"/> <!-- error: invalid IP address -->
  <bean class="fixture.Settings" p:ports="10.0.0.1:80, 10.0.0.2"/> <!-- error: item 2: not an ip:port -->
  <bean class="fixture.Settings" p:net="10.0.0.0"/> <!-- error: as netip.Prefix -->
  <bean class="fixture.Settings" p:match="a("/> <!-- error: missing closing ) -->
  <bean class="fixture.Settings" p:count="1.5"/> <!-- error: as *big.Int -->
  <bean class="fixture.Shop" p:addr="localhost"/> <!-- error: as netip.Addr -->

  <bean class="fixture.Settings" p:mode="0o644" p:modes="420, 0, 007"/>
  <bean class="fixture.Shop" p:size="0644"/>
  <bean class="fixture.Settings" p:mode="0644"/> <!-- warning: property "mode": the file mode "0644" is read as a decimal number; write "0o644" -->
  <bean class="fixture.Settings" p:modes="0o600, 0755"/> <!-- warning: write "0o755" -->
  <bean class="fixture.Settings"><property name="modes"><list><value>0700</value></list></property></bean> <!-- warning: write "0o700" -->
  <bean class="fixture.Settings"><go:call method="Chmod"><value>0600</value></go:call></bean> <!-- warning: write "0o600" -->
</beans>
