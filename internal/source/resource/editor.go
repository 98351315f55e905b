package resource

import (
	"io/fs"
	"os"
	"path/filepath"
)

// Editor is the disk as a text editor has it. A [Loader] sees it so if its classpath starts with
// one of the editor's roots.
type Editor struct {
	// Dir is absolute, and stands for the working directory.
	Dir string
	// Unsaved returns the text of an open file, which need not be on disk. It is asked for every
	// absolute path that is looked at, perhaps from several goroutines.
	Unsaved func(path string) (text string, ok bool)
}

// Root is [Dir] for the editor.
func (e *Editor) Root(path string) fs.FS {
	path = e.absolute(path)
	return dir{FS: os.DirFS(path), path: path, editor: e}
}

// File is [OnDisk] for the editor.
func (e *Editor) File(path string) Resource {
	return at(dir{editor: e}, 0, filepath.ToSlash(e.absolute(path)))
}

func (e *Editor) absolute(path string) string {
	if filepath.IsAbs(path) {
		return filepath.Clean(path)
	}
	return filepath.Join(e.Dir, path)
}

// onDisk is OnDisk, or its twin of the loader's editor.
func (l Loader) onDisk(name string) Resource {
	if len(l.Classpath) > 0 {
		if root, ok := l.Classpath[0].(dir); ok && root.editor != nil {
			return root.editor.File(name)
		}
	}
	return OnDisk(name)
}

func (r Resource) unsaved() (text string, ok bool) {
	if root, isDir := r.root.(dir); isDir && root.editor != nil {
		return root.editor.Unsaved(r.Name)
	}
	return "", false
}
