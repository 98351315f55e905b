package analysis_test

import (
	"cmp"
	"context"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/beans"
	appctx "github.com/beanrun/beanrun/context"
	"github.com/beanrun/beanrun/internal/analysis"
	"github.com/beanrun/beanrun/internal/builtin"
	"github.com/beanrun/beanrun/internal/definition"
	"github.com/beanrun/beanrun/internal/probe"
	"github.com/beanrun/beanrun/internal/problem/locate"
	"github.com/beanrun/beanrun/internal/view/findings"
)

const mainFile = "classpath:applicationContext.xml"

// TestConformance compares the findings with what Spring did. BEANRUN_CASES may name a folder of
// freshly recorded cases to take instead.
func TestConformance(t *testing.T) {
	forEachCase(t, func(t *testing.T, c probe.Case, archive []byte) {
		log, isReference := probe.Recorded(archive)
		if !isReference {
			t.Skip("Spring's log is no reference")
		}
		found := checkCase(t, c).Findings
		requireFailuresFound(t, c, log, found)
		requireErrorsAreReal(t, c, found)
	})
}

func forEachCase(t *testing.T, test func(t *testing.T, c probe.Case, archive []byte)) {
	paths, err := filepath.Glob(filepath.Join(cmp.Or(os.Getenv("BEANRUN_CASES"), "../../testdata/conformance/*"), "*.txtar"))
	require.NoError(t, err)
	require.NotEmpty(t, paths)
	for _, path := range paths {
		t.Run(strings.TrimSuffix(filepath.Base(path), ".txtar"), func(t *testing.T) {
			archive, err := os.ReadFile(path)
			require.NoError(t, err)
			c, err := probe.Parse(archive)
			require.NoError(t, err)
			test(t, c, archive)
		})
	}
}

func probeTypes() *beans.TypeRegistry {
	types := beans.NewTypeRegistry()
	probe.Register(types, new(probe.Log))
	return types
}

// checkCase checks the file under the settings that the case's steps make.
func checkCase(t *testing.T, c probe.Case) *analysis.Result {
	types := probeTypes()
	in := analysis.Input{Classes: builtin.Stack(types)}
	options := []appctx.Option{appctx.WithClasspath(c.Files), appctx.WithWarnings(func(*beans.Error) {})}
	var singletons []string
	var outer definition.Names
	for _, step := range c.Steps {
		switch words := strings.Fields(step); words[0] {
		case "profile":
			options = append(options, appctx.WithProfiles(words[1]))
		case "property":
			options = append(options, appctx.WithProperties(map[string]string{words[1]: words[2]}))
		case "forbid-cycles":
			in.NoCycles = true
		case "forbid-overriding":
			options = append(options, appctx.WithoutOverriding())
		case "singleton":
			singletons = append(singletons, words[1])
		case "parent":
			parent, err := appctx.Load(t.Context(), types, "classpath:"+words[1], appctx.WithClasspath(c.Files))
			require.NoError(t, err)
			t.Cleanup(func() { assert.NoError(t, parent.Close()) })
			options, outer = append(options, appctx.WithParent(parent)), parent.Factory()
		}
	}
	app := appctx.New(nil, options...)
	in.Errors = locate.Split(app.Read(mainFile))
	registry := definition.Copy(app.Factory())
	registry.Outer = outer
	for _, name := range singletons {
		ready := func(context.Context) (any, error) { return new(probe.Full), nil }
		require.NoError(t, registry.RegisterDefinition(name, &beans.Definition{Supplier: ready, Type: reflect.TypeFor[*probe.Full]()}))
	}
	in.Sandbox = builtin.NewSandbox(registry, app.Factory().Environment(), app.Factory().Classpath())
	return analysis.Run(t.Context(), in)
}

// requireFailuresFound wants an error of the same kind for a refresh that failed for what is in the
// files. For a later lookup a warning will do, as its outcome may depend on those before it.
func requireFailuresFound(t *testing.T, c probe.Case, log string, found analysis.Findings) {
	var step string
	for line := range strings.Lines(log) {
		mark, rest, _ := strings.Cut(strings.TrimSpace(line), " ")
		if mark == ">" {
			step = rest
		}
		if mark != "!" || !isKnowable(c, step, rest) {
			continue
		}
		dependsOnOrder := strings.HasPrefix(step, "get ") && slices.Contains([]string{"in-creation", "depends-on-cycle", "no-such-scope"}, rest)
		assert.True(t, slices.ContainsFunc(found, func(f analysis.Finding) bool {
			kind := findings.KindName(f.Problem.Kind)
			// Which of the two a tangle fails with depends on the bean that is asked for.
			return kind == rest && !f.Warning || dependsOnOrder && (kind == rest || kind == "in-creation" || kind == "depends-on-cycle")
		}), "%s failed with %s, but the check found:\n%s", step, rest, lines(t, found))
	}
}

// isKnowable is false for a failure that comes from a bean's code, or from what a step asks for.
func isKnowable(c probe.Case, step, kind string) bool {
	text := fileText(c)
	switch kind {
	case "bean-failed", "scope-inactive", "wrong-type", "refused", "rolled-back", "transaction-state":
		return false
	case "in-creation":
		return !strings.Contains(text, "probe.Wrapper") && !fetches(c)
	case "no-such-bean", "not-unique", "abstract", "not-a-factory":
		return step == "refresh"
	default:
		return true
	}
}

// fetches reports whether a bean's own code asks for another, which changes the order of building.
func fetches(c probe.Case) bool { return strings.Contains(fileText(c), `"fetch"`) }

func fileText(c probe.Case) string {
	text, _ := fs.ReadFile(c.Files, "applicationContext.xml") // a case without it fails to load
	return string(text)
}

// requireErrorsAreReal wants no error for a file whose beans all build, each asked for twice.
func requireErrorsAreReal(t *testing.T, c probe.Case, found analysis.Findings) {
	errs, _ := found.Split()
	if fetches(c) {
		errs = slices.DeleteFunc(errs, func(e *beans.Error) bool { return e.Is(beans.ErrInCreation) })
	}
	if len(errs) == 0 {
		return
	}
	c.Steps = slices.DeleteFunc(slices.Clone(c.Steps), func(step string) bool { return step == "close" })
	for _, e := range errs {
		holder := e.Bean
		if _, path, isInner := strings.Cut(holder, "#"); isInner {
			holder, _, _ = strings.Cut(path, ".")
		}
		if holder != "" {
			c.Steps = append(c.Steps, "get "+holder, "get "+holder)
		}
	}
	log, err := c.Replay(t.Context(), io.Discard)
	require.NoError(t, err)
	assert.Contains(t, log, "\n! ", "every bean builds, but the check found:\n%s", lines(t, found))
}
