package builtin_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/internal/probe"
)

// The cases hold the logs that Spring 4.3 gave.
func TestAgreesWithSpring(t *testing.T) {
	paths, err := filepath.Glob("testdata/*.txtar")
	require.NoError(t, err)
	require.NotEmpty(t, paths)
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			archive, err := os.ReadFile(path)
			require.NoError(t, err)
			c, err := probe.Parse(archive)
			require.NoError(t, err)
			var why strings.Builder
			got, err := c.Replay(t.Context(), &why)
			require.NoError(t, err)
			want, _ := probe.Recorded(archive)
			assert.Equal(t, want, got, why.String())
		})
	}
}
