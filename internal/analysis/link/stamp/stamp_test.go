package stamp_test

import (
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/internal/analysis/link/stamp"
)

// write gives every file the same time, as some copying tools do.
func write(t *testing.T, dir, name, text string) {
	t.Helper()
	path := filepath.Join(dir, name)
	require.NoError(t, os.MkdirAll(filepath.Dir(path), 0o700))
	require.NoError(t, os.WriteFile(path, []byte(text), 0o600))
	require.NoError(t, os.Chtimes(path, time.Time{}, time.Unix(1e9, 0)))
}

func TestWhatAStampNotices(t *testing.T) {
	tests := []struct {
		name       string
		stamp      stamp.Stamp
		file, text string
		noticed    bool
	}{
		{"an edit of the same size and time", stamp.Stamp{Kind: stamp.Package}, "a.go", "two", true},
		{"a new source file", stamp.Stamp{Kind: stamp.Package}, "b.c", "", true},
		{"a test", stamp.Stamp{Kind: stamp.Package}, "a_test.go", "x", false},
		{"a bean file", stamp.Stamp{Kind: stamp.Package}, "app.xml", "x", false},
		{"a file that was absent", stamp.Stamp{Kind: stamp.File, Path: "go.work"}, "go.work", "", true},
		{"a vendored file's size", stamp.Stamp{Kind: stamp.Vendor}, "a.go", "three", true},
		{"a new embedded file", stamp.Stamp{Kind: stamp.Embed, Pattern: "all:static"}, "static/deep/new.txt", "", true},
		{"an edit of an embedded file", stamp.Stamp{Kind: stamp.Embed, Pattern: "static/*.txt"}, "static/a.txt", "two", true},
		{"a file beside the embedded", stamp.Stamp{Kind: stamp.Embed, Pattern: "static/*.txt"}, "static/a.log", "x", false},
		{"a new package", stamp.Stamp{Kind: stamp.Module}, "x/y/new.go", "", true},
		{"a database", stamp.Stamp{Kind: stamp.Module}, "data/shop.db", "x", false},
		{"a nested module's file", stamp.Stamp{Kind: stamp.Module}, "nested/new.go", "", false},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			dir := t.TempDir()
			for _, name := range []string{"a.go", "static/a.txt", "nested/go.mod"} {
				write(t, dir, name, "one")
			}
			test.stamp.Path = filepath.Join(dir, test.stamp.Path)
			taken := []stamp.Stamp{test.stamp.Take()}
			require.True(t, stamp.Fresh(taken))
			write(t, dir, test.file, test.text)
			assert.Equal(t, test.noticed, !stamp.Fresh(taken))
		})
	}
}

func TestKeyKeepsValuesApart(t *testing.T) {
	assert.NotEqual(t, stamp.Key("a b", "c"), stamp.Key("a", "b c"))
	assert.Equal(t, stamp.Key(map[string]int{"a": 1, "b": 2}), stamp.Key(map[string]int{"b": 2, "a": 1}))
}
