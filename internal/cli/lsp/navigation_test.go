package lsp_test

import (
	"encoding/json"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"
)

func TestDefinition(t *testing.T) {
	e := start(t, shop(t), nil)
	e.open("app.xml", "conf/stores.xml")
	e.set("new.xml", file(
		`<context:component-scan base-package="example.com/shop/audit"/><alias name="scanned" alias="s"/>`,
		`<bean class="strings.Builder"><go:call method="Grow"><value>#{T(~).Local}</value></go:call></bean>`))
	for _, c := range []struct{ name, at, want string }{
		{"app.xml", `store.Sh‸op`, "store/store.go:46 Shop"},
		{"app.xml", `"example.com/shop/sto‸re"`, "store/store.go:2 store"},
		{"app.xml", `"Lo‸cal"`, "store/store.go:41 Local"},
		{"app.xml", `"page‸Size"`, "store/store.go:55 pageSize"},
		{"app.xml", `name="na‸me"`, "store/store.go:50 Name"},
		{"app.xml", `"dis‸count"`, "store/store.go:58 SetDiscount"},
		{"app.xml", `p:back‸up`, "store/store.go:47 Backup"},
		{"conf/stores.xml", `"Op‸en"`, "store/store.go:27 Open"},
		{"conf/stores.xml", `"lim‸its.`, "store/store.go:16 Limits"},
		{"conf/stores.xml", `.max‸Size`, "store/store.go:21 MaxSize"},
		{"conf/stores.xml", `#{clo‸ck`, "app.xml:21 clock"},
		{"app.xml", `ref="bo‸oks"`, "conf/stores.xml:2 disk"},
		{"app.xml", `alias="bo‸oks"`, "conf/stores.xml:2 disk"},
		{"app.xml", `clock, di‸sk`, "conf/stores.xml:2 disk"},
		{"app.xml", `id="dev‸Shop"`, "app.xml:25 devShop"},
		{"app.xml", `conf/sto‸res`, "conf/stores.xml:1 "},
		{"app.xml", `app.prop‸erties`, "app.properties:1 "},
		{"conf/stores.xml", `${db.wo‸rd}`, "app.properties:3 db.word"},
		{"new.xml", `"scan‸ned"`, "audit/audit.go:12 Scanned"},
		{"new.xml", `).Lo‸cal`, "store/store.go:41 Local"},
		{"new.xml", `"Gr‸ow"`, " Grow"},
	} {
		found := e.locations("textDocument/definition", e.at(c.name, c.at))
		assert.True(t, len(found) == 1 && strings.HasSuffix(found[0], c.want), "%s: %q", c.at, found)
	}
	assert.Empty(t, e.locations("textDocument/definition", e.at("app.xml", `'di‸sk'`)))
}

func TestHover(t *testing.T) {
	t.Setenv("SHOP_REGION", "north")
	e := start(t, shop(t), object{"properties": object{"given": "yes"}})
	e.open("app.xml", "conf/stores.xml")
	e.set("new.xml", file(placeholder, disk,
		`<bean class="~.Shop" autowire="constructor" c:pageSize="1" p:name="${db.password} ${db.url} ${greeting} ${shop.region} ${given} ${none:x}"/>`))
	e.set("base.xml", file(`<bean id="base" abstract="true" class="~.Disk"/><bean parent="base"/>`))
	e.set("aop.xml", file(disk, `<bean id="log" class="example.com/shop/audit.Log"/>`,
		`<aop:config><aop:aspect ref="log"><aop:before method="Note" pointcut="bean(disk) and execution(* Find(..))"/></aop:aspect></aop:config>`))
	for _, c := range []struct{ name, at, want string }{
		{"aop.xml", `id="di‸sk"`, "Advice, outermost first:\n- `Find`: `before log.Note`"},
		{"aop.xml", `bean(di‸sk)`, "Bean `disk`"},
		{"aop.xml", `"No‸te"`, "Note writes down one."},
		{"app.xml", `store.Sh‸op`, "```go\ntype Shop struct\n```\n\nShop sells books."},
		{"app.xml", `"dis‸count"`, "```go\nfunc (*Shop) SetDiscount(percent int)\n```\n\nSetDiscount takes a percentage."},
		{"conf/stores.xml", `"fol‸der"`, "field Folder string\n```\n\nFolder is where the \\*files\\* are."},
		{"conf/stores.xml", `"Op‸en"`, "func (*Disk) Open(ctx context.Context) error"},
		{"app.xml", `ref="bo‸oks"`, "Bean `disk`: `*store.Disk`, singleton"},
		{"app.xml", `id="sh‸op"`, "func NewShop(books Books, pageSize int) *Shop"},
		{"app.xml", `id="ti‸ll"`, "Autowired:\n- `clock`: `clock`"},
		{"app.xml", `id="dev‸Shop"`, "Bean `devShop`: `*store.Shop`, for the profile `dev`\n\nShop sells books."},
		{"base.xml", `parent="ba‸se"`, "Bean `base`: `*store.Disk`, abstract"},
		{"new.xml", `<be‸an class`, "Autowired:\n- `books`: `disk`"},
		{"app.xml", `${shop.na‸me}`, "`shop.name` = `Corner`\n\nFrom `app.properties:1`"},
		{"new.xml", `${gree‸ting}`, "`Hello Corner`"},
		{"new.xml", `${shop.re‸gion}`, "`north`\n\nFrom the environment variable `SHOP_REGION`"},
		{"new.xml", `${gi‸ven}`, "`yes`\n\nFrom the server's settings"},
		{"new.xml", `${no‸ne`, "`none` has no value"},
		{"new.xml", `${db.pass‸word}`, "= `******`"},
		{"new.xml", `${db.u‸rl}`, "= `postgres://me:******@db/shop`"},
		{"conf/stores.xml", `${db.wo‸rd}`, "= `******`"},
	} {
		assert.Contains(t, e.hover(e.at(c.name, c.at)), c.want, c.at)
	}
	assert.Empty(t, e.hover(e.at("app.xml", `<sh‸op> itself`)))
}

func TestReferences(t *testing.T) {
	e := start(t, shop(t), nil)
	e.open("conf/stores.xml")
	at := e.at("conf/stores.xml", `id="di‸sk"`)
	at["context"] = object{"includeDeclaration": false}
	uses := []string{"app.xml:6 disk", "app.xml:9 disk", "app.xml:10 books", "app.xml:12 disk", "app.xml:16 disk", "app.xml:25 disk"}
	assert.Equal(t, uses, e.locations("textDocument/references", at))
	at["context"] = object{"includeDeclaration": true}
	assert.ElementsMatch(t, append(uses, "app.xml:6 books", "conf/stores.xml:2 disk"), e.locations("textDocument/references", at))
}

// rename applies the server's edits.
func (e *editor) rename(at object, to string) error {
	at["newName"] = to
	answer := e.answer(e.send("textDocument/rename", at))
	if answer.Err() == nil {
		var edit struct {
			Changes map[uri.URI][]protocol.TextEdit
		}
		require.NoError(e.t, json.Unmarshal(answer.Result(), &edit))
		for file, edits := range edit.Changes {
			e.set(e.name(file), apply(e.text(e.name(file)), edits))
		}
	}
	return answer.Err()
}

func TestRename(t *testing.T) {
	e := start(t, shop(t), nil)
	e.save("other.xml", file(placeholder, `<import resource="conf/stores.xml"/><bean id="clock" class="~.Clock" depends-on="disk"/>`))
	e.save("unrelated.xml", file(disk))
	e.open("app.xml")
	before := e.text("app.xml")
	var word protocol.Range
	e.call("textDocument/prepareRename", e.at("app.xml", `clock, di‸sk`), &word)
	assert.Equal(t, "disk", slice(before, word))

	require.NoError(t, e.rename(e.at("app.xml", `clock, di‸sk`), "main-store"))
	want := strings.NewReplacer(`disk"`, `main-store"`, "? disk.", "? @'main-store'.").Replace(before)
	assert.Equal(t, want, e.text("app.xml"))
	assert.Contains(t, e.text("conf/stores.xml"), `id="main-store"`)
	assert.Contains(t, e.text("other.xml"), `depends-on="main-store"`)
	assert.Contains(t, e.text("unrelated.xml"), `id="disk"`)

	require.NoError(t, e.rename(e.at("app.xml", `@'main‸-store'`), "shelf"))
	require.NoError(t, e.rename(e.at("app.xml", `ref="bo‸oks"`), "titles"))
	assert.Contains(t, e.text("app.xml"), `<alias name="shelf" alias="titles"/>`)
	assert.Contains(t, e.text("app.xml"), `name="books" ref="titles"`)
	for _, name := range []string{"app.xml", "other.xml", "conf/stores.xml"} {
		e.awaitUnderlined(name)
	}
}

func TestRenameRefusesToChangeTheMeaning(t *testing.T) {
	e := start(t, shop(t), nil)
	const clock = `<bean id="clo‸ck" class="~.Clock"/>`
	e.save("wired/wired.go", `package wired
import "example.com/shop/store"
type Tied struct{ Clock *store.Clock "inject:\"\"" }
type Named struct{ Time *store.Clock "inject:\"clock\"" }
type Valued struct{ Zone string "value:\"#{clock.zone}\"" }`)
	for _, c := range []struct{ text, to, want string }{
		{clock + disk, "disk", "in use"},
		{clock + `<beans profile="off">` + disk + `</beans>`, "disk", "in use"},
		{clock, "two words", "cannot be a name"},
		{clock + `<bean id="till" class="~.Till" autowire="byName"/>`, "watch", `"till" gets "clock" by autowire="byName"`},
		{`<bean id="wat‸ch" class="~.Clock"/><bean id="till" class="~.Till" autowire="byName"/>`, "clock", "would then get it"},
		{clock + `<bean class="~.Clock" p:zone="#{systemProperties[clock]}"/>`, "watch", "may be a map's key"},
		{`<context:component-scan base-package="example.com/shop/audit"/><alias name="scan‸ned" alias="s"/>`, "other", "no bean file gives"},
		{clock + `<bean id="other" class="~.Clock"/><context:annotation-config/><bean class="example.com/shop/wired.Tied"/>`, "watch", "only the name chooses"},
		{clock + `<context:annotation-config/><bean class="example.com/shop/wired.Named"/>`, "watch", "the tag of the field Time"},
		{clock + `<context:annotation-config/><bean class="example.com/shop/wired.Valued"/>`, "watch", "the tag of the field Zone"},
		{clock + `<bean class="~.Till" p:clock-ref="#{'clo' + 'ck'}"/>`, "watch", "an expression"},
		{clock + placeholder + `<bean class="~.Till" p:clock-ref="${which:clock}"/>`, "watch", "by a default, a placeholder"},
		{clock + `<bean id="clock.zone" class="org.springframework.beans.factory.config.PropertyPathFactoryBean"/>`, "watch", "or a path"},
		{`<bean id="transaction‸Manager" class="~.Clock"/><tx:advice id="advice"/>`, "manager", "by a default"},
		{clock + `<aop:config><aop:pointcut id="p" expression="bean(c*)"/></aop:config>`, "watch", "the pattern c*"},
		{`<bean id="sh‸op" class="~.Shop"/><context:property-override location="app.properties"/>`, "store", `the key "shop.name"`},
		{`<bean class="~.Clo‸ck"/>`, "x", "only a bean"},
	} {
		assert.ErrorContains(t, e.rename(e.set("new.xml", file(c.text)), c.to), c.want, c.text)
	}
	for _, text := range []string{
		`<context:annotation-config/><bean class="example.com/shop/wired.Tied"/>`,
		`<aop:config><aop:pointcut id="p" expression="bean(*c*)"/><aop:aspect ref="clock"><aop:before method="M" pointcut-ref="p"/></aop:aspect></aop:config>`,
		`<tx:advice id="advice" transaction-manager="clock"/><util:property-path id="zone" path="clock.zone"/>`,
	} {
		assert.NoError(t, e.rename(e.set("new.xml", file(clock+text)), "watch"), text)
		assert.NotContains(t, e.text("new.xml"), "clock")
	}
}

func TestTheSourceServesWhereTypesHaveNoPlaces(t *testing.T) {
	root, err := filepath.Abs("../../..")
	require.NoError(t, err)
	e := start(t, root, nil)
	e.set("new.xml", file(`<go:context id="app"/><bean factory-bean="app" factory-method="HealthHandler"/>`,
		`<bean class="github.com/beanrun/beanrun/tx.Manager" p:defaultTimeout="1s"/>`))
	for at, want := range map[string]string{`tx.Man‸ager`: `^tx/.* Manager$`, `p:def‸ault`: `^tx/.* DefaultTimeout$`, `"Health‸`: `^context/.* HealthHandler$`} {
		assert.Regexp(t, want, strings.Join(e.locations("textDocument/definition", e.at("new.xml", at)), ","))
	}

	e = start(t, shop(t), nil)
	e.save("store/broken.go", "package store\nvar x int = nope\n")
	e.open("app.xml", "conf/stores.xml")
	assert.Equal(t, []string{"store/store.go:58 SetDiscount"}, e.locations("textDocument/definition", e.at("app.xml", `"dis‸count"`)))
	assert.Equal(t, []string{"store/store.go:27 Open"}, e.locations("textDocument/definition", e.at("conf/stores.xml", `"Op‸en"`)))
	assert.Contains(t, e.hover(e.at("conf/stores.xml", `"fol‸der"`)), "field Folder string")
}

func TestSymbols(t *testing.T) {
	e := start(t, shop(t), nil)
	type symbol struct {
		Name     string
		Children []symbol
	}
	var outline []symbol
	e.open("app.xml")
	e.call("textDocument/documentSymbol", object{"textDocument": e.document("app.xml")}, &outline)
	assert.Equal(t, []symbol{
		{Name: "books"}, {"shop", []symbol{{Name: "example.com/shop/store.Memory"}}}, {Name: "clock"}, {Name: "till"},
		{"profile dev", []symbol{{Name: "devShop"}}},
	}, outline)

	var found []struct {
		Name     string
		Location protocol.Location
	}
	e.call("workspace/symbol", object{"query": "MEM"}, &found)
	require.Len(t, found, 1)
	assert.Equal(t, "conf/stores.xml", e.name(found[0].Location.URI))
	assert.Equal(t, "memory", slice(e.text("conf/stores.xml"), found[0].Location.Range))
}
