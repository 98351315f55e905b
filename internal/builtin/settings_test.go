package builtin_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/beans"
	appctx "github.com/beanrun/beanrun/context"
)

// loadWith is load with more files, given as names and contents in turn.
func loadWith(t *testing.T, body string, more []string, options ...appctx.Option) (*appctx.Context, error) {
	t.Helper()
	root := files(body, "")
	for i := 0; i < len(more); i += 2 {
		root[more[i]] = &fstest.MapFile{Data: []byte(more[i+1])}
	}
	types := testTypes()
	beans.Register[tagged](types, beans.Named("Tagged"))
	app, err := appctx.Load(t.Context(), types, "app.xml", append(options, appctx.WithClasspath(root))...)
	if err == nil {
		t.Cleanup(func() { require.NoError(t, app.Close()) })
	}
	return app, err
}

func bootWith(t *testing.T, body string, more ...string) *appctx.Context {
	t.Helper()
	app, err := loadWith(t, body, more)
	require.NoError(t, err)
	return app
}

type tagged struct {
	Password string `value:"${db.password}"`
	Hosts    []string
}

func TestFormatsMixAndLaterFilesWin(t *testing.T) {
	t.Setenv("T_E", "variable")
	app := bootWith(t, `<context:property-placeholder location="a.yaml,b.toml,.env,c.JSON"/>
<bean id="b" class="Box" p:text="${t.a} ${t.b} ${t.c-x} ${t.d} ${t.e} ${t.f}"/>
<util:properties id="map" location="b.toml"/>`,
		"a.yaml", "t: {a: yaml, b: yaml, c-x: yaml}", "b.toml", "t.b = 'toml'", ".env", "T_C_X=env\nT_D=env\nT_E=env\nT_F=${t.a}", "c.JSON", `{"t.d": "json"}`)
	assert.Equal(t, "yaml toml env json variable yaml", get[*box](t, app, "b").Text)
	assert.Equal(t, map[string]string{"t.b": "toml"}, get[map[string]string](t, app, "map"))
}

func TestOverrideFromYAML(t *testing.T) {
	const body = `<context:property-override location="o.yaml"/><bean id="a" class="Tagged"/><bean id="b" class="Tagged"/>`
	app := bootWith(t, body, "o.yaml", "a:\n  hosts: [x, y]\nb:\n  hosts: ['x,y', z]")
	assert.Equal(t, []string{"x", "y"}, get[*tagged](t, app, "a").Hosts)
	assert.Equal(t, []string{"x,y", "z"}, get[*tagged](t, app, "b").Hosts)

	_, err := loadWith(t, body, []string{"o.yaml", "a:\n  hostz: x"})
	assert.ErrorContains(t, err, "o.yaml:2")
}

var awkwardSecrets = []string{
	"a#{1+1}b", "a#{b", "a${x}b", "${db.password}", `\${x}`, `it's "so"`, "') + T(test).Refuse() + ('", "{x}", "a#", "a$", `a\`, "}", "007", "1.10", "%{x}", "é#{'",
}

func TestSecretsStayText(t *testing.T) {
	const later = `<context:property-placeholder location="later.properties" order="2"/>
<bean class="@.PropertyPlaceholderConfigurer" p:location="later.properties" p:placeholderPrefix="%{" p:order="3"/>`
	uses := [][2]string{ // S stands for the secret
		{"${db.password}", "S"}, {"${url} ${url}", "u:S@h u:S@h"}, {"${none:${db.password}}", "S"}, {"${db.${kind}}", "S"},
		{"#${db.password}{1}", "#S{1}"}, {"$${db.password}{x}", "$S{x}"}, {"${db.password}${x}", "Slater"}, {"${db.password}${db.password}", "SS"},
		{"#{1+1}${db.password}#{ {1,2}[0] }", "2S1"}, {"#{${db.password}}", "S"}, {`#{&quot;${db.password}&quot;}`, "S"},
		{"#{'it''s ${url}'.substring(5)}", "u:S@h"}, {"#{${token.ttl} * 2}s", "10s"},
	}
	body := `<context:annotation-config/><bean id="tagged" class="Tagged"/><util:list id="uses">`
	for _, use := range uses {
		body += "<value>" + use[0] + "</value>"
	}
	body += "</util:list>" + later
	const first = `<context:property-placeholder ignore-unresolvable="true" order="1" `
	t.Setenv("TOKEN_TTL", "5")
	for source, configurer := range map[string]string{
		"variable": first + `location="app.properties"/>`,
		".env":     first + `location="app.properties,.env"/>`,
		"mount":    first + `location="app.properties,configtree:mount"/>`,
		"by map":   first + `location="app.properties" properties-ref="m"/><util:properties id="m" location=".env"/>`,
	} {
		t.Run(source, func(t *testing.T) {
			for _, secret := range awkwardSecrets {
				if source == "variable" {
					t.Setenv("DB_PASSWORD", secret)
				}
				app := bootWith(t, configurer+body, "app.properties", "url=u:${db.password}@h\nkind=password", "later.properties", "x=later",
					".env", `DB_PASSWORD="`+strings.NewReplacer(`\`, `\\`, `"`, `\"`).Replace(secret)+`"`, "mount/db/password", secret+"\n")
				for i, got := range get[[]any](t, app, "uses") {
					assert.Equal(t, strings.ReplaceAll(uses[i][1], "S", secret), got, "%s with %s", uses[i][0], secret)
				}
				assert.Equal(t, secret, get[*tagged](t, app, "tagged").Password)
			}
		})
	}
}

func TestAVariableThatASecretsKeyPointsToStaysText(t *testing.T) {
	t.Setenv("TEST_PG", "a#{1+1}${b}")
	t.Setenv("JWT_SIGNING_KEY", "#{1}")
	t.Setenv("TEST_HOST", "${b}")
	app := bootWith(t, placeholders+`<util:list id="uses"><value>${db.password}</value><value>${other.password}</value>
<value>${jwt.signing.key}</value><value>${token.url}</value><value>${db.password} ${TEST_HOST}</value></util:list>`,
		"app.properties", "db.password=${TEST_PG}\nother.password=${none:${pg}}\npg=${TEST_PG}\ntoken.url=${TEST_HOST}/token\nb=host")
	assert.Equal(t, []any{"a#{1+1}${b}", "a#{1+1}${b}", "#{1}", "host/token", "a#{1+1}${b} host"}, get[[]any](t, app, "uses"))
}

func TestSecretsStayTextWithoutAPlaceholderConfigurer(t *testing.T) {
	for _, secret := range awkwardSecrets {
		t.Setenv("DB_PASSWORD", secret)
		t.Setenv("TEST_URL", "u:${db.password}")
		app := bootWith(t, `<context:annotation-config/><bean id="tagged" class="Tagged"/>
<context:property-override location="configtree:mount/"/><bean id="b" class="Box" p:any="#{environment['test.url']}"/>`, "mount/b.text", secret)
		assert.Equal(t, secret, get[*tagged](t, app, "tagged").Password)
		assert.Equal(t, &box{Text: secret, Any: "u:" + secret}, get[*box](t, app, "b"))
		url, _ := beans.Environment{}.Property("test.url")
		assert.Equal(t, "u:"+secret, url)
	}
}

func TestMountedValuesAreMasked(t *testing.T) {
	for _, secret := range []string{"hunter2", "hunter2#{x}"} {
		_, err := loadWith(t, `<context:property-placeholder location="configtree:m"/><bean class="Box" p:size="${login}"/>`, []string{"m/login", secret})
		require.ErrorIs(t, err, beans.ErrConversion)
		assert.NotContains(t, err.Error(), "hunter2")
	}
}

func TestMountLocations(t *testing.T) {
	folder := t.TempDir()
	require.NoError(t, os.WriteFile(filepath.Join(folder, "a"), []byte("1"), 0o600))
	app := bootWith(t, `<context:property-placeholder location="configtree:none/,configtree:`+folder+`" ignore-resource-not-found="true"/>
<bean id="b" class="Box" p:size="${a}"/>`)
	assert.Equal(t, 1, get[*box](t, app, "b").Size)

	for location, want := range map[string]string{"none/": "cannot find", "app.xml": "not a folder", "m/*/": "does not name one folder"} {
		_, err := loadWith(t, `<context:property-placeholder location="configtree:`+location+`"/>`, nil)
		require.ErrorIs(t, err, beans.ErrNoSuchResource)
		assert.ErrorContains(t, err, want)
	}
}

func TestMixedEncodingWarns(t *testing.T) {
	for _, body := range []string{placeholders, `<util:properties id="m" location="app.properties"/>`} {
		var warnings []*beans.Error
		boot(t, body, "a=ë\n# \xe9", appctx.WithWarnings(func(w *beans.Error) { warnings = append(warnings, w) }))
		require.Len(t, warnings, 1)
		assert.Equal(t, "app.properties:2", warnings[0].Pos.String())
	}
}

func TestCheckWarnsOfMixedEncoding(t *testing.T) {
	warnings, err := appctx.Check(testTypes(), "app.xml", appctx.WithClasspath(files(placeholders, "a=ë\n# \xe9")))
	require.NoError(t, err)
	require.Len(t, warnings, 1)
	assert.Equal(t, "app.properties:2", warnings[0].Pos.String())
}

func TestEnvironmentPlaceholderWithoutAValue(t *testing.T) {
	for key, body := range map[string]string{
		"spring.profiles.active": "", "spring.profiles.default": "", "url": `<bean class="Box" p:text="#{environment['url']}"/>`,
	} {
		_, err := load(t, body, "", appctx.WithProperties(map[string]string{key: "${test.stage}"}))
		assert.ErrorContains(t, err, "${test.stage} has no value", key)
	}
}
