package compile_test

import (
	"encoding/json"
	"fmt"
	"go/token"
	"go/types"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/internal/analysis/compile"
)

const (
	module = "github.com/beanrun/beanrun"
	// folder is where a batch seems to be. It exists only in the go command's overlay.
	folder = "internal/analysis/compile/batch"
)

// batch is one program with many compiled applications in it. It is their proxygen.File.
type batch struct {
	taken   map[string]bool
	imports map[string]string
	body    strings.Builder
	apps    int
}

func newBatch() *batch { return &batch{taken: map[string]bool{}, imports: map[string]string{}} }

func (b *batch) Import(path, name string) string {
	if path == module+"/"+folder {
		return ""
	}
	if b.imports[path] == "" {
		b.imports[path] = b.Declare(name)
	}
	return b.imports[path]
}

func (b *batch) Sees(object types.Object) bool {
	pkg := object.Pkg()
	return pkg == nil || pkg.Path() == module+"/"+folder || token.IsExported(object.Name()) && !strings.HasPrefix(pkg.Path(), module+"/internal/builtin")
}

// Declare lets each application have its App, which add then renames.
func (b *batch) Declare(wanted string) string {
	name := wanted
	for n := 2; b.taken[name]; n++ {
		name = fmt.Sprint(wanted, "_", b.apps, "_", n)
	}
	b.taken[name] = name != "App" && name != "NewApp"
	return name
}

var appName = regexp.MustCompile(`\b(New)?App\b`)

// add compiles an application, and returns the name of its NewApp.
func (b *batch) add(in compile.Input) (string, error) {
	b.apps++
	text, err := compile.Source(b, in)
	suffix := strconv.Itoa(b.apps)
	b.body.WriteString(appName.ReplaceAllString(text, "${0}"+suffix))
	return "NewApp" + suffix, err
}

// run builds the batch with a main function, and decodes the JSON that this prints.
func (b *batch) run(t *testing.T, main string, more map[string][]byte, results any) {
	text := b.body.String() + main
	var imports strings.Builder
	for _, path := range slices.Sorted(maps.Keys(b.imports)) {
		if regexp.MustCompile(`[^.\w"/]` + b.imports[path] + `\.[A-Z]`).MatchString(text) {
			fmt.Fprintf(&imports, "%s %q\n", b.imports[path], path)
		}
	}
	files := map[string][]byte{"main.go": []byte("package main\n\nimport (\n" + imports.String() + ")\n\n" + text)}
	maps.Copy(files, more)
	root, err := filepath.Abs("../../..")
	require.NoError(t, err)
	dir, replace := t.TempDir(), map[string]string{}
	if kept := os.Getenv("BEANRUN_KEEP"); kept != "" {
		dir = kept
	}
	for name, text := range files {
		replace[filepath.Join(root, folder, name)] = filepath.Join(dir, name)
		require.NoError(t, os.WriteFile(filepath.Join(dir, name), text, 0o600))
	}
	overlay, err := json.Marshal(map[string]any{"Replace": replace})
	require.NoError(t, err)
	require.NoError(t, os.WriteFile(filepath.Join(dir, "overlay.json"), overlay, 0o600))
	var stderr strings.Builder
	cmd := exec.CommandContext(t.Context(), "go", "run", "-gcflags=-N -l", "-overlay", filepath.Join(dir, "overlay.json"), "./"+folder)
	cmd.Dir, cmd.Stderr = root, &stderr
	out, err := cmd.Output()
	require.NoError(t, err, "%s", &stderr)
	require.NoError(t, json.Unmarshal(out, results))
}
