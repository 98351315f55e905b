package analysis_test

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/analysis"
	"github.com/beanrun/beanrun/internal/analysis/fixture"
	"github.com/beanrun/beanrun/internal/analysis/link"
	"github.com/beanrun/beanrun/internal/builtin"
	"github.com/beanrun/beanrun/internal/problem/locate"
	"github.com/beanrun/beanrun/internal/rules/catalog"
	"github.com/beanrun/beanrun/internal/view/findings"
	"github.com/beanrun/beanrun/support"
	"github.com/beanrun/beanrun/xmlconfig"
)

func fixtureTypes() *beans.TypeRegistry {
	const path = "github.com/beanrun/beanrun/internal/analysis/fixture."
	types := beans.NewTypeRegistry()
	beans.Register[fixture.Till](types, beans.Constructor(fixture.NewTill, "shop", "drawers", "token"))
	beans.Register[fixture.Clerk](types, beans.Constructor(fixture.NewClerk, "store", "_"))
	for _, register := range []func(*beans.TypeRegistry, ...beans.TypeOption){
		beans.Register[fixture.Store], beans.Register[fixture.Disk], beans.Register[fixture.Memory], beans.Register[fixture.Shop],
		beans.Register[fixture.Tagged], beans.Register[fixture.Sloppy], beans.Register[fixture.Maker],
		beans.Register[fixture.Adder], beans.Register[fixture.Wrapper], beans.Register[fixture.Settings], beans.Register[fixture.Managed],
	} {
		register(types)
	}
	beans.RegisterFunc(types, path+"Open", fixture.Open, "path")
	beans.RegisterConst(types, path+"Limit", fixture.Limit)
	return types
}

func run(t *testing.T, classes catalog.Stack, file string) analysis.Findings {
	run := func(brief bool) analysis.Findings {
		return analysis.Run(t.Context(), analysis.Source{Files: []string{file}, Classes: classes, Brief: brief}.Read()).Findings
	}
	spell := func(findings analysis.Findings) (all []string) {
		for _, f := range findings {
			all = append(all, fmt.Sprint(f.Warning, f.Problem))
		}
		return all
	}
	findings := run(false)
	assert.Equal(t, spell(findings), spell(run(true)), "a brief analysis")
	return findings
}

func annotatedFiles(t *testing.T) []string {
	files, err := filepath.Glob("testdata/*.xml")
	require.NoError(t, err)
	require.NotEmpty(t, files)
	return files
}

// Each line of a file says in a comment which findings it has: their severity and a part of their text.
func TestEachMistakeIsFoundOnce(t *testing.T) {
	comment := regexp.MustCompile(`<!-- (.*) -->`)
	for _, file := range annotatedFiles(t) {
		t.Run(filepath.Base(file), func(t *testing.T) {
			text, err := os.ReadFile(file)
			require.NoError(t, err)
			rest := run(t, builtin.Stack(fixtureTypes()), file)
			for i, line := range strings.Split(string(text), "\n") {
				found := comment.FindStringSubmatch(line)
				if found == nil {
					continue
				}
				for want := range strings.SplitSeq(found[1], " | ") {
					severity, part, _ := strings.Cut(want, ": ")
					at := slices.IndexFunc(rest, func(f analysis.Finding) bool {
						return f.Problem.Pos.Line == i+1 && f.Warning == (severity == "warning") && strings.Contains(f.String(), part)
					})
					if assert.GreaterOrEqual(t, at, 0, "line %d lacks %s", i+1, want) {
						assert.NotContains(t, rest[at].String(), "hunter2")
						rest = slices.Delete(rest, at, at+1)
					}
				}
			}
			for _, f := range rest {
				t.Errorf("unexpected: %s", f)
			}
		})
	}
}

func lines(t *testing.T, found analysis.Findings) string {
	var text strings.Builder
	require.NoError(t, findings.WriteText(&text, found))
	return text.String()
}

func TestReflectAndGoTypesAgree(t *testing.T) {
	request, err := link.Gather(t.Context(), link.Source{Files: []string{"testdata/values.xml"}})
	require.NoError(t, err)
	described, _, err := link.Linker{}.Describe(t.Context(), request)
	require.NoError(t, err)
	for _, file := range annotatedFiles(t) {
		assert.Equal(t, lines(t, run(t, builtin.Stack(fixtureTypes()), file)),
			lines(t, run(t, builtin.Stack((*beans.TypeRegistry)(described)), file)))
	}
}

// A bean that the factory builds has no error, and the failure of any other is among the findings.
func TestTheFactoryAgrees(t *testing.T) {
	for _, file := range []string{"testdata/values.xml", "testdata/making.xml", "testdata/autowiring.xml", "testdata/library.xml"} {
		found := run(t, builtin.Stack(fixtureTypes()), file)
		errs, _ := found.Split()
		factory := support.NewFactory(fixtureTypes())
		require.NoError(t, xmlconfig.NewReader(factory).Read(file))
		if strings.Contains(file, "autowiring") {
			require.NoError(t, factory.RegisterBeanPostProcessors(t.Context()))
		}
		for _, name := range factory.DefinitionNames() {
			if factory.Definition(name).Abstract {
				continue
			}
			_, err := factory.GetBean(name)
			if err == nil {
				assert.False(t, slices.ContainsFunc(errs, func(e *beans.Error) bool { return e.Bean == name }), "%s: %s builds", file, name)
				continue
			}
			failure := locate.Split(err)[0]
			assert.True(t, slices.ContainsFunc(found, func(f analysis.Finding) bool {
				inLoop := strings.Contains(failure.Message, "loop") && strings.Contains(f.Problem.Message, "loop")
				return inLoop || f.Problem.Pos.Line == failure.Pos.Line && f.Problem.Is(failure.Kind)
			}), "not found: %v", err)
		}
		require.NoError(t, factory.Close())
	}
}
