package configtree_test

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/source/keyval"
	"github.com/beanrun/beanrun/internal/source/settings/configtree"
)

// mount makes a folder of files. Content that starts with "->" makes a link.
func mount(t *testing.T, files map[string]string) fs.FS {
	t.Helper()
	folder := t.TempDir()
	for name, content := range files {
		name = filepath.Join(folder, name)
		require.NoError(t, os.MkdirAll(filepath.Dir(name), 0o700))
		if target, isLink := strings.CutPrefix(content, "->"); !isLink {
			require.NoError(t, os.WriteFile(name, []byte(content), 0o600))
		} else if err := os.Symlink(target, name); err != nil {
			t.Skip("no links here:", err)
		}
	}
	return os.DirFS(folder)
}

func TestKubernetesLayout(t *testing.T) {
	entries, err := configtree.Read(mount(t, map[string]string{
		"..2026_01/db/user": "shop\r\n", "..2026_01/key.pem": " a\nb\n\n", "..2026_01/.dockercfg": "",
		"..data": "->..2026_01", "db": "->..data/db", "key.pem": "->..data/key.pem", ".dockercfg": "->..data/.dockercfg",
	}), "m")
	require.NoError(t, err)
	assert.Equal(t, map[string]string{"db.user": "shop", "key.pem": " a\nb\n", ".dockercfg": ""}, keyval.Map(entries))
	assert.Equal(t, keyval.Entry{Key: "db.user", Value: "shop", File: filepath.Join("m", "db", "user"), Line: 1, Literal: true}, entries[1])
}

// rotating is a mount that Kubernetes updates while its first file is being read.
type rotating struct{ fstest.MapFS }

func (r rotating) Open(name string) (fs.File, error) {
	file, err := r.MapFS.Open(name)
	r.MapFS["..data"].Data = []byte("..new")
	return file, err
}

func TestAnUpdateIsNotSeenByHalves(t *testing.T) {
	link := func(target string) *fstest.MapFile {
		return &fstest.MapFile{Mode: fs.ModeSymlink, Data: []byte(target)}
	}
	old, updated := &fstest.MapFile{Data: []byte("old")}, &fstest.MapFile{Data: []byte("new")}
	entries, err := configtree.Read(rotating{fstest.MapFS{
		"..old/a": old, "..old/b": old, "..new/a": updated, "..new/b": updated, "..data": link("..old"), "a": link("..data/a"), "b": link("..data/b"),
	}}, "m")
	require.NoError(t, err)
	assert.Equal(t, map[string]string{"a": "new", "b": "new"}, keyval.Map(entries))
}

func TestBadMounts(t *testing.T) {
	fanOut := map[string]string{"d15/x": ""}
	for i := range 15 {
		fanOut[fmt.Sprintf("d%d/a", i)], fanOut[fmt.Sprintf("d%d/b", i)] = fmt.Sprintf("->../d%d", i+1), fmt.Sprintf("->../d%d", i+1)
	}
	for name, c := range map[string]struct {
		folder fs.FS
		want   error
	}{
		"loop":        {mount(t, map[string]string{"a/b": "->.."}), fault.ErrNoSuchResource},
		"link loop":   {mount(t, map[string]string{"a": "->b", "b": "->a"}), fault.ErrNoSuchResource},
		"broken link": {mount(t, map[string]string{"a": "->gone"}), fault.ErrNoSuchResource},
		"pipe":        {fstest.MapFS{"a": {Mode: fs.ModeNamedPipe}}, fault.ErrNoSuchResource},
		"large":       {fstest.MapFS{"a": {Data: make([]byte, 2<<20)}}, fault.ErrLimit},
		"deep":        {fstest.MapFS{strings.Repeat("a/", 40) + "a": {}}, fault.ErrLimit},
		"fan-out":     {mount(t, fanOut), fault.ErrLimit},
	} {
		_, err := configtree.Read(c.folder, "m")
		require.ErrorIs(t, err, c.want, name)
		assert.NotErrorIs(t, err, fs.ErrNotExist, name)
	}
}
