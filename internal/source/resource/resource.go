// Package resource finds files by Spring's locations, on disk and in a classpath, and decodes them.
package resource

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/beanrun/beanrun/internal/base/limit"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/source/resource/dirfs"
)

// Resource is a file that a [Loader] found.
type Resource struct {
	// Name is the file's path as a user would open it, or its path within a root that is not on disk.
	Name string

	root      fs.FS  // nil for a file that was not found in the classpath
	rootIndex int    // of root in the classpath
	path      string // within root, or on disk; with slashes
	anyRoot   bool   // relative locations are looked up in the whole classpath, not just in root
}

type dir struct {
	fs.FS
	path   string
	editor *Editor // nil for the disk as it is
}

// Dir returns a folder as a classpath root whose files know their path on disk.
func Dir(path string) fs.FS {
	path = filepath.Clean(path)
	return dir{FS: os.DirFS(path), path: path}
}

// FolderOf returns the path of a root that is a folder on disk.
func FolderOf(root fs.FS) (string, bool) { return at(root, 0, ".").DiskPath() }

// at returns the resource for a path in a root, whether or not it exists.
func at(root fs.FS, rootIndex int, path string) Resource {
	if plain, ok := root.(dirfs.Dir); ok {
		root = Dir(plain.Path)
	}
	r := Resource{Name: path, root: root, rootIndex: rootIndex, path: path}
	switch root := root.(type) {
	case nil:
		r.Name = filepath.FromSlash(path)
	case dir:
		r.Name = filepath.Join(root.path, filepath.FromSlash(path))
	case bundled:
		r.Name = filepath.Join(root.path, filepath.FromSlash(path))
	}
	return r
}

// OnDisk returns the resource for a path, whether or not it exists.
func OnDisk(name string) Resource { return at(nil, 0, path.Clean(filepath.ToSlash(name))) }

// NamedAbsolutely reports whether the file was found by an absolute path, and not in a classpath.
func (r Resource) NamedAbsolutely() bool { return r.root == nil && filepath.IsAbs(r.Name) }

// inRoot returns the name of a file that is not on disk in its root's FS.
func (r Resource) inRoot() string {
	if _, ok := r.root.(bundled); ok {
		return BundleKey(r.Name)
	}
	return r.path
}

// DiskPath returns the file's path on disk, if it has one.
func (r Resource) DiskPath() (string, bool) {
	if _, isDir := r.root.(dir); isDir || r.root == nil {
		return r.Name, true
	}
	return "", false
}

// ID is the same for every way of naming one file within one classpath.
func (r Resource) ID() string {
	path, onDisk := r.DiskPath()
	if _, ok := r.root.(bundled); ok {
		path = r.Name // it hides the file that it was made from, or is hidden by it
	} else if !onDisk {
		return strconv.Itoa(r.rootIndex) + ":" + r.path
	}
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	return path
}

func (r Resource) stat() (fs.FileInfo, error) {
	if path, onDisk := r.DiskPath(); onDisk {
		return os.Stat(path)
	}
	return fs.Stat(r.root, r.inRoot())
}

func (r Resource) open() (fs.File, error) {
	if path, onDisk := r.DiskPath(); onDisk {
		return os.Open(path)
	}
	return r.root.Open(r.inRoot())
}

// Read returns the file's bytes, unless there are more than limit.FileSize.
func (r Resource) Read() ([]byte, error) {
	data, err := r.ReadString()
	if err != nil {
		return nil, err
	}
	return []byte(data), nil
}

// ReadString is Read for a caller that wants a string, and saves it a copy of a large file.
func (r Resource) ReadString() (string, error) {
	if text, ok := r.unsaved(); ok {
		return text, nil
	}
	file, err := r.open()
	if err != nil {
		return "", r.unreadable(err)
	}
	defer func() { _ = file.Close() }() // nothing was written

	var size int64
	if info, err := file.Stat(); err == nil {
		if info.IsDir() {
			return "", r.unreadable(errors.New("it is a folder"))
		}
		size = max(info.Size(), 0)
	}
	if size > limit.FileSize {
		return "", r.tooLarge()
	}
	return r.readAll(file, int(size))
}

// readAll does not trust size, which is 0 for a pipe. It keeps what comes beyond that in pieces until
// the end, so that an endless file costs no more memory than the limit.
func (r Resource) readAll(file io.Reader, size int) (string, error) {
	var expected strings.Builder
	var beyond []string
	expected.Grow(size)
	block := make([]byte, min(size+4<<10, 64<<10))
	for total := 0; ; {
		n, err := fill(file, block)
		switch total += n; {
		case total > limit.FileSize:
			return "", r.tooLarge()
		case total <= size:
			expected.Write(block[:n])
		default:
			beyond = append(beyond, string(block[:n]))
		}
		if errors.Is(err, io.EOF) {
			return expected.String() + strings.Join(beyond, ""), nil
		} else if err != nil {
			return "", r.unreadable(err)
		}
	}
}

// fill is io.ReadFull, except that a file's own io.ErrUnexpectedEOF is not mistaken for its end.
func fill(file io.Reader, block []byte) (n int, err error) {
	for n < len(block) && err == nil {
		var more int
		more, err = file.Read(block[n:])
		n += more
	}
	return n, err
}

func (r Resource) tooLarge() error {
	return fault.New(fault.ErrLimit, "%s is larger than the limit of %d MiB for a file", r.Name, limit.FileSize>>20)
}

func (r Resource) unreadable(err error) error {
	reason := err
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		reason = pathError.Err
	}
	return fault.New(fault.ErrNoSuchResource, "cannot read %s: %v", r.Name, reason).Because(err)
}
