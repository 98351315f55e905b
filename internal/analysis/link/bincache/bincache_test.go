package bincache_test

import (
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/internal/analysis/link/bincache"
)

func open(t *testing.T) *bincache.Cache {
	t.Helper()
	t.Setenv("BEANRUN_CACHE", t.TempDir())
	cache, err := bincache.Open()
	require.NoError(t, err)
	return cache
}

func TestTrimDropsTheLeastRecentlyUsed(t *testing.T) {
	cache := open(t)
	cache.MaxBytes = 35
	ages := map[string]time.Duration{"new": 0, "used": 9 * time.Hour, "recent": time.Hour, "old": 5 * time.Hour}
	for name, age := range ages {
		path := filepath.Join(cache.Dir, name)
		require.NoError(t, os.WriteFile(path, make([]byte, 10), 0o600))
		require.NoError(t, os.Chtimes(path, time.Time{}, time.Now().Add(-age)))
	}
	cache.Use("used")
	cache.Trim()
	for name := range ages {
		_, kept := cache.Use(name)
		assert.Equal(t, name != "old", kept, name)
	}

	cache.MaxBytes = 0
	cache.Trim()
	assert.FileExists(t, filepath.Join(cache.Dir, "new"), "another process may be about to start it")
}

func TestKeepAcceptsAnotherProcessesEntry(t *testing.T) {
	cache := open(t)
	for range 2 {
		dir, err := cache.Workshop()
		require.NoError(t, err)
		require.NoError(t, os.WriteFile(filepath.Join(dir, "go.mod"), nil, 0o600))
		path, err := cache.Keep("module", dir)
		require.NoError(t, err)
		assert.FileExists(t, filepath.Join(path, "go.mod"))
	}
}

func TestADamagedRecordIsAMiss(t *testing.T) {
	cache := open(t)
	var got []string
	require.NoError(t, cache.Store("record", []string{"a"}))
	require.True(t, cache.Load("record", &got))
	assert.Equal(t, []string{"a"}, got)

	require.NoError(t, os.WriteFile(filepath.Join(cache.Dir, "record"), []byte(`["a`), 0o600))
	assert.False(t, cache.Load("record", &got))
}
