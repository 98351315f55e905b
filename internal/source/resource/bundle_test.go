package resource_test

import (
	"io/fs"
	"os"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/internal/source/resource"
)

func TestABundleAndTheDiskHideEachOther(t *testing.T) {
	t.Chdir(t.TempDir())
	require.NoError(t, os.Mkdir("conf", 0o700))
	for _, name := range []string{"conf/both.xml", "conf/disk.xml"} {
		require.NoError(t, os.WriteFile(name, []byte("disk"), 0o600))
	}
	files := fstest.MapFS{}
	for _, name := range []string{"conf/both.xml", "conf/own.xml", "../../up.xml", "/no/such/root.xml", "secrets/key"} {
		files[resource.BundleKey(name)] = &fstest.MapFile{Data: []byte("bundle")}
	}
	for _, c := range []struct{ location, preferred, not string }{
		{"conf/both.xml", "bundle", "disk"},
		{"both.xml", "bundle", "disk"},
		{"classpath:both.xml", "bundle", "disk"},
		{"file:conf/both.xml", "disk", "disk"},
		{"file:conf/own.xml", "bundle", "bundle"},
		{"disk.xml", "disk", "disk"},
		{"../../up.xml", "bundle", "bundle"},
		{"/no/such/*.xml", "bundle", "bundle"},
		{"classpath*:both.xml", "bundle", "disk"},
	} {
		for preferred, want := range map[bool]string{true: c.preferred, false: c.not} {
			bundle := &resource.Bundle{FS: files, Roots: []string{"conf", "."}, Preferred: preferred}
			loader := resource.Loader{Classpath: bundle.Beside([]fs.FS{resource.Dir("conf")})}
			found, err := loader.Resolve(c.location)
			require.NoError(t, err, c.location)
			require.Len(t, found, 1, c.location)
			got, err := found[0].ReadString()
			require.NoError(t, err)
			assert.Equal(t, want, got, "%s, preferred: %t", c.location, preferred)

			_, _, err = loader.ResolveFolder("secrets")
			assert.ErrorIs(t, err, fs.ErrNotExist, "a mount is on disk")
		}
	}
}
