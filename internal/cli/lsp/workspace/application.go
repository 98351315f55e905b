package workspace

import (
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/base/limit"
	"github.com/beanrun/beanrun/internal/cli/lsp/vocabulary"
	"github.com/beanrun/beanrun/internal/source/expand"
	"github.com/beanrun/beanrun/internal/source/resource"
)

// application is some bean files that are loaded together, and all that they import in any profile.
type application struct {
	roots []string
	dir   string // where it is taken to run: its module's folder
	// files has, for each, the profiles under which it is first imported.
	files map[string][]string
}

// importGraph has the applications of the settings, and then one for each bean file with imports
// that no other reaches. It lasts until an import changes.
type importGraph struct {
	once         sync.Once
	applications []*application
}

// imported is an <import>. Profiles has a name, and a comma, for each enclosing block that needs one.
type imported struct{ location, profiles string }

func importsOf(doc *Document) (all []imported) {
	for _, e := range doc.Elements {
		if !strings.HasSuffix(e.Name, "import") || vocabulary.Kind(e) != "import" {
			continue
		}
		one := imported{location: e.Get("resource")}
		for block := e.Parent; block != nil; block = block.Parent {
			one.profiles += wanted(block.Get("profile"))
		}
		all = append(all, one)
	}
	return all
}

// wanted returns the first name of a profile attribute, unless it may hold without any.
func wanted(profile string) string {
	names := strings.FieldsFunc(profile, func(r rune) bool { return strings.ContainsRune(",; \t\r\n&|()", r) })
	if len(names) == 0 || strings.Contains(profile, "!") || slices.Contains(names, "default") {
		return ""
	}
	return names[0] + ","
}

// applicationsOf returns those that have a file, the likeliest first. There is always one.
func (s *State) applicationsOf(path string) []*application {
	s.imports.once.Do(func() { s.imports.applications = s.findApplications() })
	all := slices.DeleteFunc(slices.Clone(s.imports.applications), func(a *application) bool { return !a.has(path) })
	if len(all) == 0 {
		return []*application{s.newApplication(path)}
	}
	return all
}

func (a *application) has(path string) bool {
	_, ok := a.files[path]
	return ok
}

func (s *State) findApplications() []*application {
	var named, found []*application
	for _, roots := range s.settings.Roots {
		named = append(named, s.newApplication(roots...))
	}
	for _, doc := range s.BeanFiles() {
		reaches := func(a *application) bool { return a.has(doc.Path) }
		if len(doc.imports) == 0 || slices.ContainsFunc(named, reaches) || slices.ContainsFunc(found, reaches) {
			continue
		}
		app := s.newApplication(doc.Path)
		found = append(slices.DeleteFunc(found, func(a *application) bool { return app.has(a.roots[0]) }), app)
	}
	// A test's file that imports the real one adds and overrides beans, so it comes last.
	slices.SortStableFunc(found, func(a, b *application) int { return a.testRank() - b.testRank() })
	return append(named, found...)
}

func (a *application) testRank() int {
	if inside, _ := filepath.Rel(a.dir, a.roots[0]); strings.Contains(strings.ToLower(inside), "test") {
		return 1
	}
	return 0
}

func (s *State) newApplication(roots ...string) *application {
	app := &application{roots: roots, files: map[string][]string{}}
	app.dir, _ = moduleDir(roots[0])
	editor := &resource.Editor{Dir: app.dir, Unsaved: func(path string) (string, bool) { return "", s.open[path] != nil }}
	loader := resource.Loader{Classpath: s.classpath(app, editor)}
	var visit func(file resource.Resource, profiles string, depth int)
	visit = func(file resource.Resource, profiles string, depth int) {
		if app.has(file.Name) || depth > limit.ImportDepth {
			return
		}
		app.files[file.Name] = strings.FieldsFunc(profiles, func(r rune) bool { return r == ',' })
		if doc := s.Document(file.Name); doc.IsBeanFile() {
			for _, one := range doc.imports {
				for _, next := range resolve(loader, s.settings.Properties, &file, one.location) {
					visit(next, profiles+one.profiles, depth+1)
				}
			}
		}
	}
	for _, root := range roots {
		visit(editor.File(root), "", 0)
	}
	return app
}

// resolve returns the files at a location, which is relative to base if there is one. The analysis
// reports what cannot be found.
func resolve(loader resource.Loader, properties map[string]string, base *resource.Resource, location string) (files []resource.Resource) {
	expanded, err := expand.Environment(properties).Resolver().Expand(location, false)
	switch {
	case err != nil || location == "":
	case base == nil:
		files, _ = loader.Resolve(expanded.Text)
	default:
		files, _ = loader.ResolveFrom(*base, expanded.Text)
	}
	return files
}

func (s *State) classpath(app *application, editor *resource.Editor) (roots []fs.FS) {
	folders := s.settings.Classpath
	if len(folders) == 0 {
		folders = slices.Compact([]string{filepath.Dir(app.roots[0]), app.dir})
	}
	for _, folder := range folders {
		roots = append(roots, editor.Root(folder))
	}
	return roots
}

// environment has the profiles of the settings or, without any, those under which a file is imported.
func (s *State) environment(app *application, path string) beans.Environment {
	environment := beans.Environment{Profiles: s.settings.Profiles, Properties: s.settings.Properties}
	if len(environment.Profiles) == 0 {
		environment.Profiles = app.files[path]
	}
	return environment
}
