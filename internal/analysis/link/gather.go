package link

import (
	"context"
	"io/fs"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/analysis"
	"github.com/beanrun/beanrun/internal/builtin"
	"github.com/beanrun/beanrun/internal/builtin/annotation"
	"github.com/beanrun/beanrun/internal/definition"
	"github.com/beanrun/beanrun/internal/problem/locate"
	"github.com/beanrun/beanrun/internal/source/xmldoc"
)

// Source says which bean files to read, and how.
type Source struct {
	Files       []string
	Classpath   []fs.FS
	Environment beans.Environment
	Include     []string // package patterns
	// Thorough also follows placeholders through the property files of inactive profiles, which
	// costs a reading for each.
	Thorough bool
	// NoProfiles says that no <beans> in the files has a profile, which saves a reading.
	NoProfiles bool
	Cache      func(file string) *xmldoc.Cache // as in analysis.Source
	// Configured may be the definitions of an analysis of the same files, which saves a reading too.
	// That analysis may still be running, and it is the one to report the mistakes in them.
	Configured analysis.Input
}

// Gather returns what the files name, in every profile. The error joins the mistakes that a boot
// would find in reading them; the request has all that could be read even so.
func Gather(ctx context.Context, source Source) (*Request, error) {
	var all *reading
	var wait sync.WaitGroup
	if !source.NoProfiles {
		wait.Go(func() { all = source.read(true) })
	}
	active := source.active(ctx)
	if wait.Wait(); all == nil && active.Warnings != nil { // of a definition that is overridden, perhaps
		all = source.read(true)
	}

	r := &Request{Include: source.Include}
	r.addReading(active, active.eager())
	r.active = maps.Clone(r.uses)
	if all != nil && !all.sameAs(active) {
		r.addReading(all, nil)
		configurers := all.configurers()
		for i := 0; source.Thorough && i < len(configurers); i++ {
			r.addReading(source.read(true).configuredBy(ctx, configurers[i]), nil)
		}
	}
	r.addProxies()
	return r, locate.Join(active.Errors)
}

// reading is the definitions of one pass over the files.
type reading struct{ analysis.Input }

func (s Source) read(allProfiles bool) *reading {
	return &reading{analysis.Source{
		Files: s.Files, Classpath: s.Classpath, Environment: s.Environment, Classes: builtin.Stack(nil), AllProfiles: allProfiles, Cache: s.Cache,
	}.Read()}
}

// active returns the configured definitions of the active profiles, without those that a scan adds.
func (s Source) active(ctx context.Context) *reading {
	in := s.Configured
	isScan := func(name string) bool { return in.Definition(name).Class == annotation.ScannerClass }
	if in.Sandbox != nil && !slices.ContainsFunc(in.DefinitionNames(), isScan) {
		in.Sandbox, in.Errors = builtin.NewSandbox(definition.Copy(in.Registry), s.Environment, in.Classpath()), nil
		return &reading{in}
	}
	r := s.read(false)
	r.configure(ctx)
	return r
}

// sameAs reports whether reading all profiles has found nothing more, as in most files.
func (r *reading) sameAs(active *reading) bool {
	return len(r.Packages) == len(active.Packages) && slices.Equal(r.DefinitionNames(), active.DefinitionNames())
}

// configure leaves its errors for the boot to report.
func (r *reading) configure(ctx context.Context) { r.Configure(ctx, func(*beans.Error) {}) }

func (r *reading) configurers() []string {
	return slices.DeleteFunc(r.DefinitionNames(), func(name string) bool {
		return !strings.HasSuffix(r.merged(name, r.Definition(name)).Class, "Configurer")
	})
}

// configuredBy applies one configurer alone, since those of different profiles would hide each other.
func (r *reading) configuredBy(ctx context.Context, configurer string) *reading {
	for _, other := range r.configurers() {
		r.Definition(other).Abstract = r.Definition(other).Abstract || other != configurer
	}
	r.configure(ctx)
	return r
}

// merged returns the definition as it stands if its parent is at fault, which the boot will report.
func (r *reading) merged(name string, def *beans.Definition) *beans.Definition {
	merged, _ := definition.Inherit(r, name, def)
	return merged
}

// eager returns the beans that a refresh is sure to build.
func (r *reading) eager() map[string]bool {
	eager := map[string]bool{}
	queue := slices.DeleteFunc(r.DefinitionNames(), func(name string) bool {
		def := r.merged(name, r.Definition(name))
		return def.Abstract || def.Lazy || def.Scope != "" && def.Scope != beans.ScopeSingleton
	})
	for _, name := range queue {
		eager[name] = true
	}
	for all := len(r.DefinitionNames()); len(queue) > 0 && len(eager) < all; queue = queue[1:] {
		for _, need := range definition.Needs(r.merged(queue[0], r.Definition(queue[0]))) {
			name := r.CanonicalName(need.Name)
			if need.Builds() && !eager[name] && r.Definition(name) != nil {
				eager[name], queue = true, append(queue, name)
			}
		}
	}
	return eager
}

// addReading adds all that a reading names. Eager is nil unless its profiles are the active ones.
func (r *Request) addReading(from *reading, eager map[string]bool) {
	for _, name := range from.DefinitionNames() {
		def, u := from.merged(name, from.Definition(name)), use{bean: name, urgency: dormant}
		u.bean, _, _ = strings.Cut(name, definition.Overridden)
		if eager[name] {
			u.urgency = certain
		} else if def.Abstract {
			u.urgency = guessed // what its children take from it counts as theirs
		}
		r.addDefinition(u.bean, def, from, u)
		definition.Nested(def, func(inner *beans.Definition) {
			if inner != def {
				r.addDefinition("", from.merged(name, inner), from, u)
			}
		})
	}
	r.advice.read(from)
	for _, pkg := range from.Packages {
		u := use{pos: pkg.Pos, urgency: dormant}
		if eager != nil {
			u.urgency = certain
		}
		r.add(want{Kind: wantImport, Name: pkg.Path}, u)
	}
}
