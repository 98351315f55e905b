package lsp_test

import (
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"
)

const (
	disk        = `<bean id="disk" class="~.Disk"/>`
	placeholder = `<context:property-placeholder location="app.properties"/>`
)

type action struct {
	Title string
	Edit  struct {
		Changes map[uri.URI][]protocol.TextEdit
	}
}

func (e *editor) fixes(name string, at protocol.Range) (actions []action) {
	e.call("textDocument/codeAction", object{"textDocument": e.document(name), "range": at, "context": object{"diagnostics": []object{}}}, &actions)
	return actions
}

func TestTheWrongWordIsUnderlinedAndFixed(t *testing.T) {
	e := start(t, shop(t), nil)
	for _, c := range []struct{ text, word, fixed string }{
		{`<bean class="~.Dsik"/>`, "example.com/shop/store.Dsik", `store.Disk"`},
		{`<bean class="example.com/shop/stor.Disk"/>`, "example.com/shop/stor.Disk", `store.Disk"`},
		{`<bean class="com.example.store.Dsik"/>`, "com.example.store.Dsik", `"com.example.store.Disk"`},
		{`<bean class="~" factory-method="Lcoal"/>`, "Lcoal", `"Local"`},
		{`<go:func id="f" name="~.Lcoal"/>`, "Lcoal", `store.Local"`},
		{`<go:import package="example.com/shop/audti"/>`, "example.com/shop/audti", `shop/audit"`},
		{`<bean class="~.Disk"><property name="foldr" value="foldr"/></bean>`, "foldr", `name="folder" value="foldr"`},
		{`<bean class="~.Disk"><property name="limits.maxSise" value="1"/></bean>`, "maxSise", `"limits.maxSize"`},
		{`<bean class="~.Disk" p:password="x" p:foldr="x"/>`, "foldr", `p:folder="x"`},
		{`<bean class="~.Disk" init-method="Opne"/>`, "Opne", `"Open"`},
		{`<bean class="~.Disk"><go:call method="Resise"><value>1</value></go:call></bean>`, "Resise", `"Resize"`},
		{`<bean class="~.Disk" scope="prototyp"/>`, "prototyp", `"prototype"`},
		{`<bean class="~.Disk" autowire="byTyp"/>`, "byTyp", `"byType"`},
		{`<bean class="~.Disk" lazy-int="true"/>`, "lazy-int", `lazy-init="true"`},
		{`<bean class="~.Disk" start-method="Open"/>`, "start-method", `xmlns:go="urn:beanrun:go"`},
		{`<bean class="~.Disk" go:start-metod="Open"/>`, "go:start-metod", `go:start-method=`},
		{`<bean class="~.Disk"><propertty name="folder" value="x"></propertty></bean>`, "propertty", `"x"></property>`},
		{`<contxt:annotation-config></contxt:annotation-config>`, "contxt:annotation-config", `</context:annotation-config>`},
		{`<u:list id="l" xmlns:u="http://www.springframework.org/schema/utl"/>`, "http://www.springframework.org/schema/utl", `schema/util"`},
		{`<import resource="conf/store.xml"/><bean id="clock" class="~.Clock"/>` + placeholder, "conf/store.xml", `"conf/stores.xml"`},
		{disk + `<bean class="~.Clock" depends-on="disk, dsik"/>`, "dsik", `"disk, disk"`},
		{disk + `<bean class="~.Clock" p:zone="#{dsik.folder}"/>`, "dsik", `#{disk.folder}`},
		{disk + `<aop:config><aop:aspect ref="disk"><aop:before method="Opne" pointcut="bean(m)"/></aop:aspect></aop:config><bean id="m" class="~.Memory"/>`, "Opne", `"Open"`},
		{disk + `<aop:config><aop:aspect ref="disk"><aop:before method="Open" pointcut="bean(m) and executon(* *(..))"/></aop:aspect></aop:config><bean id="m" class="~.Memory"/>`, "executon", `and execution(`},
		{disk + `<util:property-path id="p" path="disk.foldr"/>`, "foldr", `"disk.folder"`},
		{`<context:component-scan base-package="example.com/shop/audit"><context:exclude-filter type="assignable" expression="~.Dsik"/></context:component-scan>`, "example.com/shop/store.Dsik", `store.Disk"`},
		{`<bean class="org.springframework.beans.factory.config.MethodInvokingFactoryBean" p:staticMethod="~.Lcoal"/>`, "Lcoal", `store.Local"`},
		{`<bean class="org.springframework.beans.factory.config.FieldRetrievingFactoryBean"><property name="staticField" value="math.MaxItn8"/></bean>`, "MaxItn8", `math.MaxInt8"`},
		{`<beans xmlns:u="http://www.springframework.org/schema/utl"><u:list id="l"/></beans>`, "http://www.springframework.org/schema/utl", `schema/util"`},
		{`<bean class="sync" factory-method="OnceValue[*~.Dsik]"><constructor-arg><null/></constructor-arg></bean>`, "example.com/shop/store.Dsik", `store.Disk]`},
		{`<bean class="sync/atomic.Pointer[~.Dsik]"/>`, "example.com/shop/store.Dsik", `store.Disk]`},
		{`<bean class="~.Disk"><go:run method="Opne"/></bean>`, "Opne", `"Open"`},
		{disk + `<bean class="~.Shop" c:books-ref="dsik" c:pageSize="1"/>`, "dsik", `c:books-ref="disk"`},
		{disk + `<bean class="~.Shop" c:books-ref="disk"><constructor-arg name="pageSise" value="1"/></bean>`, "pageSise", `"pageSize"`},
		{placeholder + `<bean class="~.Clock" p:zone="a ${greeting} ${shop.nmae}"/>`, "shop.nmae", `${shop.name}`},

		{disk + `<bean class="~.Shop" c:books="disk" c:pageSize="1"/>`, "disk", `c:books-ref="disk"`},
		{disk + `<bean class="~.Shop"><constructor-arg value="disk"/><constructor-arg value="1"/></bean>`, "disk", `ref="disk"`},
		{disk + `<bean class="~.Shop" factory-method="new"><property name="backup"><value> disk </value></property></bean>`, "disk", `<ref bean="disk"/>`},
		{`<bean class="~.Clock"><property name="zone" ref="UTC"/></bean>`, "UTC", `value="UTC"`},
		{`<bean class="~.Clock" p:zone-ref="UTC"/>`, "UTC", `p:zone="UTC"`},
		{`<bean class="~.Clock" p:zone="${zone:UTC}"/>`, "zone", "/context\">\n  <context:property-placeholder/>\n  <bean"},
		{`<bean class="~.Memory" p:size="${size:1}"/>`, "${size:1}", `<context:property-placeholder/>`},

		{`<bean class="~.Memory" p:size="many"/>`, "many", ""},
		{`<context:property-placeholder location="app.properties, configtree:${dir:secrets}/"/>`, "configtree:${dir:secrets}/", ""},
		{`<bean id="shop" class="~.Shop" c:books-ref="made" c:pageSize="1"/><bean id="made" class="~.Disk" depends-on="shop"/>`, "made", ""},
		{`<bean class="~.Till"><property name="clock" ref="#{'no' + 'ne'}"/></bean>`, "#{'no' + 'ne'}", ""},
		{`<beans profile="a &amp; b | c"/>`, "a &amp; b | c", ""},
		{`<bean class="~.Shop"/>`, "example.com/shop/store.Shop", ""},
		{disk + `<bean class="~.Till"><property name="clock" ref="disk"/></bean>`, "disk", ""},
		{`<bean class="~.Clock">words</bean>`, "words", ""},
	} {
		e.set("new.xml", file(c.text))
		found := e.diagnostics("new.xml")
		if !assert.Equal(t, []string{c.word}, e.words("new.xml", found), "%s\n%v", c.text, found) || c.fixed == "" {
			continue
		}
		fixes := e.fixes("new.xml", found[0].Range)
		if !assert.NotEmpty(t, fixes, "%s\n%v", c.text, found) {
			continue
		}
		fixed := apply(e.text("new.xml"), fixes[0].Edit.Changes[uri.File(e.path("new.xml"))])
		assert.Contains(t, fixed, c.fixed, found)
		e.set("new.xml", fixed)
		assert.Empty(t, e.diagnostics("new.xml"), fixed)
	}
	assert.NoFileExists(t, e.path("new.xml"))
}

func TestEachMistakeOfALineHasItsOwnWordAndFix(t *testing.T) {
	e := start(t, shop(t), nil)
	e.set("new.xml", file(`<bean class="~.Disk" init-method="Opne" destroy-method="Opne" go:start-method="opne" p:foldr="x"/>`))
	found, starts := e.diagnostics("new.xml"), map[protocol.Position]bool{}
	for _, d := range found {
		starts[d.Range.Start] = true
		assert.Len(t, slices.DeleteFunc(e.fixes("new.xml", d.Range), func(a action) bool { return strings.HasPrefix(a.Title, "Declare") }), 1, d)
	}
	assert.Len(t, starts, 4, found)
}

func TestAPrefixCanBeDeclared(t *testing.T) {
	e := start(t, shop(t), nil)
	e.set("app.xml", strings.ReplaceAll(e.text("app.xml"), "\n", "\r\n"))
	at := e.at("app.xml", "p:back‸up")["position"].(protocol.Position)
	fixes := e.fixes("app.xml", protocol.Range{Start: at, End: at})
	require.Len(t, fixes, 1)
	assert.Equal(t, "Declare xmlns:p", fixes[0].Title)
	assert.Contains(t, apply(e.text("app.xml"), fixes[0].Edit.Changes[uri.File(e.path("app.xml"))]),
		"/context\"\r\n       xmlns:p=\"http://www.springframework.org/schema/p\">")
}

func TestOneBrokenElementLeavesTheRest(t *testing.T) {
	e := start(t, shop(t), nil)
	for _, broken := range []string{
		`<`, `<bea`, `<bean id="a" class="`, `<bean id="a class="x"/>`, `<bean id=a/>`, `<bean id="a" class="~.Clock">`, `</bean>`, `<!-- note`,
		`<bean class="~.Clock"><property name="zone" value="a & b"/></bean>`, `<bean class="~.Clock"><property name="</bean>`,
		`<bean class="~.Clock" p:zone="a<b"/>`, `<beans profile="x`, "<bean class=\"~.Clock\" p:zone=\"\x01\"/>",
	} {
		e.set("new.xml", file(`<bean class="~.Disk" p:foldr="x" depends-on="later"/>`, broken, `<bean id="later" class="~.Memory" p:sise="1"/>`))
		found := e.diagnostics("new.xml")
		if assert.Len(t, found, 3, broken) {
			assert.Contains(t, found[1].Message, "malformed XML", broken)
			assert.EqualValues(t, 2, found[1].Range.Start.Line, broken)
			assert.Equal(t, []string{"foldr", "sise"}, e.words("new.xml", []diagnostic{found[0], found[2]}), broken)
		}
	}
}

func TestPositionsWithCRLFAndAstralCharacters(t *testing.T) {
	e := start(t, shop(t), nil)
	text := `<?xml version="1.0" encoding="ISO-8859-1"?>` + strings.ReplaceAll(file(`<!-- 😀😀 é --><bean name="😀" class="~.Memory" p:sise="1"/>`), "\n", "\r\n")
	e.set("new.xml", text)
	found := e.diagnostics("new.xml")
	require.Len(t, found, 1)
	assert.Equal(t, protocol.Range{Start: protocol.Position{Line: 1, Character: 73}, End: protocol.Position{Line: 1, Character: 77}}, found[0].Range)

	at := e.replace("new.xml", strings.Index(text, "sise")+2, strings.Index(text, "sise")+3, "z")
	assert.Empty(t, e.diagnostics("new.xml"))
	assert.Equal(t, []string{"store/store.go:34 Size"}, e.locations("textDocument/definition", at))
}

func TestDiagnosticsFollowOtherFiles(t *testing.T) {
	e := start(t, shop(t), nil)
	e.open("app.xml")
	require.Empty(t, e.diagnostics("app.xml"))
	for _, c := range []struct {
		name, from, to string
		words          []string
	}{
		{"store/store.go", "SetDiscount(", "SetRebate(", []string{"discount"}},
		{"app.properties", "shop.name=", "shop.title=", []string{"shop.name"}},
		{"conf/stores.xml", `<bean id="disk" `, `<bean id="disk" abstract="true" `, []string{"disk", "books", "disk"}},
	} {
		e.changed(c.name, c.from, c.to)
		e.awaitUnderlined("app.xml", c.words...)
		e.changed(c.name, c.to, c.from)
		e.awaitUnderlined("app.xml")
	}

	e.changed("go.mod", "module", "modul")
	e.awaitUnderlined("app.xml", "beans")
	assert.Contains(t, e.diagnostics("app.xml")[0].Message, "Go types are not checked")
	assert.Equal(t, []string{"conf/stores.xml:2 disk"}, e.locations("textDocument/definition", e.at("app.xml", `bean="di‸sk"`)))
}

func TestTheDiskIsWatchedWithoutTheEditorsHelp(t *testing.T) {
	e := start(t, shop(t), nil)
	e.save("../outside.env", "ZONE=UTC\n")
	e.set("new.xml", file(`<context:property-placeholder location="file:../outside.env"/>`, `<bean class="~.Clock" p:zone="${zone}"/>`, `<bean class="~.Memory" p:size="1"/>`))
	require.Empty(t, e.diagnostics("new.xml"))
	e.save("store/store.go", strings.Replace(e.text("store/store.go"), "*/ Size", "*/ Capacity", 1))
	e.awaitUnderlined("new.xml", "size")
	e.save("../outside.env", "")
	e.awaitUnderlined("new.xml", "zone", "size")
}

func TestAnImportedFileIsJudgedWithItsImporter(t *testing.T) {
	e := start(t, shop(t), nil)
	e.open("conf/stores.xml")
	assert.Empty(t, e.diagnostics("conf/stores.xml"), "its clock and its settings are in app.xml")

	e.set("conf/stores.xml", strings.Replace(e.text("conf/stores.xml"), `id="memory"`, `id="memory" p:size="x"`, 1))
	assert.NotEmpty(t, e.diagnostics("conf/stores.xml"))
	e.set("conf/stores.xml", file(`<bean id="disk" class="~.Till"/>`))
	e.awaitUnderlined("app.xml", "books", "disk")
	e.notify("textDocument/didClose", object{"textDocument": e.document("conf/stores.xml")})
	e.awaitUnderlined("app.xml")

	e.save("main.xml", file(disk, `<beans profile="prod"><import resource="classpath:conf/pro*.xml"/></beans>`))
	e.save("conf/prod.xml", file(`<alias name="disk" alias="d"/><bean class="~.Clock" depends-on="d" p:zoen="x"/>`))
	e.changed("main.xml", "", "")
	e.open("conf/prod.xml")
	assert.Equal(t, []string{"zoen"}, e.underlined("conf/prod.xml"), "the profile that imports it is taken to be active")
}

func TestSettingsNameRootsAndProfiles(t *testing.T) {
	dir := shop(t)
	e := start(t, dir, object{"profiles": []string{"dev"}})
	e.save("b.xml", file(disk))
	e.set("a.xml", file(`<beans profile="dev"><bean class="~.Clock" depends-on="disk"/></beans>`))
	assert.Equal(t, []string{"disk"}, e.underlined("a.xml"))

	e.save("a.xml", "")
	for _, roots := range []any{[]string{"a.xml", "b.xml"}, [][]string{{"app.xml"}, {"b.xml", "a.xml"}}} {
		e.notify("workspace/didChangeConfiguration", object{"settings": object{"beanrun": object{"roots": roots, "profiles": []string{"dev"}}}})
		e.awaitUnderlined("a.xml")
		e.notify("workspace/didChangeConfiguration", object{"settings": object{"profiles": []string{"dev"}}})
		e.awaitUnderlined("a.xml", "disk")
	}

	e.notify("workspace/didChangeConfiguration", object{"settings": object{"roots": []string{"gone.xml"}}})
	e.await("warning", func() bool { return len(e.messages) > 0 })
	assert.Contains(t, e.messages[0], "roots: cannot find")
}

func TestAWrongSettingIsToldOfAndAnotherServersIgnored(t *testing.T) {
	e := start(t, shop(t), object{"profiles": []string{"dev"}, "clathpath": []string{"."}, "roots": "app.xml", "properties": []string{}, "command": "x"})
	e.await("warning", func() bool { return len(e.messages) > 0 })
	assert.Contains(t, e.messages[0], `settings: unknown setting \"clathpath\": did you mean \"classpath\"?\nroots must be a list of files, or a list of such lists"`)

	e.notify("workspace/didChangeConfiguration", object{"settings": object{"xml": object{"format": true}}})
	e.set("new.xml", file(`<beans profile="dev"><bean class="~.Clock" depends-on="nobody"/></beans>`))
	assert.Equal(t, []string{"nobody"}, e.underlined("new.xml"))
}

func TestOtherXMLGetsNothing(t *testing.T) {
	e := start(t, shop(t), nil)
	e.open("pom.xml")
	e.set("cdi.xml", `<beans xmlns="https://jakarta.ee/xml/ns/jakartaee"><alternatives/></beans>`)
	e.set("broken.xml", `<project><a b=</project>`)
	for _, method := range []string{"completion", "hover", "definition", "references", "documentSymbol"} {
		assert.JSONEq(t, "null", string(e.answer(e.send("textDocument/"+method, e.at("pom.xml", `class="no‸thing`))).Result()), method)
	}
	e.set("new.xml", file())
	e.diagnostics("new.xml")
	assert.Len(t, e.shown, 1)
}

func TestWithoutTypesTheRestWorks(t *testing.T) {
	for name, spoil := range map[string]func(*editor){
		"code that does not compile": func(e *editor) { e.save("store/broken.go", "package store\nvar x int = nope\n") },
		"no module":                  func(e *editor) { require.NoError(t, os.Remove(e.path("go.mod"))) },
	} {
		e := start(t, shop(t), nil)
		spoil(e)
		at := e.set("new.xml", file(disk, `<bean class="~.Clock" lazy-int="true" depends-on="nobody"/>`, `<bean class="~.Till" p:clock-ref="di‸sk"/>`))
		assert.Equal(t, []string{"example.com/shop/store.Disk", "lazy-int", "nobody"}, e.underlined("new.xml"), name)
		assert.Equal(t, []string{"disk"}, e.labels(at), name)
		assert.Equal(t, []string{"new.xml:2 disk"}, e.locations("textDocument/definition", at), name)
	}
}
