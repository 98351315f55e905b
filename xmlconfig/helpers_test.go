package xmlconfig_test

import (
	"fmt"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/require"
	"go.uber.org/goleak"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/problem/locate"
	"github.com/beanrun/beanrun/internal/view/deflist"
	"github.com/beanrun/beanrun/support"
	"github.com/beanrun/beanrun/xmlconfig"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// files maps names to contents.
type files map[string]string

func (f files) fs() fstest.MapFS {
	root := fstest.MapFS{}
	for name, text := range f {
		root[name] = &fstest.MapFile{Data: []byte(text)}
	}
	return root
}

// outcome is what came of reading app.xml.
type outcome struct {
	*support.Factory
	reader   *xmlconfig.Reader
	err      error
	warnings []string
}

func readFiles(f files, options ...xmlconfig.Option) *outcome {
	o := &outcome{Factory: support.NewFactory(nil)}
	options = append(options, xmlconfig.WithClasspath(f.fs()), xmlconfig.WithWarnings(func(warning *beans.Error) {
		o.warnings = append(o.warnings, warning.Error())
	}))
	o.reader = xmlconfig.NewReader(o.Factory, options...)
	o.err = o.reader.Read("classpath:app.xml")
	return o
}

func inBeans(body string) string { return "<beans>" + body + "</beans>" }

func read(body string, options ...xmlconfig.Option) *outcome {
	return readFiles(files{"app.xml": inBeans(body)}, options...)
}

// readClean reads a file that has no errors.
func readClean(t *testing.T, body string, options ...xmlconfig.Option) *outcome {
	t.Helper()
	o := read(body, options...)
	require.NoError(t, o.err)
	return o
}

func (o *outcome) errors() (all []string) {
	for _, err := range locate.Split(o.err) {
		all = append(all, err.Error())
	}
	return all
}

// rows returns the table of definitions without its head, positions and padding.
func (o *outcome) rows() (rows []string) {
	var table strings.Builder
	if err := deflist.Table(&table, o.Factory); err != nil {
		return []string{err.Error()}
	}
	lines := strings.Split(strings.TrimSuffix(table.String(), "\n"), "\n")
	from, to := strings.Index(lines[0], "POSITION"), strings.Index(lines[0], "DEFINITION")
	for _, line := range lines[1:] {
		cells := []rune(fmt.Sprintf("%-*s", to, line))
		rows = append(rows, strings.TrimRight(string(cells[:from]), " ")+": "+string(cells[to:]))
	}
	return rows
}

// property returns the value of a definition's property.
func property(t *testing.T, def *beans.Definition, name string) beans.Value {
	t.Helper()
	require.NotNil(t, def)
	for _, p := range def.Properties {
		if p.Name == name {
			return p.Value
		}
	}
	require.Failf(t, "no such property", "%q", name)
	return nil
}

func at(line, column int) beans.Position {
	return beans.Position{File: "app.xml", Line: line, Column: column}
}
