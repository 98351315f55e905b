// Package dirfs has a folder on disk as a classpath root. It is apart from package resource so that a
// program which only passes roots on does not link the decoders.
package dirfs

import (
	"io/fs"
	"os"
	"path/filepath"
)

// Dir is a folder that knows its path.
type Dir struct {
	fs.FS
	Path string
}

// New returns the folder at a path.
func New(path string) Dir {
	path = filepath.Clean(path)
	return Dir{FS: os.DirFS(path), Path: path}
}
