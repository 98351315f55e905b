package link

import (
	"go/build"
	"maps"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestOnlyKnownImportPathsReachTheGoCommand(t *testing.T) {
	ws := &workspace{env: goEnv{GOROOT: build.Default.GOROOT}, modules: []module{{Path: "example.com/shop"}}, required: []string{"gopkg.in/yaml.v3"}}
	for _, path := range []string{"net/http", "example.com/shop", "example.com/shop/dao", "gopkg.in/yaml.v3"} {
		assert.True(t, ws.provides(path), path)
	}
	for _, path := range []string{
		"", "all", "std", "cmd", "work", "C", "unsafe", ".", "./dao", "../x", "/etc", "-toolexec=x", "file=a.go", "net/...", "net//http",
		"example.com/shop/...", "example.com/shop@latest", "example.com/shop/a b", "example.com/shopping", "com.example.dao", "other.example/x",
	} {
		assert.False(t, ws.provides(path), path)
	}
}

func TestBridgesReachEveryInternalPackage(t *testing.T) {
	ws := &workspace{modules: []module{{Path: "m", Dir: "/m"}, {Path: "n", Dir: "/n"}}}
	p := &plan{packages: map[string]*plannedPackage{}}
	for _, path := range []string{"m/a", "m/internal", "m/internal/a", "m/x/internal/a", "m/x/internal/a/internal/b", "n/internal/a", "net/http"} {
		p.packages[path] = &plannedPackage{path: path}
	}
	prog := newProgram(ws, p)
	var reached []string
	var visit func(*unit)
	visit = func(u *unit) {
		for _, pkg := range u.packages {
			assert.True(t, mayImport(u.path, pkg.path), "%s imports %s", u.path, pkg.path)
			reached = append(reached, pkg.path)
		}
		for _, bridge := range u.bridges {
			assert.True(t, mayImport(u.path, bridge), "%s imports %s", u.path, bridge)
			visit(prog.units[bridge])
		}
	}
	visit(prog.units[prog.main])
	assert.ElementsMatch(t, slices.Collect(maps.Keys(p.packages)), reached)
	assert.Len(t, prog.units, 4)
}
