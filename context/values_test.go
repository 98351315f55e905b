package appctx_test

import (
	"log/slog"
	"net"
	"net/netip"
	"net/url"
	"regexp"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
)

func TestTextBecomesTheTargetsType(t *testing.T) {
	for attribute, want := range map[string]Knobs{
		`p:text=" as it is "`:                 {Text: " as it is "},
		`p:flag="Yes"`:                        {Flag: true},
		`p:int="010"`:                         {Int: 10},
		`p:int=" -0x1F "`:                     {Int: -31},
		`p:small="-128"`:                      {Small: -128},
		`p:port="65535"`:                      {Port: 65535},
		`p:letter="é"`:                        {Letter: 'é'},
		`p:ratio="1.5f"`:                      {Ratio: 1.5},
		`p:wave="1+2i"`:                       {Wave: 1 + 2i},
		`p:colour="red"`:                      {Colour: "red"},
		`p:mode="0o644"`:                      {Mode: 0o644},
		`p:maybeInt="0"`:                      {MaybeInt: new(0)},
		`p:maybeInt=""`:                       {},
		`p:maybeStr=""`:                       {MaybeStr: new("")},
		`p:wait="1h30m"`:                      {Wait: 90 * time.Minute},
		`p:when="2024-02-29"`:                 {When: time.Date(2024, 2, 29, 0, 0, 0, 0, time.UTC)},
		`p:when="2024-02-29T10:00:00.5Z"`:     {When: time.Date(2024, 2, 29, 10, 0, 0, 5e8, time.UTC)},
		`p:zone="UTC"`:                        {Zone: time.UTC},
		`p:url="https://example.com/a"`:       {URL: url.URL{Scheme: "https", Host: "example.com", Path: "/a"}},
		`p:link="/a?b=c"`:                     {Link: &url.URL{Path: "/a", RawQuery: "b=c"}},
		`p:bytes="a,b"`:                       {Bytes: []byte("a,b")},
		`p:ip="192.0.2.1"`:                    {IP: net.ParseIP("192.0.2.1")},
		`p:addr="192.0.2.1:80"`:               {Addr: netip.MustParseAddrPort("192.0.2.1:80")},
		`p:level="warn"`:                      {Level: slog.LevelWarn},
		`p:pattern="a+"`:                      {Pattern: regexp.MustCompile("a+")},
		`p:spot="1/2" p:spotPtr="3/4"`:        {Spot: Spot{1, 2}, SpotPtr: &Spot{3, 4}},
		`p:spots="1/2, 3/4"`:                  {Spots: []Spot{{1, 2}, {3, 4}}},
		`p:any="7"`:                           {Any: "7"},
		`p:words="a, b ,c"`:                   {Words: []string{"a", "b", "c"}},
		`p:words=""`:                          {Words: []string{}},
		`p:waits="1s,2s"`:                     {Waits: []time.Duration{time.Second, 2 * time.Second}},
		`p:pair="1,2"`:                        {Pair: [2]int{1, 2}},
		`p:members="a,b,a"`:                   {Members: map[string]struct{}{"a": {}, "b": {}}},
		`p:limits="a=1&#10;b=2"`:              {Limits: map[string]int{"a": 1, "b": 2}},
		`p:text="#{6 * 7}" p:port="#{6*7}"`:   {Text: "42", Port: 42},
		`p:maybeInt="#{2}" p:waits="#{'1s'}"`: {MaybeInt: new(2), Waits: []time.Duration{time.Second}},
	} {
		t.Run(attribute, func(t *testing.T) {
			assert.Equal(t, want, bootOne[Knobs](t, `<bean id="it" class="Knobs" `+attribute+`/>`))
		})
	}
}

func TestValuesBecomeTheTargetsType(t *testing.T) {
	const others = `<bean id="en" class="English" p:name="Ann"/><alias name="en" alias="ann"/><bean id="fr" class="French"/>
		<util:list id="numbers"><value>1</value><value>2</value></util:list>
		<bean id="five" class="java.lang.Integer" c:_0="5"/><bean id="none" class="Kiosk" factory-method="nothing"/>`
	ann := &English{Name: "Ann"}
	for _, c := range []struct {
		property, value string
		want            Knobs
	}{
		{"any", `<value type="java.lang.Integer">7</value>`, Knobs{Any: 7}},
		{"any", `<value type="long">7</value>`, Knobs{Any: int64(7)}},
		{"any", `<value type="time.Duration">7s</value>`, Knobs{Any: 7 * time.Second}},
		{"any", `<value type="java.lang.String[]">a,b</value>`, Knobs{Any: []string{"a", "b"}}},
		{"any", `<value type="log/slog.Level">error</value>`, Knobs{Any: slog.LevelError}},
		{"any", `<list value-type="int"><value>1</value><null/><list/></list>`, Knobs{Any: []any{1, nil, []any{}}}},
		{"any", `<map><entry key="a" value="1"/></map>`, Knobs{Any: map[string]any{"a": "1"}}},
		{"any", `<map key-type="int"><entry key="1" value="a"/></map>`, Knobs{Any: map[any]any{1: "a"}}},
		{"any", `<props><prop key="a">1</prop></props>`, Knobs{Any: map[string]string{"a": "1"}}},
		{"any", `<ref bean="none"/>`, Knobs{}},
		{"handler", `<ref bean="none"/>`, Knobs{}},
		{"handler", `<bean class="net/http.HandlerFunc"/>`, Knobs{}},
		{"text", `<null/>`, Knobs{}},
		{"text", `<idref bean="en"/>`, Knobs{Text: "en"}},
		{"port", `<ref bean="five"/>`, Knobs{Port: 5}},
		{"english", `<ref bean="en"/>`, Knobs{English: *ann}},
		{"words", `<set><value>b</value><value>a</value><value>b</value></set>`, Knobs{Words: []string{"b", "a"}}},
		{"words", `<list><value>a,b</value></list>`, Knobs{Words: []string{"a,b"}}},
		{"bytes", `<list><value>1</value><value>0xff</value></list>`, Knobs{Bytes: []byte{1, 255}}},
		{"pair", `<array><value>1</value></array>`, Knobs{Pair: [2]int{1, 0}}},
		{"pair", `<ref bean="numbers"/>`, Knobs{Pair: [2]int{1, 2}}},
		{"grid", `<list><ref bean="numbers"/><value>3,4</value><list/></list>`, Knobs{Grid: [][]int{{1, 2}, {3, 4}, {}}}},
		{"members", `<set><value>a</value></set>`, Knobs{Members: map[string]struct{}{"a": {}}}},
		{"switches", `<ref bean="numbers"/>`, Knobs{Switches: map[int]bool{1: true, 2: true}}},
		{"switches", `<map><entry key="1" value="off"/></map>`, Knobs{Switches: map[int]bool{1: false}}},
		{"limits", `<props><prop key="a"> 1 </prop></props>`, Knobs{Limits: map[string]int{"a": 1}}},
		{"routes", `<map><entry key="red" value="a,b"/></map>`, Knobs{Routes: map[Colour][]string{"red": {"a", "b"}}}},
		{"labels", `<bean class="Labels"/>`, Knobs{Labels: Labels{}}},
		{"labels", `<bean class="java.util.Properties" c:_0="a=b"/>`, Knobs{Labels: Labels{"a": "b"}}},
		{"greeters", `<ref bean="en"/>`, Knobs{Greeters: []Greeter{ann}}},
		{"greeters", `<set><ref bean="en"/><ref bean="fr"/><ref bean="ann"/></set>`, Knobs{Greeters: []Greeter{ann, &French{}}}},
		{"blanks", `<set><bean class="Blank"/><bean class="Blank"/></set>`, Knobs{Blanks: []*Blank{{}, {}}}},
		{"any", `<set><bean class="Labels"/><bean class="Labels"/></set>`, Knobs{Any: []any{Labels{}, Labels{}}}},
	} {
		t.Run(c.property+" "+c.value, func(t *testing.T) {
			bean := `<bean id="it" class="Knobs"><property name="` + c.property + `">` + c.value + `</property></bean>`
			assert.Equal(t, c.want, bootOne[Knobs](t, bean+others))
		})
	}
}

func TestPropertiesAreFound(t *testing.T) {
	for properties, want := range map[string]Crate{
		`<property name="userId" value="x"/>`:      {UserID: "x"},
		`<property name="both" value="x"/>`:        {Log: []string{"both x"}},
		`<property name="case" value="x"/>`:        {Case: "x"},
		`<property name="CASE" value="x"/>`:        {CASE: "x"},
		`<property name="tags" value="a,b"/>`:      {Log: []string{"a", "b"}},
		`<property name="fluent" value="3"/>`:      {Log: []string{"3"}},
		`<property name="checked" value="x"/>`:     {Log: []string{"checked x"}},
		`<property name="mark" value="x"/>`:        {Stamp: Stamp{"x"}},
		`<property name="wax" value="x"/>`:         {Seal: &Seal{"x"}},
		`<property name="inner.mark" value="x"/>`:  {Inner: Stamp{"x"}},
		`<property name="hidden.mark" value="x"/>`: {private: &Stamp{"x"}},
		`<property name="table[a.b]" value="1"/>`:  {Table: map[string]int{"a.b": 1}},
		`<property name="table['k']" value="1"/>`:  {Table: map[string]int{"k": 1}},
		`<property name="log[1]" value="x"/>`:      {Log: []string{"", "x"}},

		`<property name="items[0]"><null/></property><property name="items[0].mark" value="x"/>`:            {Items: []Stamp{{"x"}}},
		`<property name="next"><bean class="Crate"/></property><property name="next.both" value="x"/>`:      {Next: &Crate{Log: []string{"both x"}}},
		`<property name="hidden.mark" value="x"/><property name="snapshot.hidden.mark" value="y"/>`:         {private: &Stamp{"y"}},
		`<go:call method="put"><value>k</value><value>v</value></go:call><property name="both" value="x"/>`: {Log: []string{"both x", "k=v"}},
		`<go:call method="Put"><value>#{1 + 1}</value><value>two</value></go:call>`:                         {Log: []string{"2=two"}},
		`<go:call method="SetTags"><value>a</value><value>b</value></go:call><go:call method="SetTags"/>`:   {Log: []string{"a", "b"}},
		`<go:call method="SetTags"><list><value>a</value><value>b</value></list></go:call>`:                 {Log: []string{"a", "b"}},
	} {
		t.Run(properties, func(t *testing.T) {
			assert.Equal(t, want, bootOne[Crate](t, `<bean id="it" class="Crate">`+properties+`</bean>`))
		})
	}
}

func TestPrototypesShareNoMutableValue(t *testing.T) {
	app, _ := mustBoot(t, `<bean id="it" class="Knobs" scope="prototype" p:words="a" p:maybeInt="1" p:bytes="b" p:limits="c=1"/>`)
	for range 3 {
		knobs := mustGet[*Knobs](t, app, "it")
		assert.Equal(t, &Knobs{Words: []string{"a"}, MaybeInt: new(1), Bytes: []byte("b"), Limits: map[string]int{"c": 1}}, knobs)
		knobs.Words[0], *knobs.MaybeInt, knobs.Bytes[0], knobs.Limits["c"] = "", 0, 0, 0
	}
}
