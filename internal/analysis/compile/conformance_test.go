package compile_test

import (
	"cmp"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/beans"
	appctx "github.com/beanrun/beanrun/context"
	"github.com/beanrun/beanrun/internal/analysis"
	"github.com/beanrun/beanrun/internal/analysis/compile"
	"github.com/beanrun/beanrun/internal/analysis/proxygen"
	"github.com/beanrun/beanrun/internal/builtin"
	"github.com/beanrun/beanrun/internal/probe"
	"github.com/beanrun/beanrun/internal/problem/locate"
	"github.com/beanrun/beanrun/internal/rules/catalog"
	"github.com/beanrun/beanrun/internal/rules/match"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

// TestConformance compiles each case that is not refused, and compares its log with Spring's.
// BEANRUN_CASES may name a folder of freshly recorded cases to take instead.
func TestConformance(t *testing.T) {
	paths, err := filepath.Glob(filepath.Join(cmp.Or(os.Getenv("BEANRUN_CASES"), "../../../testdata/conformance/*"), "*.txtar"))
	require.NoError(t, err)
	b := newBatch()
	classes, bind := probeClasses(b)
	var plays strings.Builder
	wants, counts := map[string]string{}, map[string]int{}
	for _, path := range paths {
		archive, err := os.ReadFile(path)
		require.NoError(t, err)
		c, err := probe.Parse(archive)
		require.NoError(t, err)
		want, isReference := probe.Recorded(archive)
		if !isReference {
			continue
		}
		result := analysis.Run(t.Context(), analysis.Source{
			Files: []string{"classpath:applicationContext.xml"}, Classpath: []fs.FS{c.Files}, Environment: c.Environment(),
			Classes: classes, Context: reflect.TypeFor[*appctx.Context](), KeepValues: true,
		}.Read())
		newApp, err := b.add(compile.Input{Result: result, Classes: classes, Profiles: c.Environment().ActiveProfiles(), LinksContext: true, WriteProxy: writeProxy})
		if err != nil {
			counts[whyRefused(t, result, err)]++
			continue
		}
		outcome := "give Spring's log"
		if played := len(c.CompiledSteps()); played < len(c.Steps) {
			outcome, want = "give a part of it", want[:regexp.MustCompile("(?m)^> ").FindAllStringIndex(want, -1)[played][0]]
		}
		counts[outcome]++
		wants[path] = want
		fmt.Fprintf(&plays, "logs[%q] = play(%q, func(o ...compiled.Option) (*compiled.Container, error) {\n"+
			"app, err := %s(context.Background(), o...)\nif err != nil { return nil, err }\nreturn app.Container, nil\n})\n", path, archive, newApp)
	}
	for _, path := range []string{"context", "encoding/json", "os", module + "/compiled", module + "/beans", module + "/internal/probe", module + "/internal/rules/catalog",
		module + "/internal/rules/typedesc", module + "/aop"} {
		b.Import(path, filepath.Base(path))
	}
	var logs map[string]string
	b.run(t, fmt.Sprintf(conformanceMain, &plays, bind), nil, &logs)
	for path, want := range wants {
		assert.Equal(t, want, logs[path], path)
	}
	summary := fmt.Sprintf("%d give Spring's log, %d give it up to a step that needs a container, %d are refused, and %d have a mistake",
		counts["give Spring's log"], counts["give a part of it"], counts["are refused"], counts["have a mistake"])
	if t.Log(summary); os.Getenv("BEANRUN_CASES") == "" {
		page, err := os.ReadFile("../../../docs/compile.md")
		require.NoError(t, err)
		assert.True(t, strings.Contains(strings.Join(strings.Fields(string(page)), " "), summary), "docs/compile.md must say: %s", summary)
	}
}

// whyRefused also checks that each refusal has its place and its cure.
func whyRefused(t *testing.T, result *analysis.Result, err error) string {
	if mistakes, _ := result.Findings.Split(); mistakes != nil {
		return "have a mistake"
	}
	for _, refusal := range locate.Split(err) {
		assert.NotZero(t, refusal.Pos.Line, "%v", refusal)
		assert.NotEmpty(t, refusal.Hints, "%v", refusal)
		if os.Getenv("BEANRUN_KEEP") != "" {
			t.Log(refusal.Message)
		}
	}
	return "are refused"
}

const conformanceMain = `
func main() {
	logs := map[string]string{}
	%s
	json.NewEncoder(os.Stdout).Encode(logs)
}

func play(archive string, start func(...compiled.Option) (*compiled.Container, error)) string {
	c, _ := probe.Parse([]byte(archive))
	log, types := new(probe.Log), beans.NewTypeRegistry()
	probe.Register(types, log)
	bind(catalog.Stack{(*catalog.Catalog)(types)})
	return c.ReplayCompiled(context.Background(), log, start)
}

func proxyOf[T, P any](core aop.Proxy) P {
	types := beans.NewTypeRegistry()
	jobs.RegisterTypes(types)
	return catalog.Stack{(*catalog.Catalog)(types)}.Proxy(typedesc.For[T](), nil).New(core).(P)
}

func constructor(s catalog.Stack, class string, i int) any {
	found, _ := s.Class(class)
	return found.Constructors[i].Value.Interface()
}

func function(s catalog.Stack, owner, name string) any {
	found, _ := s.Funcs(owner, name)
	return found[0].Value.Interface()
}

%s`

// probeClasses gives the probes' constructors names for compiled code to call. They are closures over
// a log, so each is a variable of the batch, which the returned function sets for every case.
func probeClasses(b *batch) (_ catalog.Stack, bind string) {
	types := beans.NewTypeRegistry()
	probe.Register(types, new(probe.Log))
	b.Import(module+"/internal/probe/jobs", "jobs")
	b.Import("database/sql", "sql")
	var variables, assignments strings.Builder
	declare := func(fn *catalog.Func, get string) {
		fn.Decl = &typedesc.Decl{PkgPath: module + "/" + folder, Name: b.Declare("newProbe")}
		fmt.Fprintf(&variables, "var %s %s\n", fn.Decl.Name, fn.Value.Type())
		fmt.Fprintf(&assignments, "%s = %s.(%s)\n", fn.Decl.Name, get, fn.Value.Type())
	}
	classes := builtin.Stack(types)
	for _, class := range (*catalog.Catalog)(types).Classes() {
		for i, fn := range class.Constructors {
			declare(fn, fmt.Sprintf("constructor(s, %q, %d)", class.Path(), i))
		}
	}
	for _, name := range []string{"make", "makeFrom"} {
		funcs, _ := classes.Funcs("probe.Node", name)
		declare(funcs[0], fmt.Sprintf("function(s, %q, %q)", "probe.Node", name))
	}
	return classes, strings.ReplaceAll(variables.String()+"\nfunc bind(s catalog.Stack) {\n"+assignments.String()+"}\n", "interface {}", "any")
}

// writeProxy names the proxies that package jobs has already.
func writeProxy(class *catalog.Proxy) proxygen.Proxy {
	var methods []string
	for _, m := range class.Type.Methods() {
		methods = append(methods, match.Spell(&m))
	}
	return proxygen.Proxy{Constructor: fmt.Sprintf("proxyOf[%s, interface{%s}]", class.Target, strings.Join(methods, "; "))}
}
