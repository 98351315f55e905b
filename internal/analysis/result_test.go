package analysis_test

import (
	"fmt"
	"io/fs"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/analysis"
	"github.com/beanrun/beanrun/internal/builtin"
)

type Pool struct{ Size int }

func NewPool(size int, password string) *Pool { return &Pool{size + len(password)} }

func (*Pool) Open()            {}
func (*Pool) Close() error     { return nil }
func (*Pool) Grow(...int)      {}
func (*Pool) Describe() string { return "" }

type Server struct {
	Pool     *Pool
	Timeouts []time.Duration
	Limits   map[string]*int
	Extra    any
	Fresh    func() (*Pool, error)
	Name     func() string
	Region   string `value:"${region:eu}"`
}

func analyse(t *testing.T, keepValues bool, body string) *analysis.Result {
	types := beans.NewTypeRegistry()
	beans.Register[Pool](types, beans.Named("Pool"), beans.Constructor(NewPool, "size", "password"))
	beans.Register[Server](types, beans.Named("Server"))
	text := `<beans xmlns:go="urn:beanrun:go" xmlns:p="http://www.springframework.org/schema/p" xmlns:c="http://www.springframework.org/schema/c"
		xmlns:context="http://www.springframework.org/schema/context">` + body + `</beans>`
	result := analysis.Run(t.Context(), analysis.Source{
		Files: []string{"app.xml"}, Classpath: []fs.FS{fstest.MapFS{"app.xml": {Data: []byte(text)}}}, Classes: builtin.Stack(types),
		Environment: beans.Environment{Properties: map[string]string{"size": "4", "class": "Pool"}}, KeepValues: keepValues,
	}.Read())
	errs, _ := result.Findings.Split()
	require.Empty(t, errs)
	return result
}

// spell writes a value as "what it is:the type that takes it".
func spell(v *analysis.Value) string {
	var parts []string
	for i, item := range v.Items {
		if parts = append(parts, spell(item)); v.Keys != nil {
			parts[i] = spell(v.Keys[i]) + "=" + parts[i]
		}
	}
	text := "{" + strings.Join(parts, " ") + "}"
	switch {
	case v.Need != nil:
		text = "@" + v.Need.Bean.Name
	case v.Kind == analysis.SettingValue:
		text = v.Text
	case v.Secret:
		text = "secret"
	case v.Constant != nil:
		text = fmt.Sprint(v.Constant)
	}
	return fmt.Sprint(text, ":", v.To)
}

func spellAll(b *analysis.Bean) (all []string) {
	for _, v := range b.Values() {
		all = append(all, spell(v))
	}
	return all
}

func TestResultHasEachPart(t *testing.T) {
	result := analyse(t, false, `
		<bean id="server" class="Server" p:timeouts="1s, 2m" autowire="byType">
			<property name="limits"><map><entry key="a" value="0x10"/></map></property>
			<property name="extra"><value type="long">#{6 * 7}</value></property>
			<property name="fresh" ref="db"/>
			<property name="name"><go:method bean="pool" name="describe"/></property>
		</bean>
		<bean id="pool" name="db" class="Pool" c:password="hunter2" c:size="3" init-method="open" destroy-method="close">
			<go:call method="grow"><value>1</value><value>2</value></go:call>
		</bean>`)
	assert.Empty(t, result.Unknowns())
	server, pool := result.Bean("server"), result.Bean("db")

	assert.Equal(t, analysis.CallNew, server.Maker.Kind)
	assert.ElementsMatch(t, []string{
		"{1s:time.Duration 2m0s:time.Duration}:[]time.Duration",
		"{a:string={16:int}:*int}:map[string]*int",
		"{42:int64}:interface {}",
		"{@pool:*analysis_test.Pool}:func() (*analysis_test.Pool, error)",
		"{@pool:<nil>}:func() string",
		"@pool:*analysis_test.Pool",
	}, spellAll(server))
	var needs []string
	for _, need := range server.Needs {
		needs = append(needs, fmt.Sprint(need.Member, " line ", need.Pos.Line, need.Autowired, need.Deferred))
	}
	assert.Equal(t, []string{"pool line 3 true false", "fresh line 6 false true", "name line 7 false false"}, needs)

	assert.Equal(t, analysis.CallFunc, pool.Maker.Kind)
	assert.Equal(t, []string{"3:int", "secret:string", "1:int", "2:int"}, spellAll(pool))
	assert.Equal(t, "Open", pool.Init[0].Name)
	assert.Equal(t, "Close", pool.Destroy[0].Name)
}

func TestKeptValuesAreSettings(t *testing.T) {
	const body = `<context:property-placeholder/><context:annotation-config/>
		<bean id="pool" class="${class}" c:size="${size}" c:password="${db.pass:}"/>
		<bean id="server" class="Server"/>`
	kept, resolved := analyse(t, true, body), analyse(t, false, body)
	assert.Equal(t, []string{"${size}:int", "${db.pass:}:string"}, spellAll(kept.Bean("pool")))
	assert.Equal(t, []string{"${region:eu}:string"}, spellAll(kept.Bean("server")))
	assert.Empty(t, kept.Unknowns())
	assert.Equal(t, []string{"4:int", "secret:string"}, spellAll(resolved.Bean("pool")))
	assert.Equal(t, []string{"eu:string"}, spellAll(resolved.Bean("server")))
}

func TestOrderOfTooManyInstancesIsUnknown(t *testing.T) {
	body := `<bean id="p0" class="Server" scope="prototype"/>`
	for i := 1; i < 40; i++ {
		body += fmt.Sprintf(`<bean id="p%d" class="Server" scope="prototype">
			<property name="extra"><list><ref bean="p%d"/><ref bean="p%[2]d"/></list></property></bean>`, i, i-1)
	}
	result := analyse(t, false, body)
	assert.Empty(t, result.Order().Unknown)
	assert.Len(t, result.Order(result.Bean("p39")).Unknown, 1)
}
