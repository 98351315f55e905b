package link

import (
	"os"
	"path/filepath"
	"runtime"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/internal/analysis/link/stamp"
)

func put(t *testing.T, dir, name, text string) {
	t.Helper()
	require.NoError(t, os.MkdirAll(filepath.Dir(filepath.Join(dir, name)), 0o700))
	require.NoError(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o700))
}

func TestTheSettingFollowsAShimAndTheCCompiler(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the shim is a shell script")
	}
	bin := t.TempDir()
	t.Setenv("PATH", bin)
	put(t, bin, "go", "#!/bin/sh\necho \"{\\\"GOVERSION\\\": \\\"$CHOSEN_GO\\\"}\"\n")
	key := func() string {
		s, err := Linker{}.setting(t.Context(), nil)
		require.NoError(t, err)
		return stamp.Key(s)
	}
	first := key()
	assert.Equal(t, first, key())
	t.Setenv("CHOSEN_GO", "go1.99")
	second := key()
	assert.NotEqual(t, first, second)
	put(t, bin, "gcc", "#!/bin/sh\n")
	assert.NotEqual(t, second, key())
}

func TestANewFileInAFolderThatGoWorkPutsInIsNoticed(t *testing.T) {
	dir := t.TempDir()
	t.Setenv("GOFLAGS", "")
	t.Setenv("GOWORK", "")
	put(t, dir, "go.work", "go 1.26\nuse ./app\nreplace example.org/lib => ./lib\n")
	put(t, dir, "app/go.mod", "module example.com/app\ngo 1.26\nrequire example.org/lib v0.0.0\n")
	put(t, dir, "lib/go.mod", "module example.org/lib\n")
	ws, err := openWorkspace(t.Context(), Linker{Dir: filepath.Join(dir, "app")}.newGoTool(true))
	require.NoError(t, err)
	stamps := ws.nameStamps()
	assert.True(t, stamp.Fresh(stamps))
	put(t, dir, "lib/store/store.go", "package store\n")
	assert.False(t, stamp.Fresh(stamps))
}

func TestGoFlagsAreReadWordByWord(t *testing.T) {
	env := goEnv{GOFLAGS: `-tags=a-overlay '-modfile=my dir/alt.mod' --mod=vendor -mod=mod -race -cover=false`}
	assert.Empty(t, env.flag("overlay"))
	assert.Equal(t, "my dir/alt.mod", env.flag("modfile"))
	assert.Equal(t, "mod", env.flag("mod"))
	assert.Equal(t, "true", env.flag("race"))
	assert.NoError(t, env.refuseCoverage())
	assert.ErrorContains(t, goEnv{GOFLAGS: "-coverpkg=./..."}.refuseCoverage(), "-coverpkg")
}
