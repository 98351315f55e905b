package analysis

import (
	"io/fs"
	"reflect"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/definition"
	"github.com/beanrun/beanrun/internal/engine/host"
	"github.com/beanrun/beanrun/internal/problem/locate"
	"github.com/beanrun/beanrun/internal/rules/catalog"
	"github.com/beanrun/beanrun/internal/source/profile"
	"github.com/beanrun/beanrun/support"
	"github.com/beanrun/beanrun/xmlconfig"
)

// Source says which bean files to check, for a caller that has no application context.
type Source struct {
	Files       []string
	Classpath   []fs.FS
	Environment beans.Environment
	Classes     catalog.Stack // as in Input
	Context     reflect.Type  // of the bean that <go:context> defines; without it, that bean fits anywhere
}

// Read reads the files into a factory that can build none of the user's types. Without classes, an
// unknown namespace is only a warning.
func (s Source) Read(options ...support.Option) Input {
	in := Input{Classes: s.Classes, Profiles: new(profile.Usage)}
	var reader *xmlconfig.Reader
	classpath := func() []fs.FS { return reader.Classpath() } // known once the first file is read
	in.Factory = support.NewFactory(nil, append(options, support.WithEnvironment(s.Environment), support.WithHost(host.Host{Classpath: classpath}))...)
	reading := []xmlconfig.Option{
		xmlconfig.WithEnvironment(s.Environment), xmlconfig.WithClasspath(s.Classpath...),
		xmlconfig.WithWarnings(func(warning *beans.Error) { in.Warnings = append(in.Warnings, warning) }),
	}
	if s.Classes == nil {
		reading = append(reading, xmlconfig.WithLenientNamespaces())
	}
	reader = xmlconfig.NewReader(recorder{in.Factory, in.Profiles}, reading...)
	in.Errors = locate.Split(reader.Read(s.Files...))
	for _, name := range in.Factory.DefinitionNames() {
		if def := in.Factory.Definition(name); def.Type == definition.ContextType() {
			def.Type = s.Context
		}
	}
	return in
}

// recorder is the factory as the reader sees it.
type recorder struct {
	*support.Factory
	usage *profile.Usage
}

// ProfileUsage implements profile.Recorder.
func (r recorder) ProfileUsage() *profile.Usage { return r.usage }
