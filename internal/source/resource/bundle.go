package resource

import (
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strings"
)

// Bundle is the files that a binary carries: a picture of the disk, taken from the working directory
// of its build. As a member of a classpath it stands for its Roots, and it lets a [Loader] find a
// path that would be looked for on disk.
type Bundle struct {
	fs.FS // by BundleKey
	// Roots are the folders that were the classpath.
	Roots []string
	// Preferred has a path without a prefix looked for here before it is on disk.
	Preferred bool
}

// BundleKey returns the name in a [Bundle] of a path on disk, which may lead out of the working directory.
func BundleKey(name string) string {
	elements := strings.Split(path.Clean(filepath.ToSlash(name)), "/")
	for i, element := range elements {
		switch {
		case element == "..":
			elements[i] = "(parent)"
		case element == "" && i == 0:
			elements[i] = "(root)"
		}
	}
	return path.Join(elements...)
}

// WithoutBundle takes the bundle, if there is one, out of a classpath.
func WithoutBundle(classpath []fs.FS) ([]fs.FS, *Bundle) {
	for i, root := range classpath {
		if bundle, ok := root.(*Bundle); ok {
			return slices.Concat(classpath[:i], classpath[i+1:]), bundle
		}
	}
	return classpath, nil
}

// Beside returns a classpath with the bundle, which may be nil, at the end that is its due.
func (b *Bundle) Beside(roots []fs.FS) []fs.FS {
	switch {
	case b == nil:
		return slices.Clone(roots)
	case b.Preferred:
		return slices.Concat([]fs.FS{b}, roots)
	default:
		return slices.Concat(roots, []fs.FS{b})
	}
}

// Rootless returns the bundle, which may be nil, as one that adds no root to a classpath.
func (b *Bundle) Rootless() *Bundle {
	if b == nil {
		return nil
	}
	return &Bundle{FS: b.FS, Preferred: b.Preferred}
}

// bundled is a folder of a bundle, as a root. Like a dir, it can be left with "..".
type bundled struct {
	fs.FS // the whole bundle
	path  string
}

// anywhere returns the places of a path: on disk and, if the classpath has one, in the bundle.
func (l Loader) anywhere(name string, diskFirst bool) []Resource {
	disk := l.onDisk(name)
	_, bundle := WithoutBundle(l.Classpath)
	if bundle == nil {
		return []Resource{disk}
	}
	carried := at(bundled{FS: bundle.FS}, 0, disk.path)
	if diskFirst || !bundle.Preferred {
		return []Resource{disk, carried}
	}
	return []Resource{carried, disk}
}

// DefaultRoots returns the classpath for a first bean file when none is given.
func DefaultRoots(firstFile string) []string {
	if folder := filepath.Dir(firstFile); folder != "." {
		return []string{folder, "."}
	}
	return []string{"."}
}
