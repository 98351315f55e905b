package annotation_test

import (
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/builtin/annotation"
	"github.com/beanrun/beanrun/internal/problem/locate"
	"github.com/beanrun/beanrun/internal/rules/catalog"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
	"github.com/beanrun/beanrun/internal/source/placeholder"
)

// renamed presents a type as one of another package.
type renamed struct {
	typedesc.Type
	path string
}

func (r renamed) PkgPath() string { path, _ := catalog.Split(r.path); return path }
func (r renamed) Name() string    { _, name := catalog.Split(r.path); return name }

func shopClasses() catalog.Stack {
	classes := new(catalog.Catalog)
	add := func(path string, t typedesc.Type, mark *catalog.Component) {
		classes.AddClass(&catalog.Class{Type: renamed{t, "example.com/" + path}, Component: mark})
	}
	plain := typedesc.For[struct{}]()
	add("shop/web.URLRouter", plain, &catalog.Component{})
	add("shop/dao.Users", plain, &catalog.Component{})
	add("shop/dao/memory.Books", plain, &catalog.Component{Name: "fakeBooks", Profile: "dev"})
	add("shop/dao/memory.Orders", plain, &catalog.Component{Profile: "!dev"})
	add("shop/dao.PipeImpl", typedesc.For[io.PipeReader](), nil)
	add("shop/dao.KindImpl", typedesc.For[int](), nil)
	add("shop/model.Book", plain, nil)
	add("shopping/dao.Carts", plain, &catalog.Component{})
	classes.AddClass(&catalog.Class{Type: typedesc.For[io.Closer]()})
	return catalog.Stack{classes}
}

func TestUnder(t *testing.T) {
	const path = "example.com/shop/dao/memory"
	for base, want := range map[string]bool{
		path: true, "example.com/shop": true, "example.com/shop/": true, "example.com/shop/...": true, "example.com": true,
		"example.com/*/dao": true, "example.com/**/memory": true, "example.com/sho": false, "shop/dao": false,
		"com.example": true, "com.example.*": true, "com.acme.dao": true, "dao": true, "com.acme.shop.*": true, "com.acme.*.dao": true,
		"com.acme": false, "com.acme.*": false, "com.acme.web": false, "org.springframework.dao": false, "": false, "{a,dao}": false,
	} {
		assert.Equal(t, want, annotation.Under(base, path, true), base)
	}
	assert.True(t, annotation.Under("example.com/shop", path, false))
	assert.False(t, annotation.Under("com.example.dao", path, false), "another module's packages do not match by ending")
}

func scanOf(bases string, include, exclude []string) annotation.Scan {
	return annotation.Scan{BasePackages: strings.Fields(bases), UseDefaultFilters: include == nil, IncludeFilters: include, ExcludeFilters: exclude}
}

func TestComponents(t *testing.T) {
	for _, c := range []struct {
		bases            string
		include, exclude []string
		want             string
	}{
		{bases: "example.com/shop", want: "users fakeBooks URLRouter"},
		{bases: "example.com/shop/web example.com/shop", want: "URLRouter users fakeBooks"},
		{bases: "com.acme.shop.dao", want: "users fakeBooks"},
		{bases: "com.example.*.dao", want: "users fakeBooks carts"},
		{bases: "example.com/shop/model", want: ""},
		{bases: "example.com/shop", exclude: []string{"regex:.*/memory\\..*", "regex:Router"}, want: "users URLRouter"},
		{bases: "com.acme.shop", include: []string{`regex:com\.acme\.shop\.dao\..*Impl`}, want: "pipeImpl"},
		{bases: "example.com/shop", include: []string{"assignable:io.Closer", "annotation:Component"}, want: "pipeImpl users fakeBooks URLRouter"},
		{bases: "example.com/shop", include: []string{"regex:.*"}, exclude: []string{"annotation:org.springframework.stereotype.Component"}, want: "pipeImpl book"},
	} {
		components, err := scanOf(c.bases, c.include, c.exclude).Components(shopClasses(), []string{"dev"}, beans.Position{})
		require.NoError(t, err, c)
		var names []string
		for _, component := range components {
			names = append(names, component.Name)
		}
		assert.Equal(t, c.want, strings.Join(names, " "), c)
	}
}

func TestScanMistakes(t *testing.T) {
	pos := beans.Position{File: "app.xml", Line: 3}
	for _, c := range []struct {
		bases, filter string
		kind          error
		want          string
	}{
		{"example.com/shop/wbe", "", beans.ErrNoSuchClass, "holds no registered type\n    did you mean \"example.com/shop/web\"?"},
		{"com.acme.dao", "", beans.ErrNoSuchClass, "ambiguous: it matches example.com/shop/dao, example.com/shopping/dao"},
		{"", "", beans.ErrBadDefinition, "there is no base package"},
		{"a[b]", "", beans.ErrBadDefinition, "neither an import path nor a dotted name"},
		{strings.Repeat("a.", 1000), "", beans.ErrLimit, "limit"},
		{"example.com", "aspectj:*..*Dao", beans.ErrBadDefinition, `the filter type "aspectj" is not supported`},
		{"example.com", "annotation:org.springframework.stereotype.Controller", beans.ErrBadDefinition, "has no Go twin"},
		{"example.com", "regex:(", beans.ErrBadDefinition, "the regex filter is not valid"},
		{"example.com", "assignable:io.Closr", beans.ErrNoSuchClass, `did you mean "io.Closer"?`},
	} {
		_, err := scanOf(c.bases, nil, strings.Fields(c.filter)).Components(shopClasses(), nil, pos)
		require.Len(t, locate.Split(err), 1, c.want)
		assert.ErrorIs(t, err, c.kind, c.want)
		assert.ErrorContains(t, err, "app.xml:3: component-scan: ")
		assert.ErrorContains(t, err, c.want)
	}
}

func TestScanOf(t *testing.T) {
	list := func(text string) beans.List { return beans.List{Items: []beans.Value{beans.Text{Value: text}}} }
	def := &beans.Definition{Class: annotation.ScannerClass}
	def.SetProperty("basePackages", list("${packages}"))
	def.SetProperty("useDefaultFilters", beans.Text{Value: "false"})
	def.SetProperty("includeFilters", list("assignable:io.Closer"))
	def.SetProperty("excludeFilters", list("regex:a,b"))
	def.SetProperty("lazy", beans.Text{Value: "true"})
	env := beans.Environment{Properties: map[string]string{"packages": "a/b, c.d"}}

	scan, err := annotation.ScanOf(def, placeholder.From(env).Resolve)
	require.NoError(t, err)
	assert.Equal(t, annotation.Scan{
		BasePackages: []string{"a/b", "c.d"}, IncludeFilters: []string{"assignable:io.Closer"}, ExcludeFilters: []string{"regex:a,b"}, Lazy: true,
	}, scan)
	assert.Equal(t, []string{"io.Closer"}, scan.Classes())

	delete(env.Properties, "packages")
	_, err = annotation.ScanOf(def, placeholder.From(env).Resolve)
	assert.ErrorIs(t, err, beans.ErrPlaceholder)
}
