package workspace

import (
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/analysis"
	"github.com/beanrun/beanrun/internal/cli/lsp/gosource"
	"github.com/beanrun/beanrun/internal/rules/catalog"
	"github.com/beanrun/beanrun/internal/source/resource"
)

// Snapshot is one analysis of one application. It is immutable.
type Snapshot struct {
	*State
	*analysis.Result
	Environment beans.Environment
	Files       []*Document // the bean files of every profile, by path

	Classes   catalog.Stack // nil after a GoFailure
	Go        *gosource.Module
	GoFailure error // of the go command
	InModule  bool

	app    *application
	editor *resource.Editor
	inputs inputs

	indexed sync.Once
	beans   map[place]*analysis.Bean
}

type place struct {
	path   string
	offset int
}

// Dir is the folder in which the application is taken to run.
func (s *Snapshot) Dir() string { return s.app.dir }

// Root returns the first of the files that the application loads, or nil.
func (s *Snapshot) Root() *Document { return s.Document(s.app.roots[0]) }

// Document returns a file as the analysis has read it, or nil.
func (s *Snapshot) Document(path string) *Document {
	if doc := s.file(path); doc != nil {
		return doc
	}
	return s.State.Document(path)
}

func (s *Snapshot) file(path string) *Document {
	if i, ok := slices.BinarySearchFunc(s.Files, path, func(d *Document, path string) int { return strings.Compare(d.Path, path) }); ok {
		return s.Files[i]
	}
	return nil
}

// BeanAt returns the bean that the element at an offset defines, or nil.
func (s *Snapshot) BeanAt(path string, offset int) *analysis.Bean {
	s.indexed.Do(func() {
		s.beans = make(map[place]*analysis.Bean, len(s.Beans)+len(s.Inner))
		for _, b := range slices.Backward(slices.Concat(s.Beans, s.Inner)) {
			if doc := s.file(b.Written.Pos.File); doc != nil {
				s.beans[place{doc.Path, doc.Locate(b.Written.Pos)}] = b
			}
		}
	})
	return s.beans[place{path, offset}]
}

// Resolve returns the paths of the files at a location. That of an import is relative to its own file.
func (s *Snapshot) Resolve(location, importer string) (paths []string) {
	var base *resource.Resource
	if importer != "" {
		base = new(s.editor.File(importer))
	}
	for _, file := range resolve(resource.Loader{Classpath: s.classpath(s.app, s.editor)}, s.Environment.Properties, base, location) {
		paths = append(paths, file.Name)
	}
	return paths
}

// Sharing lists, by path, the bean files of all applications that have one of some files.
func (s *State) Sharing(paths ...string) []*Document {
	files := map[string][]string{}
	for _, path := range paths {
		for _, app := range s.applicationsOf(path) {
			maps.Copy(files, app.files)
		}
	}
	return s.beanFiles(slices.Sorted(maps.Keys(files)))
}
