package resource

import (
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/problem/redact"
)

func isPattern(location string) bool { return strings.ContainsAny(location, "*?") }

// glob returns the files that match the Ant pattern in place's path, sorted.
func glob(place Resource) ([]Resource, error) {
	fixed := strings.LastIndexByte(place.path[:strings.IndexAny(place.path, "*?")], '/') + 1
	base, pattern := path.Clean(place.path[:fixed]), place.path[fixed:]
	files := folder(at(place.root, place.rootIndex, base))
	if files == nil {
		return nil, nil
	}

	var options []doublestar.GlobOption
	if strings.Contains(pattern, "**") {
		options = append(options, doublestar.WithNoFollow()) // links may form a loop
	}
	// Ant knows no classes or alternatives, so their marks stand for themselves.
	literal := strings.NewReplacer(`\`, `\\`, "[", `\[`, "]", `\]`, "{", `\{`, "}", `\}`)
	names, err := doublestar.Glob(files, literal.Replace(pattern), options...)
	if err != nil {
		return nil, fault.New(fault.ErrNoSuchResource, "cannot search for %s: %v", redact.Quote(place.Name), err).Because(err)
	}
	slices.Sort(names)

	var found []Resource
	for _, name := range slices.Compact(names) {
		file := at(place.root, place.rootIndex, path.Join(base, name))
		if info, err := file.stat(); err == nil && !info.IsDir() {
			found = append(found, file)
		}
	}
	return found, nil
}

// folder returns the files under place, or nil if it lies outside its root.
func folder(place Resource) fs.FS {
	if name, onDisk := place.DiskPath(); onDisk {
		return os.DirFS(name)
	}
	files, err := fs.Sub(place.root, place.inRoot())
	if err != nil {
		return nil
	}
	return files
}

// siblings lists the names beside a missing file, for a suggestion.
func siblings(place Resource) []string {
	files := folder(at(place.root, place.rootIndex, path.Dir(place.path)))
	if files == nil {
		return nil
	}
	entries, _ := fs.ReadDir(files, ".") // no list, no suggestion
	names := make([]string, len(entries))
	for i, entry := range entries {
		names[i] = entry.Name()
	}
	return names
}
