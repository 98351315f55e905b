package probe_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/internal/probe"
)

func TestConformance(t *testing.T) {
	for _, group := range []string{"core", "files", "random", "proxies"} {
		t.Run(group, func(t *testing.T) { replayFolder(t, filepath.Join("../../testdata/conformance", group), t.Fail) })
	}
}

// TestExtraCases replays freshly recorded cases, of which Spring may have failed to finish some.
func TestExtraCases(t *testing.T) {
	folder := os.Getenv("BEANRUN_CASES")
	if folder == "" {
		t.Skip("BEANRUN_CASES names no folder of recorded cases")
	}
	replayFolder(t, folder, func() {})
}

func replayFolder(t *testing.T, folder string, onUnrecorded func()) {
	paths, err := filepath.Glob(filepath.Join(folder, "*.txtar"))
	require.NoError(t, err)
	require.NotEmpty(t, paths, "no cases in %s", folder)
	for _, path := range paths {
		t.Run(strings.TrimSuffix(filepath.Base(path), ".txtar"), func(t *testing.T) {
			archive, err := os.ReadFile(path)
			require.NoError(t, err)
			want, isReference := probe.Recorded(archive)
			if !isReference {
				onUnrecorded()
				t.Skip("Spring's log is no reference")
			}
			c, err := probe.Parse(archive)
			require.NoError(t, err)

			var why strings.Builder
			got, err := c.Replay(t.Context(), &why)
			require.NoError(t, err)
			assert.Equal(t, want, got, why.String())
		})
	}
}
