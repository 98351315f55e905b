package compile_test

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/tools/txtar"

	appctx "github.com/beanrun/beanrun/context"
	"github.com/beanrun/beanrun/internal/analysis"
	"github.com/beanrun/beanrun/internal/analysis/compile"
	"github.com/beanrun/beanrun/internal/analysis/gotypes"
	"github.com/beanrun/beanrun/internal/analysis/link"
	"github.com/beanrun/beanrun/internal/analysis/proxygen"
	"github.com/beanrun/beanrun/internal/rules/catalog"
)

const specimens = module + "/internal/analysis/compile/testdata/specimen"

// beanFile wraps some beans. In them, "@" stands for the package of the specimens.
func beanFile(content string) []byte {
	return []byte(`<beans xmlns:context="http://www.springframework.org/schema/context" xmlns:util="http://www.springframework.org/schema/util" ` +
		`xmlns:aop="http://www.springframework.org/schema/aop" xmlns:p="http://www.springframework.org/schema/p" xmlns:go="urn:beanrun:go">` + "\n" +
		strings.NewReplacer(`"@`, `"`+specimens, "T(@", "T("+specimens).Replace(content) + "\n</beans>\n")
}

// trial is a bean file, and what has come of it.
type trial struct {
	name, content string
	result        *analysis.Result
	refusal       error
	logs          [3]string // interpreted, compiled, and compiled with a parallel start
}

// compare compiles the trials into one program, which plays each both ways.
func compare(t *testing.T, trials []*trial) {
	dir := t.TempDir()
	var files []string
	for i, trial := range trials {
		files = append(files, filepath.Join(dir, strconv.Itoa(i)+".xml"))
		require.NoError(t, os.WriteFile(files[i], beanFile(trial.content), 0o600))
	}
	request, _ := link.Gather(t.Context(), link.Source{Files: files}) // the analysis tells of their mistakes
	classes, problems, err := link.Linker{}.Describe(t.Context(), request)
	require.NoError(t, err)
	registration, _, err := link.Linker{}.Generate(t.Context(), request, filepath.Join("batch", "types.go"), "main")
	require.NoError(t, err)

	b, described := newBatch(), link.Types{Classes: classes, Problems: problems}
	for _, declared := range regexp.MustCompile(`(?m)^(?:type|func|var) (\w+)`).FindAllSubmatch(registration, -1) {
		b.Declare(string(declared[1]))
	}
	proxies, written := proxygen.New(b), map[*catalog.Proxy]proxygen.Proxy{}
	writeProxy := func(class *catalog.Proxy) proxygen.Proxy {
		if _, ok := written[class]; !ok {
			written[class] = proxies.Add(gotypes.TypeOf(class.Target))
		}
		return written[class]
	}
	var plays strings.Builder
	for i, trial := range trials {
		trial.result = described.Analyse(t.Context(), analysis.Source{Files: files[i : i+1], Context: reflect.TypeFor[*appctx.Context](), KeepValues: true})
		var newApp string
		if newApp, trial.refusal = b.add(compile.Input{Result: trial.result, Classes: described.Stack(), Shorten: filepath.Base, WriteProxy: writeProxy}); trial.refusal != nil {
			continue
		}
		fmt.Fprintf(&plays, "logs[%d] = play(%q, func(o ...compiled.Option) (*compiled.Container, error) {\n"+
			"app, err := %s(context.Background(), o...)\nif err != nil { return nil, err }\nreturn app.Container, nil\n}", i, filepath.Base(files[i]), newApp)
		for _, bean := range trial.result.Beans {
			if !strings.ContainsAny(bean.Name, "#.") && bean.Name != "app" {
				fmt.Fprintf(&plays, ", %q", bean.Name)
			}
		}
		plays.WriteString(")\n")
	}
	for _, path := range []string{"context", "encoding/json", "os", module + "/compiled", module + "/beans", specimens} {
		b.Import(path, filepath.Base(path))
	}
	b.Import(compile.ContextPackage, "appctx")
	t.Setenv("BEAN_FILES", dir) // not in the source, which the go command can then find in its cache
	var logs map[int][3]string
	b.run(t, fmt.Sprintf(differentialMain, &plays)+proxies.Source(), map[string][]byte{"types.go": registration}, &logs)
	for i, trial := range trials {
		trial.logs = logs[i]
		assert.Equal(t, trial.logs[0], trial.logs[1], "%s:\n%s", trial.name, trial.content)
		// What a post-processor, a provider's cycle or autowiring does may depend on the order.
		if !strings.Contains(trial.logs[0], "! ") && !strings.Contains(trial.content, "Tracer") && !strings.Contains(trial.content, `"fetch"`) && !hidesCandidate.MatchString(trial.content) {
			assert.Equal(t, unordered(trial.logs[0]), unordered(trial.logs[2]), "%s, in parallel:\n%s", trial.name, trial.content)
		}
	}
}

var (
	serialNumber   = regexp.MustCompile(`#\d+`)
	hidesCandidate = regexp.MustCompile(`(value|makes)="Disk"`)
)

// unordered leaves of a log what a parallel start must keep.
func unordered(log string) string {
	return strings.Join(slices.Sorted(strings.SplitSeq(serialNumber.ReplaceAllString(log, ""), "\n")), "\n")
}

const differentialMain = `
func main() {
	logs := map[int][3]string{}
	%s
	json.NewEncoder(os.Stdout).Encode(logs)
}

func play(file string, start func(...compiled.Option) (*compiled.Container, error), names ...string) (logs [3]string) {
	ctx, types, quiet := context.Background(), beans.NewTypeRegistry(), func(*beans.Error) {}
	properties := map[string]string{"given": "7", "list": "a, b", "formula": "#{2 * 3}", "nothing": ""}
	RegisterTypes(types)
	logs[0] = specimen.Play(ctx, func() (specimen.App, error) {
		c, err := appctx.Load(ctx, types, os.Getenv("BEAN_FILES")+"/"+file, appctx.WithProperties(properties), appctx.WithWarnings(quiet), appctx.WithStopTimeout(specimen.StopTimeout))
		if err != nil {
			return specimen.App{}, err
		}
		return specimen.App{
			Get:    func(ctx context.Context, name string) (any, error) { return c.In(ctx).GetBean(name) },
			Health: func(ctx context.Context) any { return c.Health(ctx) }, Publish: c.Publish, BeginRequest: c.BeginRequest, Close: c.Close,
		}, nil
	}, names...)
	for i, parallel := range []int{1, 4} {
		logs[1+i] = specimen.Play(ctx, func() (specimen.App, error) {
			c, err := start(compiled.WithProperties(properties), compiled.WithWarnings(quiet), compiled.WithStopTimeout(specimen.StopTimeout), compiled.WithParallel(parallel))
			if err != nil {
				return specimen.App{}, err
			}
			return specimen.App{
				Get: c.GetBean, Health: func(ctx context.Context) any { return c.Health(ctx) }, Publish: c.Publish, BeginRequest: c.BeginRequest, Close: c.Close,
			}, nil
		}, names...)
	}
	return logs
}
`

// TestRandomGraphs takes other graphs if BEANRUN_SEED is set.
func TestRandomGraphs(t *testing.T) {
	first, err := strconv.ParseUint(cmp.Or(os.Getenv("BEANRUN_SEED"), "0"), 10, 64)
	require.NoError(t, err)
	trials := make([]*trial, 400)
	for i := range trials {
		trials[i] = &trial{name: fmt.Sprint("seed ", first+uint64(i)), content: randomGraph(first + uint64(i))}
	}
	compare(t, trials)
	compiled, failed := 0, 0
	for _, trial := range trials {
		if trial.refusal != nil {
			whyRefused(t, trial.result, trial.refusal)
		} else if compiled++; strings.Contains(trial.logs[0], "told to fail") {
			failed++
		}
	}
	t.Logf("%d graphs are compiled, and in %d of them something fails", compiled, failed)
	assert.Greater(t, compiled, 250)
	assert.Greater(t, failed, 60)
}

func TestFeatures(t *testing.T) {
	archive, err := txtar.ParseFile("testdata/features.txtar")
	require.NoError(t, err)
	var trials []*trial
	for _, file := range archive.Files {
		trials = append(trials, &trial{name: file.Name, content: string(file.Data)})
	}
	// Beside a post-processor, which could replace any bean, other code is written, and more is refused.
	var processed []*trial
	for _, plain := range trials {
		if strings.HasPrefix(plain.name, "a malformed setting") || plain.name == "a plain object" {
			continue // compiled, one fails before even the post-processor is built, and the other's type has no name
		}
		processed = append(processed, &trial{name: plain.name + ", post-processed", content: plain.content + `<bean id="tracer" class="@.Tracer"/>`})
	}
	compare(t, slices.Concat(trials, processed))
	for _, trial := range processed {
		if trial.refusal != nil {
			whyRefused(t, trial.result, trial.refusal)
		}
	}
	for _, trial := range trials {
		if reason, refused := strings.CutPrefix(trial.name, "refused: "); refused {
			assert.ErrorContains(t, trial.refusal, reason)
			continue
		}
		assert.NoError(t, trial.refusal, trial.name)
		fails := regexp.MustCompile("fail|through nil|missing|malformed").MatchString(trial.name)
		assert.Equal(t, fails, strings.Contains(trial.logs[0], "! start") || strings.Contains(trial.logs[0], "! get"), "%s:\n%s", trial.name, trial.logs[0])
	}
}
