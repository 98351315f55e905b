package cliflags_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/cli/cliflags"
)

func TestParseTakesEveryForm(t *testing.T) {
	var got cliflags.Common
	operands, err := cliflags.Parse(got.Flags(), []string{
		"a.xml", "--profile", "x, y", "--profile=z", "-D", "a=1,2", "-Db=x=y", "-D=c=", "--trace", "--classpath", "conf", "-", "--", "--b.xml",
	})
	require.NoError(t, err)
	assert.Equal(t, []string{"a.xml", "-", "--b.xml"}, operands)
	assert.Equal(t, cliflags.Common{
		Profiles: []string{"x", "y", "z"}, Properties: map[string]string{"a": "1,2", "b": "x=y", "c": ""}, Classpath: []string{"conf"}, Trace: true,
	}, got)

	var again cliflags.Common
	_, err = cliflags.Parse(again.Flags(), got.Args())
	require.NoError(t, err)
	assert.Equal(t, got, again, "Args spells what Parse has read")
}

func TestWrongUsage(t *testing.T) {
	for args, want := range map[string]string{
		"--profil x":     `unknown flag "--profil": did you mean "--profile"?`,
		"--profile":      "--profile needs a value",
		"--profile a,,b": "a name is empty",
		"-D key":         "want key=value",
		"--parallel 0":   "1 or more",
		"--trace=maybe":  "want true or false",
	} {
		var stderr strings.Builder
		_, err := cliflags.Parse(append(new(cliflags.Common).Flags(), new(cliflags.Boot).Flags()...), strings.Fields(args))
		assert.Equal(t, 2, cliflags.Finish(&stderr, "shop run", err), args)
		assert.Contains(t, stderr.String(), want)
		assert.Contains(t, stderr.String(), `Run "shop run --help" for usage.`)
	}
}

func TestFinishPrintsEachFailureSafely(t *testing.T) {
	var stderr strings.Builder
	placed := &beans.Error{Pos: beans.Position{File: "a.xml", Line: 3}, Message: "bad", Hints: []string{"hint"}}
	assert.Equal(t, 1, cliflags.Finish(&stderr, "beanrun run", errors.Join(placed, errors.New("\x1b[2J db://u:hunter2@host"))))
	assert.Equal(t, "a.xml:3: bad\n    hint\nbeanrun: \\x1b[2J db://u:******@host\n", stderr.String())

	stderr.Reset()
	assert.Equal(t, 7, cliflags.Finish(&stderr, "beanrun", cliflags.Status(7)))
	cliflags.Warner(&stderr)(placed)
	assert.Equal(t, "a.xml:3: warning: bad\n    hint\n", stderr.String())
}
