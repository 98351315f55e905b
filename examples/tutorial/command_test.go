package tutorial_test

import (
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// The command links the types by itself, and must give what the library gives.
func TestTheCommand(t *testing.T) {
	if testing.Short() {
		t.Skip("it builds and links programs")
	}
	t.Chdir(root)
	command := filepath.Join(t.TempDir(), "beanrun.exe")
	output, err := exec.Command("go", "build", "-o", command, "./cmd/beanrun").CombinedOutput()
	require.NoError(t, err, "%s", output)
	beanrun := func(t *testing.T, status int, args ...string) (stdout, stderr string) {
		var out, messages strings.Builder
		cmd := exec.Command(command, args...)
		cmd.Stdout, cmd.Stderr = &out, &messages
		err := cmd.Run()
		require.Equal(t, status, cmd.ProcessState.ExitCode(), "%v\n%s", err, &messages)
		return out.String(), messages.String()
	}

	t.Run("boots the sample and exits", func(t *testing.T) {
		stdout, stderr := beanrun(t, 0, "run", "--trace", sample)
		assert.Equal(t, read(t, golden(sample, "log")), stdout)
		assert.Contains(t, stderr, read(t, golden(sample, "trace")))
	})
	t.Run("fails on a mistake", func(t *testing.T) {
		stdout, stderr := beanrun(t, 1, "run", mistake)
		assert.Equal(t, read(t, golden(mistake, "log")), stdout)
		assert.Contains(t, stderr, read(t, golden(mistake, "error")))
	})
	t.Run("generated the tests' registration", func(t *testing.T) {
		beanrun(t, 0, "gen", "--check", "-o", "examples/tutorial/beans_gen.go", sample, "testdata/lessons/*.xml")
	})
}
