package analysis

import (
	"io/fs"
	"reflect"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/builtin"
	"github.com/beanrun/beanrun/internal/definition"
	"github.com/beanrun/beanrun/internal/problem/locate"
	"github.com/beanrun/beanrun/internal/rules/catalog"
	"github.com/beanrun/beanrun/internal/source/profile"
	"github.com/beanrun/beanrun/internal/source/xmldoc"
	"github.com/beanrun/beanrun/xmlconfig"
)

// Source says which bean files to read, and how.
type Source struct {
	Files       []string
	Classpath   []fs.FS
	Environment beans.Environment
	Classes     catalog.Stack // as in Input
	Context     reflect.Type  // of the bean that <go:context> defines; without it, that bean fits anywhere

	// KeepValues leaves the placeholders in values for the application to resolve when it starts: such a
	// value is a SettingValue. Those in the names of classes, beans and methods are resolved all the same.
	KeepValues bool
	// AllProfiles reads every profile, and keeps the definitions that others override.
	AllProfiles bool
	// Brief and Configured are those of Input.
	Brief      bool
	Configured func(Input)
	// Cache, if set, may return one for a file that is read again and again.
	Cache func(file string) *xmldoc.Cache
}

// Read reads the files. Without classes, an unknown namespace is only a warning.
func (s Source) Read() Input {
	in := Input{Classes: s.Classes, Brief: s.Brief, Configured: s.Configured, Profiles: new(profile.Usage)}
	options := []xmlconfig.Option{
		xmlconfig.WithEnvironment(s.Environment), xmlconfig.WithClasspath(s.Classpath...),
		xmlconfig.WithWarnings(func(warning *beans.Error) { in.Warnings = append(in.Warnings, warning) }),
	}
	if s.Classes == nil {
		options = append(options, xmlconfig.WithLenientNamespaces())
	}
	if s.AllProfiles {
		options = append(options, xmlconfig.WithAllProfiles())
	}
	registry := &definition.Registry{KeepOverridden: s.AllProfiles}
	reader := xmlconfig.NewReader(recorder{registry, in.Profiles, s.Cache, s.KeepValues}, options...)
	in.Errors = locate.Split(reader.Read(s.Files...))
	in.Files, in.Packages = reader.Files(), reader.Packages()
	in.Sandbox = builtin.NewSandbox(registry, s.Environment, reader.Classpath())
	in.KeepValues = s.KeepValues
	for _, name := range registry.DefinitionNames() {
		if def := registry.Definition(name); def.Type == definition.ContextType() {
			def.Type = s.Context
		}
	}
	return in
}

// recorder is the registry as the reader sees it.
type recorder struct {
	*definition.Registry
	usage      *profile.Usage
	cache      func(file string) *xmldoc.Cache
	keepValues bool
}

// KeepsPlaceholders has the locations of settings files left as they are written.
func (r recorder) KeepsPlaceholders() bool { return r.keepValues }

// ParseXML implements xmldoc.Parser.
func (r recorder) ParseXML(file, data string) *xmldoc.Document {
	if r.cache != nil {
		if cache := r.cache(file); cache != nil {
			return cache.Parse(file, data)
		}
	}
	return xmldoc.Parse(file, data, xmldoc.ConventionalPrefixes())
}

// ProfileUsage implements profile.Recorder.
func (r recorder) ProfileUsage() *profile.Usage { return r.usage }
