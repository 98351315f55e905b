package xmlconfig

import (
	"io/fs"
	"slices"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/source/resource"
)

// Reader reads bean files into a registry. It is not safe for concurrent use.
type Reader struct {
	registry    beans.DefinitionRegistry
	environment beans.Environment
	handlers    map[string]NamespaceHandler // the user's, by URI
	warn        func(*beans.Error)
	noImports   bool
	allProfiles bool
	lenient     bool

	classpath        []fs.FS // the user's
	defaultClasspath []fs.FS // nil until a file has been found
	files            []string
	visits           map[string]*visit // by resource ID
	packages         []Package
}

// Package is a Go package that a <go:import> asks to have linked.
type Package struct {
	Path string
	Pos  beans.Position
}

// Option configures a [Reader].
type Option func(*Reader)

// WithClasspath adds roots in which locations are looked up, in order. Without it the classpath is
// the first file's folder, then the working directory.
func WithClasspath(roots ...fs.FS) Option {
	return func(r *Reader) { r.classpath = append(r.classpath, roots...) }
}

// WithEnvironment sets the active profiles, and the properties for placeholders in locations.
func WithEnvironment(environment beans.Environment) Option {
	return func(r *Reader) { r.environment = environment }
}

// WithNamespace has handler read the elements and attributes of a namespace, even a built-in one.
func WithNamespace(uri string, handler NamespaceHandler) Option {
	return func(r *Reader) { r.handlers[uri] = handler }
}

// WithWarnings has warn called for what is allowed but may be a mistake, such as a definition that
// overrides another, a file that is imported twice or an alias that hides a bean.
func WithWarnings(warn func(*beans.Error)) Option {
	return func(r *Reader) { r.warn = warn }
}

// WithoutImports leaves <import> elements unfollowed.
func WithoutImports() Option {
	return func(r *Reader) { r.noImports = true }
}

// WithAllProfiles reads every <beans> element, whatever its profile. It is for tools that need all
// that a file could name: one profile's definitions override another's.
func WithAllProfiles() Option {
	return func(r *Reader) { r.allProfiles = true }
}

// WithLenientNamespaces makes an element of an unknown namespace a warning instead of an error. As a
// bean or a value it gives a definition that has an Element and no Class, and cannot be built.
func WithLenientNamespaces() Option {
	return func(r *Reader) { r.lenient = true }
}

// NewReader returns a reader that registers definitions and aliases with registry.
func NewReader(registry beans.DefinitionRegistry, options ...Option) *Reader {
	r := &Reader{registry: registry, handlers: map[string]NamespaceHandler{}, visits: map[string]*visit{}}
	for _, option := range options {
		option(r)
	}
	return r
}

// Read reads the files at the locations, and those that they import. A location is a path or an Ant
// pattern, with or without "classpath:", "classpath*:" or "file:" before it. One without a prefix is
// looked up in the roots given to [WithClasspath], and then on disk. A location that yields no file is a
// [beans.ErrNoSuchResource]; only in an <import> may a pattern match nothing.
//
// The error joins a [*beans.Error] for each mistake. Whatever could be read is registered even so,
// but nothing from a file whose tags are malformed.
func (r *Reader) Read(locations ...string) error {
	pass := newReading(r)
	var sources []source
	for _, location := range locations {
		sources = append(sources, pass.locate(location)...)
	}
	pass.readFiles(sources)
	return pass.result()
}

// Classpath returns the roots in which "classpath:" locations are looked up.
func (r *Reader) Classpath() []fs.FS {
	switch given, bundle := resource.WithoutBundle(r.classpath); {
	case len(given) > 0:
		return slices.Clone(r.classpath)
	case r.defaultClasspath != nil:
		return bundle.Beside(r.defaultClasspath)
	default:
		return bundle.Beside([]fs.FS{resource.Dir(".")})
	}
}

// givenClasspath is Classpath without the default roots.
func (r *Reader) givenClasspath() []fs.FS {
	if given, bundle := resource.WithoutBundle(r.classpath); len(given) == 0 {
		return bundle.Rootless().Beside(nil)
	}
	return r.classpath
}

// Files lists the files read so far, each once, by the names that positions give them.
func (r *Reader) Files() []string { return slices.Clone(r.files) }

// Packages lists the <go:import> elements read so far.
func (r *Reader) Packages() []Package { return slices.Clone(r.packages) }

// settleClasspath lets the first file that is found choose the default classpath.
func (r *Reader) settleClasspath(first resource.Resource) {
	if r.defaultClasspath != nil {
		return
	}
	for _, folder := range resource.DefaultRoots(first.Name) {
		r.defaultClasspath = append(r.defaultClasspath, resource.Dir(folder))
	}
}
