package catalog_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/rules/catalog"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

// declared is a type of which only the name matters.
type declared struct {
	typedesc.Type
	pkg, name string
}

func (d declared) PkgPath() string { return d.pkg }
func (d declared) Name() string    { return d.name }

func class(path string, names ...string) *catalog.Class {
	pkg, name := catalog.Split(path)
	return &catalog.Class{Type: declared{pkg: pkg, name: name}, Names: names}
}

func sample() catalog.Stack {
	user, builtIn := new(catalog.Catalog), new(catalog.Catalog)
	foreign := class("net/http.Server")
	foreign.ExactName = true
	for _, c := range []*catalog.Class{
		class("example.com/shop/dao.Users"), class("example.com/admin/dao.Users"), class("example.com/shop/dao.Books"),
		class("example.com/shop/util.List", "old.dao.Books", "java.util.Stack"), foreign,
	} {
		user.AddClass(c)
	}
	builtIn.AddClass(class("builtin.Stack", "java.util.Stack"))
	user.AddFunc("example.com/shop/dao", &catalog.Func{Name: "Open"}, catalog.Symbol{})
	user.AddSymbol("example.com/shop/dao", "MaxSize", catalog.Symbol{Get: func() any { return 7 }})
	return catalog.Stack{user, builtIn}
}

func TestAClassIsFound(t *testing.T) {
	for name, want := range map[string]string{
		"net/http.Server":            "net/http.Server",
		"example.com/shop/dao.Users": "example.com/shop/dao.Users",
		"dao.Books":                  "example.com/shop/dao.Books",
		"com.example.dao.Books":      "example.com/shop/dao.Books",
		"com.acme.admin.dao.Users":   "example.com/admin/dao.Users",
		"old.dao.Books":              "example.com/shop/util.List",
		"java.util.Stack":            "example.com/shop/util.List",
	} {
		found, err := sample().Class(name)
		require.NoError(t, err, name)
		assert.Equal(t, want, found.Path())
	}
}

func TestAClassIsNotFound(t *testing.T) {
	for name, want := range map[string]string{
		"com.example.dao.Users":         "it matches example.com/admin/dao.Users and example.com/shop/dao.Users",
		"Books":                         "unknown class",
		"":                              "unknown class",
		"com.example.mydao.Books":       "unknown class",
		"other.com/shop/dao.Books":      "unknown class",
		"http.Server":                   "unknown class",
		"java.util.List":                "a Java class",
		"javax.util.List":               "a Java class",
		"jakarta.util.List":             "a Java class",
		"org.springframework.dao.Books": "a Java class",
	} {
		_, err := sample().Class(name)
		assert.ErrorIs(t, err, fault.ErrNoSuchClass, name)
		assert.ErrorContains(t, err, want)
	}
}

func TestMembersAreFoundByPackageOrByClass(t *testing.T) {
	for _, owner := range []string{"example.com/shop/dao", "com.example.dao.Books"} {
		funcs, err := sample().Funcs(owner, "open")
		require.NoError(t, err)
		assert.Equal(t, "Open", funcs[0].Name)
		symbol, err := sample().Symbol(owner, "MAX_SIZE")
		require.NoError(t, err)
		assert.Equal(t, 7, symbol.Get())
		_, err = sample().Funcs(owner, "MaxSize")
		require.ErrorContains(t, err, "is not a function")
	}
	_, err := sample().Funcs("net/http.Server", "Open")
	require.ErrorIs(t, err, fault.ErrNoSuchMethod)
	_, err = sample().Funcs("example.com/nowhere", "Open")
	assert.ErrorIs(t, err, fault.ErrNoSuchClass)
}

func TestSplit(t *testing.T) {
	for qualified, want := range map[string][2]string{
		"net/http.Server":       {"net/http", "Server"},
		"gopkg.in/yaml.v3.Node": {"gopkg.in/yaml.v3", "Node"},
		"example.com/shop":      {"", "example.com/shop"},
		"a.Box[net/url.URL]":    {"a", "Box[net/url.URL]"},
		"Plain":                 {"", "Plain"},
	} {
		owner, name := catalog.Split(qualified)
		assert.Equal(t, want, [2]string{owner, name})
	}
}

func TestMatchName(t *testing.T) {
	goNames := []string{"UserID", "URL", "Url", "Élan"}
	for name, want := range map[string]string{"userId": "UserID", "URL": "URL", "url": "Url", "uRl": "", "élan": "Élan", "user": "", "": ""} {
		assert.Equal(t, want, catalog.MatchName(name, goNames), name)
	}
}
