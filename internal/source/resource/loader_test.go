package resource_test

import (
	"io/fs"
	"os"
	"path/filepath"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/internal/base/limit"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/source/resource"
)

// root returns files that each hold the root's label and their own name.
func root(label string, names ...string) fstest.MapFS {
	files := fstest.MapFS{}
	for _, name := range names {
		files[name] = &fstest.MapFile{Data: []byte(label + ":" + name)}
	}
	return files
}

// inFolder makes the working directory a new one with the given files.
func inFolder(t *testing.T, names ...string) string {
	dir := t.TempDir()
	require.NoError(t, os.CopyFS(dir, root("disk", names...)))
	t.Chdir(dir)
	return dir
}

func contents(t *testing.T, files []resource.Resource) (all []string) {
	for _, file := range files {
		data, err := file.Read()
		require.NoError(t, err)
		all = append(all, string(data))
	}
	return all
}

func twoRoots() resource.Loader {
	return resource.Loader{Classpath: []fs.FS{
		root("one", "a.xml", "m/b.xml", "m/deep/c.xml", "[x]/d.xml"),
		root("two", "a.xml", "m/a.xml", "only.xml"),
	}}
}

func TestResolve(t *testing.T) {
	dir := inFolder(t, "a.xml", "local.xml", "ü b/中.xml")
	for location, want := range map[string][]string{
		"a.xml":                    {"one:a.xml"},
		"./only.xml":               {"two:only.xml"},
		"local.xml":                {"disk:local.xml"},
		"classpath:/m/../a.xml":    {"one:a.xml"},
		`classpath:m\b.xml`:        {"one:m/b.xml"},
		"classpath*:a.xml":         {"one:a.xml", "two:a.xml"},
		"classpath*:absent.xml":    nil,
		"classpath*:m/**/*.xml":    {"one:m/b.xml", "one:m/deep/c.xml", "two:m/a.xml"},
		"classpath:m/?.xml":        {"one:m/b.xml"},
		"classpath:m/*":            {"one:m/b.xml"},
		"classpath:*/[a-z].xml":    nil,
		"classpath:[x]/*.xml":      {"one:[x]/d.xml"},
		"classpath:../*.xml":       nil,
		"file:a.xml":               {"disk:a.xml"},
		"file:*.xml":               {"disk:a.xml", "disk:local.xml"},
		"file:ü%20b/中.xml":         {"disk:ü b/中.xml"},
		"file://" + dir + "/a.xml": {"disk:a.xml"},
		dir + "/*/*.xml":           {"disk:ü b/中.xml"},
	} {
		files, err := twoRoots().Resolve(location)
		require.NoError(t, err, location)
		assert.Equal(t, want, contents(t, files), location)
	}
}

func TestResolveFrom(t *testing.T) {
	dir := inFolder(t, "local.xml")
	loader := twoRoots()
	base, err := loader.Resolve("classpath:m/b.xml")
	require.NoError(t, err)
	for location, want := range map[string][]string{
		"deep/c.xml":         {"one:m/deep/c.xml"},
		"/deep/c.xml":        {"one:m/deep/c.xml"},
		"a.xml":              {"two:m/a.xml"},
		"../a.xml":           {"one:a.xml"},
		"**/c.xml":           {"one:m/deep/c.xml"},
		"classpath:only.xml": {"two:only.xml"},
		dir + "/local.xml":   {"disk:local.xml"},
	} {
		files, err := loader.ResolveFrom(base[0], location)
		require.NoError(t, err, location)
		assert.Equal(t, want, contents(t, files), location)
	}
}

func TestOverlappingRootsGiveAFileOnce(t *testing.T) {
	inFolder(t, "conf/a.xml")
	files, err := resource.Loader{Classpath: []fs.FS{resource.Dir("conf"), resource.Dir(".")}}.Resolve("classpath*:**/a.xml")
	require.NoError(t, err)
	require.Len(t, files, 1)
	path, onDisk := files[0].DiskPath()
	assert.True(t, onDisk)
	assert.Equal(t, filepath.Join("conf", "a.xml"), path)
}

func TestLinksThatLoopEndASearch(t *testing.T) {
	inFolder(t, "conf/a.xml")
	require.NoError(t, os.Symlink("..", "conf/up"))
	files, err := resource.Loader{}.Resolve("**/*.xml")
	require.NoError(t, err)
	assert.Equal(t, []string{"disk:conf/a.xml"}, contents(t, files))
}

func TestMissingFile(t *testing.T) {
	_, err := twoRoots().Resolve("classpath:onyl.xml")
	require.ErrorIs(t, err, fault.ErrNoSuchResource)
	require.ErrorIs(t, err, fs.ErrNotExist)
	var problem *fault.Problem
	require.ErrorAs(t, err, &problem)
	assert.Contains(t, problem.Hints, `did you mean "only.xml"?`)
}

func TestURLsAreRefused(t *testing.T) {
	for _, location := range []string{"http://host.invalid/a.xml", "HTTPS://host.invalid/*.xml", "jar:file:a.jar!/a.xml", "file://host.invalid/a.xml"} {
		_, err := resource.Loader{}.Resolve(location)
		require.ErrorIs(t, err, fault.ErrNoSuchResource, location)
		require.NotErrorIs(t, err, fs.ErrNotExist, "or ignore-resource-not-found would hide it")
		assert.ErrorContains(t, err, "URL")
	}
}

// endless is a root whose files never end and claim to be empty.
type endless struct{ fstest.MapFS }

type endlessFile struct{ fs.File }

func (e endless) Open(name string) (fs.File, error) {
	file, err := e.MapFS.Open(name)
	return endlessFile{file}, err
}

func (endlessFile) Read(block []byte) (int, error) { return len(block), nil }

func TestReadRefuses(t *testing.T) {
	inFolder(t, "large.xml", "folder/a.xml")
	require.NoError(t, os.Truncate("large.xml", limit.FileSize+1))
	loader := resource.Loader{Classpath: []fs.FS{endless{fstest.MapFS{"endless.xml": {}}}}}
	for location, want := range map[string]error{"large.xml": fault.ErrLimit, "endless.xml": fault.ErrLimit, "folder": fault.ErrNoSuchResource} {
		files, err := loader.Resolve(location)
		require.NoError(t, err)
		_, err = files[0].Read()
		assert.ErrorIs(t, err, want, location)
	}
}
