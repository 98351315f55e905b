package runner

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/cli/serve"
)

// The scripts of package command run real processes. These tests cover what those cannot time.

func TestCommandLine(t *testing.T) {
	file := filepath.Join(t.TempDir(), "app.xml")
	require.NoError(t, os.WriteFile(file, []byte(`<beans><bean class="a.Missing"/></beans>`), 0o600))
	tests := []struct {
		args, defaults []string
		status         int
		stderr         string
	}{
		{nil, nil, 2, "name a command"},
		{[]string{"run"}, nil, 2, "name at least one bean file"},
		{[]string{"run", "--include", "x", file}, nil, 2, `unknown flag "--include"`},
		{[]string{"run", "-o", "x", file}, nil, 2, "no other command takes it"},
		{[]string{"run", "--stop-timeout", "10", file}, nil, 2, "want a duration"},
		{[]string{"run", "--start-timeout=-1s", file}, nil, 2, "above zero"},
		{[]string{"run", "--log", "xml", file}, nil, 2, "want text or json"},
		{[]string{"run", "--log", "json", file}, nil, 1, `"level":"ERROR"`},
		{[]string{"run"}, []string{file}, 1, `unknown class "a.Missing"`},
		{[]string{"run", "other.xml"}, []string{file}, 1, "other.xml"},
		{[]string{"run"}, []string{"--classpath=nowhere", file}, 1, "no such folder"},
		{[]string{"run", "--classpath", filepath.Dir(file)}, []string{"--classpath=nowhere", "classpath:app.xml"}, 1, `unknown class "a.Missing"`},
	}
	for _, test := range tests {
		var stdout, stderr strings.Builder
		p := process{types: beans.NewTypeRegistry(), defaults: test.defaults, stdout: &stdout, Process: serve.Process{Name: "shop", Stderr: &stderr}}
		assert.Equal(t, test.status, p.main(test.args), test.args)
		assert.Contains(t, stderr.String(), test.stderr)
		assert.Empty(t, stdout.String())
	}
}
