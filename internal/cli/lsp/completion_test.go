package lsp_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestCompletion(t *testing.T) {
	e := start(t, shop(t), nil)
	const others = placeholder + `<bean id="clock" class="~.Clock"/><bean id="base" abstract="true" class="~.Disk"/>` + disk + `<alias name="disk" alias="books"/>`
	// The proposals start with first, have all of among and none of never.
	for _, c := range []struct{ text, first, among, never string }{
		{text: `<‸`, among: "bean alias import beans util:list context:component-scan go:import aop:config", never: "property go:call context:include-filter"},
		{text: `‸`, first: "bean"},
		{text: `<bean class="~.Disk"><‸</bean>`, first: "property constructor-arg", among: "go:call go:run", never: "bean go:import util:list"},
		{text: `<bean class="~.Disk"><property name="folder"><‸`, among: "value ref bean util:constant go:method", never: "property go:call"},
		{text: `<util:map id="m"><‸</util:map>`, first: "entry", never: "value"},
		{text: `<context:component-scan base-package="x"><context:inc‸`, first: "context:include-filter"},
		{text: `<beans xmlns:u="http://www.springframework.org/schema/util"><u:‸</beans>`, among: "u:list"},
		{text: `<bean id="x" ‸`, among: "class scope go:run-method", never: "id"},
		{text: `<context:component-scan ‸/>`, first: "base-package", never: "name-generator go:phase"},
		{text: `<bean class="~.Disk" autowire="‸"/>`, first: "no byName byType constructor"},
		{text: `<bean class="~.Disk" scope="pro‸`, first: "prototype"},
		{text: `<bean class="~.Disk"></‸`, first: "bean"},

		{text: `<bean class="‸`, among: "example.com/shop/store.Disk example.com/shop/audit.Log example.com/shop/store", never: "example.com/shop/store.NewShop"},
		{text: `<bean class="Memo‸"/>`, first: "example.com/shop/store.Memory"},
		{text: `<bean class="net/htt‸"/>`, first: "net/http"},
		{text: `<bean class="net/http.Serve‸"/>`, among: "net/http.Server net/http.ServeMux", never: "net/http.Serve"},
		{text: `<bean class="com.example.audit.L‸"/>`, first: "com.example.audit.Log"},
		{text: `<bean class="shop.au‸"/>`, first: "shop.audit.Log"},
		{text: `<util:constant static-field="os.Std‸"/>`, first: "os.Stdin os.Stdout os.Stderr"},
		{text: `<bean class="log/slog" factory-method="New‸"/>`, first: "New"},
		{text: `<bean class="java.util.Array‸"/>`, first: "java.util.ArrayList"},
		{text: `<go:import package="example.com/shop/a‸"/>`, first: "example.com/shop/audit"},
		{text: `<go:func name="~.Lo‸"/>`, first: "example.com/shop/store.Local"},

		{text: `<bean class="~.Shop" p:name="x"><property name="‸`, first: "backup clock discount next shelves", never: "name"},
		{text: `<bean class="~.Disk"><property name="‸ value="x"/></bean>`, first: "folder limits password"},
		{text: `<bean class="~.Disk"><property name="limits.‸"/></bean>`, first: "maxSize"},
		{text: `<bean parent="base"><property name="‸"/></bean>`, first: "folder"},
		{text: `<bean class="~" factory-method="Local"><property name="‸"/></bean>`, first: "zone"},
		{text: `<bean factory-bean="disk" factory-method="Index"><property name="‸"/></bean>`, first: "zone"},
		{text: `<beans profile="off"><bean class="example.com/shop/audit.Log"><property name="‸"/></bean></beans>`, first: "level"},
		{text: `<bean class="~.Till"><property name="clock"><bean class="~.Clock"><property name="‸`, first: "zone", never: "clock"},
		{text: `<bean class="~.Shop" p:d‸`, first: "p:discount p:discount-ref"},
		{text: `<bean class="~.Shop" c:‸ />`, first: "c:books c:books-ref c:pageSize"},
		{text: `<bean class="~.Shop" c:pageSize="1"><constructor-arg name="‸"/></bean>`, first: "books", never: "pageSize"},
		{text: `<bean class="~.Shop"><lookup-method name="‸"/></bean>`, first: "next", never: "name"},

		{text: `<bean class="~.Disk" init-method="‸"/>`, first: "Index Open", never: "Find Resize"},
		{text: `<bean class="~.Disk"><go:call method="‸`, first: "Find Index Open Resize"},
		{text: `<bean factory-bean="disk" factory-method="‸"/>`, first: "Find Index", never: "Open Resize"},
		{text: `<bean class="~.Clock" factory-method="‸"/>`, first: "Local", among: "new", never: "Reset"},
		{text: `<bean class="~.Shop"><property name="next"><go:method bean="disk" name="‸"/>`, first: "Index Find"},
		{text: `<beans profile="off"><bean id="log" class="example.com/shop/audit.Log"/><aop:config><aop:aspect ref="log"><aop:before method="‸`, first: "Note"},
		{text: `<aop:config><aop:aspect ref="disk"><aop:before method="‸`, first: "Open", never: "Find Index Resize"},
		{text: `<bean class="~.Disk" go:health-method="‸"/>`, first: "Open Index"},
		{text: `<util:list id="l"><go:method bean="disk" name="Re‸"/></util:list>`, first: "Resize"},

		{text: `<bean class="~.Shop"><property name="backup" ref="‸`, first: "disk books clock", never: "base"},
		{text: `<bean class="~.Shop" p:clock-ref="‸"/>`, first: "clock disk"},
		{text: `<bean class="~.Shop" c:books-ref="‸"/>`, first: "disk books"},
		{text: `<bean class="~.Shop"><constructor-arg ref="‸"/></bean>`, first: "disk books"},
		{text: `<bean class="~.Shop"><property name="shelves"><list><ref bean="‸`, first: "disk books"},
		{text: `<bean class="~.Shop"><property name="shelves" ref="‸`, first: "disk books"},
		{text: `<bean id="m" class="~.Memory"/><bean class="~.Shop" p:next-ref="‸"/>`, first: "clock disk"},
		{text: `<aop:config><aop:pointcut id="all" expression="bean(*)"/><aop:advisor pointcut-ref="‸`, first: "all"},
		{text: `<aop:config><aop:pointcut id="all" expression="bean(clock) or bean(di‸)"/>`, first: "disk"},
		{text: `<bean class="net/http.Server" p:disableGeneralOptionsHandler="‸"/>`, first: "true false"},
		{text: `<bean parent="‸"/>`, first: "base"},
		{text: `<bean class="~.Clock" depends-on="disk, cl‸"/>`, first: "clock"},
		{text: `<bean class="~.Clock" p:zone="#{1 + di‸"/>`, first: "disk"},
		{text: `<bean class="~.Clock" p:zone="#{disk.‸}"/>`, among: "folder limits index Find Resize", never: "disk"},
		{text: `<bean class="~.Clock" p:zone="#{1 + @books?.limits.m‸"/>`, first: "maxSize"},
		{text: `<bean class="~.Clock" p:zone="#{disk.Index().‸}"/>`, first: "zone"},
		{text: `<bean class="~.Clock" p:zone="#{clock.disk.‸}"/>`, never: "folder"},
		{text: `<bean class="~.Clock" p:zone="#{'a disk.‸'}"/>`, never: "folder"},

		{text: `<bean class="~.Clock" p:zone="a ${db.‸"/>`, first: "db.password db.url db.word"},
		{text: `<util:list id="l"><value>${gr‸</value></util:list>`, first: "greeting"},
		{text: `<beans profile="cloud,!dev"/><beans profile="x &amp; !‸"/>`, first: "cloud default dev"},
		{text: `<import resource="conf/‸"/>`, first: "stores.xml"},
		{text: `<!-- <‸ -->`, never: "bean"},
	} {
		labels, first := e.labels(e.set("new.xml", file(others, c.text, `<bean id="last" class="~.Till"/>`))), strings.Fields(c.first)
		assert.True(t, len(labels) >= len(first) && slices.Equal(first, labels[:len(first)]), "%s\n%v", c.text, labels)
		assert.Subset(t, labels, strings.Fields(c.among), c.text)
		for _, label := range strings.Fields(c.never) {
			assert.NotContains(t, labels, label, c.text)
		}
	}
}

func TestAProposalReplacesTheWord(t *testing.T) {
	e := start(t, shop(t), nil)
	for _, c := range []struct{ text, want string }{
		{`<bean class="~.Me‸mmory"/>`, file(`<bean class="~.Memory"/>`)},
		{`<bean class="~.Disk" laz‸/>`, file(`<bean class="~.Disk" lazy-init=""/>`)},
		{`<bean class="~.Disk" laz‸="true"/>`, file(`<bean class="~.Disk" lazy-init="true"/>`)},
		{`<!--😀--><bean class="~.Disk" p:fo‸/>`, `<beans xmlns:p="http://www.springframework.org/schema/p">` + file(`<!--😀--><bean class="~.Disk" p:folder=""/>`)[len("<beans>"):]},
		{placeholder + `<bean class="~.Disk" p:folder="${gr‸"/>`, file(placeholder + `<bean class="~.Disk" p:folder="${greeting}"/>`)},
	} {
		items := e.complete(e.set("new.xml", file(c.text)))
		require.NotEmpty(t, items, c.text)
		assert.Equal(t, c.want, apply(e.text("new.xml"), append(items[0].AdditionalTextEdits, items[0].TextEdit)))
	}
}

func TestCompletionSeesWhatWasTypedJustBefore(t *testing.T) {
	e := start(t, shop(t), nil)
	e.set("new.xml", file(`<bean class="~.Disk" />`))
	e.diagnostics("new.xml")
	at := strings.Index(e.text("new.xml"), "Disk")
	assert.Equal(t, []string{"p:size", "p:size-ref"}, e.labels(e.replace("new.xml", at, at+len(`Disk" `), `Memory" p:si`)))
}
