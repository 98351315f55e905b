package xmlconfig_test

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/support"
	"github.com/beanrun/beanrun/xmlconfig"
)

func imports(locations ...string) (elements string) {
	for _, location := range locations {
		elements += `<import resource="` + location + `"/>`
	}
	return elements
}

func named(name string) string { return `<bean id="` + name + `" class="A"/>` }

func TestImportsAreReadInPlace(t *testing.T) {
	tree := files{
		"app.xml":         inBeans(named("first") + imports("conf/${stage}.xml", "classpath*:mod/**/*.xml", "none-*.xml") + named("last")),
		"conf/dev.xml":    inBeans(imports("/near.xml") + named("dev")),
		"conf/near.xml":   inBeans(named("near")),
		"mod/b.xml":       inBeans(named("b")),
		"mod/a.xml":       inBeans(named("a")),
		"mod/deep/c.xml":  inBeans(named("c")),
		"mod/ignored.txt": "",
	}
	o := readFiles(tree, xmlconfig.WithEnvironment(beans.Environment{Properties: map[string]string{"stage": "dev"}}))
	require.NoError(t, o.err)
	assert.Equal(t, []string{"first", "near", "dev", "a", "b", "c", "last"}, o.DefinitionNames())
	assert.Equal(t, []string{"app.xml", "conf/dev.xml", "conf/near.xml", "mod/a.xml", "mod/b.xml", "mod/deep/c.xml"}, o.reader.Files())
	assert.Equal(t, "conf/near.xml:1:8", o.Definition("near").Pos.String())

	assert.Equal(t, []string{"first", "last"}, readFiles(tree, xmlconfig.WithoutImports()).DefinitionNames())
}

func TestFaultyImports(t *testing.T) {
	for _, c := range []struct {
		location string
		kind     error
		want     string
	}{
		{"absent.xml", beans.ErrNoSuchResource, `app.xml:1:8: cannot find the file "absent.xml"`},
		{"https://host.invalid/a.xml", beans.ErrNoSuchResource, "app.xml:1:8: the URL"},
		{"${no.such.key}.xml", beans.ErrPlaceholder, "no.such.key"},
		{"loop.xml", beans.ErrBadDefinition, "loop.xml:1:8: import loop: app.xml -> loop.xml -> app.xml"},
		{"broken.xml", beans.ErrBadDefinition, "broken.xml:1:1: malformed XML"},
	} {
		o := readFiles(files{"app.xml": inBeans(imports(c.location) + named("a")), "loop.xml": inBeans(imports("./app.xml")), "broken.xml": "<beans>"})
		require.ErrorIs(t, o.err, c.kind)
		require.ErrorContains(t, o.err, c.want)
		assert.Len(t, o.errors(), 1)
		assert.Equal(t, []string{"a"}, o.DefinitionNames())
	}
}

func TestAFileImportedTwiceGivesOneWarning(t *testing.T) {
	o := readFiles(files{
		"app.xml":    inBeans(imports("shared.xml") + "\n" + imports("shared.xml")),
		"shared.xml": inBeans(named("a") + `<bean class="B"/>` + imports("below.xml")),
		"below.xml":  inBeans(named("b")),
	})
	require.NoError(t, o.err)
	assert.Equal(t, []string{"a", "B#0", "b", "B#1"}, o.DefinitionNames())
	assert.Equal(t, []string{"app.xml:2:1: shared.xml is imported twice, so its beans are defined again\n    first imported at app.xml:1:8"}, o.warnings)
}

// chain returns app.xml and so many levels below it, each imported so many times by the one above.
func chain(levels, times int) files {
	tree := files{"app.xml": inBeans(imports("1.xml")), fmt.Sprint(levels, ".xml"): inBeans(named("a"))}
	for i := 1; i < levels; i++ {
		tree[fmt.Sprint(i, ".xml")] = inBeans(strings.Repeat(imports(fmt.Sprint(i+1, ".xml")), times))
	}
	return tree
}

func TestImportLimits(t *testing.T) {
	require.NoError(t, readFiles(chain(64, 1)).err)
	for _, tree := range []files{chain(65, 1), chain(50, 2)} {
		o := readFiles(tree)
		require.ErrorIs(t, o.err, beans.ErrLimit)
		require.ErrorContains(t, o.err, "limit")
		assert.Len(t, o.errors(), 1)
	}
}

func TestAPatternGivenToReadThatMatchesNothingIsAnError(t *testing.T) {
	for _, location := range []string{"conf/*.xlm", "classpath:none-*.xml", "classpath*:none.xml", "file:none-?.xml"} {
		err := readClean(t, imports(location)).reader.Read(location)
		require.ErrorIs(t, err, beans.ErrNoSuchResource)
		require.EqualError(t, err, `no file matches "`+location+`"`)
	}
}

func TestOverridingMayBeForbidden(t *testing.T) {
	tree := files{"a.xml": inBeans(named("a")), "b.xml": inBeans("\n" + named("a"))}
	err := xmlconfig.NewReader(support.NewFactory(nil, support.WithoutOverriding()), xmlconfig.WithClasspath(tree.fs())).Read("a.xml", "b.xml")
	require.ErrorIs(t, err, beans.ErrBadDefinition)
	assert.ErrorContains(t, err, "b.xml:2:1: ")
}

func TestTheDefaultClasspath(t *testing.T) {
	dir := t.TempDir()
	require.NoError(t, os.CopyFS(dir, files{
		"my conf/app.xml":  inBeans(imports("classpath:both.xml", "classpath:outer.xml", "../up.xml", filepath.Join(dir, "absolute.xml"))),
		"my conf/both.xml": inBeans(named("near")),
		"both.xml":         inBeans(named("far")),
		"outer.xml":        inBeans(named("outer")),
		"up.xml":           inBeans(named("up")),
		"absolute.xml":     inBeans(named("absolute")),
	}.fs()))
	t.Chdir(dir)
	factory := support.NewFactory(nil)
	reader := xmlconfig.NewReader(factory)
	require.NoError(t, reader.Read("file:my conf/app.xml"))
	assert.Equal(t, []string{"near", "outer", "up", "absolute"}, factory.DefinitionNames())
	assert.Equal(t, filepath.Join("my conf", "both.xml"), factory.Definition("near").Pos.File)
	require.Len(t, reader.Classpath(), 2)
	_, err := fs.Stat(reader.Classpath()[0], "app.xml")
	assert.NoError(t, err)
}

func TestProfiles(t *testing.T) {
	body := `<beans profile="default">` + named("default") + `</beans>` + named("always") +
		`<beans profile="dev">` + named("dev") + `<beans profile="!eu">` + named("devAbroad") + `</beans></beans>`
	for want, option := range map[string]xmlconfig.Option{
		"default always":               xmlconfig.WithEnvironment(beans.Environment{}),
		"always dev":                   xmlconfig.WithEnvironment(beans.Environment{Profiles: []string{"dev", "eu"}}),
		"always dev devAbroad":         xmlconfig.WithEnvironment(beans.Environment{Properties: map[string]string{"spring.profiles.active": "dev"}}),
		"default always dev devAbroad": xmlconfig.WithAllProfiles(),
	} {
		assert.Equal(t, strings.Fields(want), readClean(t, body, option).DefinitionNames())
	}
}

func TestAnInactiveProfileIsOnlyChecked(t *testing.T) {
	o := readFiles(files{"app.xml": `<beans profile="other" xmlns:tx="urn:tx">` + imports("absent.xml") + `<tx:advice id="x"/>
<alias name="a" alias="b"/><context:annotation-config/>
<bean id="a" klass="A"><property name="p"/></bean></beans>`})
	assert.Empty(t, o.DefinitionNames())
	assert.Empty(t, o.AliasTargets())
	require.Len(t, o.errors(), 1)
	assert.Contains(t, o.errors()[0], `unknown attribute "klass"`)
	require.Len(t, o.warnings, 1)
	assert.Contains(t, o.warnings[0], "has no value")
}
