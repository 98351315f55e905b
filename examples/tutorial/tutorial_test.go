package tutorial_test

import (
	"errors"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/beanstest"
	appctx "github.com/beanrun/beanrun/context"
	"github.com/beanrun/beanrun/examples/tutorial"
	"github.com/beanrun/beanrun/examples/tutorial/dao"
	"github.com/beanrun/beanrun/internal/view/trace"
)

const (
	root    = "../.." // the tests run there, as the docs' commands do
	sample  = "testdata/applicationContext.xml"
	mistake = "testdata/lessons/7-value-for-ref.xml"
)

func types() *beans.TypeRegistry {
	types := beans.NewTypeRegistry()
	tutorial.RegisterTypes(types)
	return types
}

func golden(file, kind string) string {
	return "testdata/golden/" + strings.TrimSuffix(filepath.Base(file), ".xml") + "." + kind + ".txt"
}

// printed returns what the beans print during run.
func printed(t *testing.T, run func()) string {
	file, err := os.Create(filepath.Join(t.TempDir(), "stdout"))
	require.NoError(t, err)
	stdout := os.Stdout
	os.Stdout = file
	defer func() {
		os.Stdout = stdout
		assert.NoError(t, file.Close())
	}()
	run()
	return read(t, file.Name())
}

func read(t *testing.T, path string) string {
	text, err := os.ReadFile(path)
	require.NoError(t, err)
	return strings.ReplaceAll(string(text), "\r\n", "\n")
}

func TestLessons(t *testing.T) {
	t.Chdir(root)
	lessons, err := filepath.Glob("testdata/lessons/[1-68]-*.xml")
	require.NoError(t, err)
	require.Len(t, lessons, 8)
	for _, file := range append(lessons, sample) {
		t.Run(filepath.Base(file), func(t *testing.T) {
			var steps strings.Builder
			log := printed(t, func() {
				app := beanstest.Load(t, types(), file, beanstest.With(appctx.WithObserver(trace.New(&steps))))
				require.NoError(t, app.Close())
			})
			beanstest.Golden(t, golden(file, "log"), log)
			beanstest.Golden(t, golden(file, "trace"), steps.String())
		})
	}
}

func TestTheSamplesLifecycle(t *testing.T) {
	t.Chdir(root)
	app := beanstest.Load(t, types(), sample, beanstest.GoldenLog(golden(sample, "lifecycle")))
	users, err := beans.GetByType[dao.Users](app)
	require.NoError(t, err)
	assert.IsType(t, new(dao.UserDaoV2), users)
}

func TestValueForRef(t *testing.T) {
	t.Chdir(root)
	var steps strings.Builder
	var err error
	log := printed(t, func() { _, err = appctx.Load(t.Context(), types(), mistake, appctx.WithObserver(trace.New(&steps))) })
	require.ErrorIs(t, err, beans.ErrConversion)
	beanstest.Golden(t, golden(mistake, "log"), log)
	beanstest.Golden(t, golden(mistake, "trace"), steps.String())
	beanstest.Golden(t, golden(mistake, "error"), err.Error()+"\n")
}

// Each file opens a database before it goes wrong, unless it cannot be read at all.
func TestMistakes(t *testing.T) {
	t.Chdir(root)
	kinds := map[string]error{
		"malformed":         beans.ErrBadDefinition,
		"unknown-element":   beans.ErrBadDefinition,
		"unknown-attribute": beans.ErrBadDefinition,
		"several-at-once":   beans.ErrBadDefinition,
		"unknown-class":     beans.ErrNoSuchClass,
		"unknown-property":  beans.ErrNoSuchProperty,
		"unknown-method":    beans.ErrNoSuchMethod,
		"unknown-bean":      beans.ErrNoSuchBean,
		"bad-value":         beans.ErrConversion,
		"wrong-reference":   beans.ErrConversion,
		"missing-argument":  beans.ErrNoConstructor,
		"depends-on-loop":   beans.ErrDependsOnCycle,
		"constructor-loop":  beans.ErrInCreation,
		"bean-error":        beans.ErrBeanFailed,
		"bean-panic":        beans.ErrBeanFailed,
	}
	files, err := filepath.Glob("testdata/mistakes/*.xml")
	require.NoError(t, err)
	require.Len(t, files, len(kinds))
	folderOfFrame := regexp.MustCompile(`\([^(]*/(examples/tutorial/[^:]*):\d+\)`)
	for name, kind := range kinds {
		t.Run(name, func(t *testing.T) {
			file := "testdata/mistakes/" + name + ".xml"
			var err error
			log := printed(t, func() { _, err = appctx.Load(t.Context(), types(), file) })
			require.ErrorIs(t, err, kind)
			beanstest.Golden(t, golden(file, "error"), folderOfFrame.ReplaceAllString(err.Error(), "($1)")+"\n")
			if errors.Is(kind, beans.ErrBadDefinition) {
				assert.Empty(t, log)
			} else {
				assert.Regexp(t, `(?s)^Database: opened "books"\n.*Database: closed "books"\n$`, log)
			}
		})
	}
}

// The tutorial shows a file in the fenced block after a comment that names it.
func TestTheTutorialShowsTheRealFiles(t *testing.T) {
	t.Chdir(root)
	const page = "docs/tutorial.md"
	const fence = "```"
	block := regexp.MustCompile(`(?s)(<!-- (testdata/\S+) -->\n` + fence + `\w*\n).*?` + fence)
	text := read(t, page)
	require.Regexp(t, block, text)
	beanstest.Golden(t, page, block.ReplaceAllStringFunc(text, func(old string) string {
		parts := block.FindStringSubmatch(old)
		return parts[1] + read(t, parts[2]) + fence
	}))
}
