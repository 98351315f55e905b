// Package stamp tells, without running the go command, whether the inputs of a build have changed.
package stamp

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// Kind says what a stamp covers.
type Kind string

// The kinds of stamp. Each also covers the absence of its path.
const (
	File    Kind = "file"    // a file's content
	Package Kind = "package" // the content of the source files in a folder
	Vendor  Kind = "vendor"  // their sizes and times, which is enough for the many that nobody edits
	Embed   Kind = "embed"   // the content of all that a //go:embed pattern matches
	Module  Kind = "module"  // the names, sizes and times of all Go files of the module in a folder
)

// Stamp is the state of one input.
type Stamp struct {
	Kind    Kind
	Path    string
	Pattern string `json:",omitempty"` // for Embed, below Path
	Digest  string
}

// Take returns s with the input's present state.
func (s Stamp) Take() Stamp {
	sum := sha256.New()
	switch s.Kind {
	case File:
		content(sum, s.Path)
	case Package:
		sources(sum, s.Path, content)
	case Vendor:
		sources(sum, s.Path, outline)
	case Embed:
		embedded(sum, s.Path, s.Pattern)
	case Module:
		module(sum, s.Path, true)
	}
	s.Digest = hex.EncodeToString(sum.Sum(nil))
	return s
}

// Fresh reports whether no input has changed since its stamp was taken.
func Fresh(stamps []Stamp) bool {
	return !slices.ContainsFunc(stamps, func(s Stamp) bool { return s.Take() != s })
}

// Key digests values into a file name. They must print the same whenever they are equal.
func Key(values ...any) string {
	sum := sha256.Sum256(fmt.Appendf(nil, "%#v", values))
	return hex.EncodeToString(sum[:16])
}

// content reads a file, because an edit can leave both size and time as they were. A large file
// would cost more than the rest of a start, and goes by its outline.
func content(sum io.Writer, path string) {
	const large = 1 << 20
	if info, err := os.Stat(path); err != nil || info.Size() > large || !info.Mode().IsRegular() {
		outline(sum, path)
		return
	}
	data, err := os.ReadFile(path)
	fmt.Fprintf(sum, "%q %d %v\n%s", path, len(data), err, data)
}

func outline(sum io.Writer, path string) {
	if info, err := os.Stat(path); err == nil {
		fmt.Fprintf(sum, "%q %d %d\n", path, info.Size(), info.ModTime().UnixNano())
	}
}

func sources(sum io.Writer, dir string, digest func(io.Writer, string)) {
	entries, _ := os.ReadDir(dir) // a folder that is gone has no sources, which is a change
	for _, entry := range entries {
		if isSource(entry.Name()) {
			digest(sum, filepath.Join(dir, entry.Name()))
		}
	}
}

func isSource(name string) bool {
	switch filepath.Ext(name) {
	case ".go", ".c", ".cc", ".cpp", ".cxx", ".m", ".h", ".hh", ".hpp", ".hxx", ".f", ".F", ".for", ".f90",
		".s", ".S", ".sx", ".swig", ".swigcxx", ".syso":
		return !isIgnored(name) && !strings.HasSuffix(name, "_test.go")
	default:
		return false
	}
}

func isIgnored(name string) bool { return name[0] == '.' || name[0] == '_' }

func embedded(sum io.Writer, dir, pattern string) {
	root := os.DirFS(dir)
	matches, _ := fs.Glob(root, strings.TrimPrefix(pattern, "all:")) // the build reports a bad pattern
	for _, match := range matches {
		_ = fs.WalkDir(root, match, func(name string, entry fs.DirEntry, err error) error {
			if err == nil && !entry.IsDir() {
				content(sum, filepath.Join(dir, name))
			}
			return nil
		})
	}
}

// module leaves out the folders that the pattern "./..." leaves out, and node_modules.
func module(sum io.Writer, dir string, isRoot bool) {
	entries, _ := os.ReadDir(dir) // the go command skips a folder that it cannot read, too
	if !isRoot && slices.ContainsFunc(entries, func(e fs.DirEntry) bool { return e.Name() == "go.mod" }) {
		return
	}
	for _, entry := range entries {
		switch name := entry.Name(); {
		case isIgnored(name), name == "testdata", name == "vendor", name == "node_modules":
		case entry.IsDir():
			module(sum, filepath.Join(dir, name), false)
		case filepath.Ext(name) == ".go" && isSource(name):
			outline(sum, filepath.Join(dir, name))
		}
	}
}
