package link

import (
	"context"
	"io/fs"
	"maps"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/builtin"
	"github.com/beanrun/beanrun/internal/definition"
	"github.com/beanrun/beanrun/internal/engine/host"
	"github.com/beanrun/beanrun/support"
	"github.com/beanrun/beanrun/xmlconfig"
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
}

// Gather returns what the files name, in every profile. The error joins the mistakes that a boot
// would find in reading them; the request has all that could be read even so.
func Gather(ctx context.Context, source Source) (*Request, error) {
	var all *reading
	var wait sync.WaitGroup
	wait.Go(func() { all = source.read(true) })
	active := source.read(false)
	wait.Wait()

	r := &Request{Include: source.Include}
	active.configure(ctx)
	r.addReading(active, active.eager())
	r.active = maps.Clone(r.uses)
	if !all.sameAs(active) {
		r.addReading(all, nil)
		configurers := all.configurers()
		for i := 0; source.Thorough && i < len(configurers); i++ {
			r.addReading(source.read(true).configuredBy(ctx, configurers[i]), nil)
		}
	}
	return r, active.err
}

// reading is the definitions of one pass over the files.
type reading struct {
	*support.Factory
	reader *xmlconfig.Reader
	err    error
	// keepAll makes room for a definition that would be overridden, under another name.
	keepAll bool
}

func (s Source) read(allProfiles bool) *reading {
	r := &reading{keepAll: allProfiles}
	// The default classpath is known only once the reader has found the first file.
	classpath := func() []fs.FS { return r.reader.Classpath() }
	r.Factory = support.NewFactory(nil, support.WithEnvironment(s.Environment), support.WithHost(host.Host{Classpath: classpath}))
	options := []xmlconfig.Option{xmlconfig.WithClasspath(s.Classpath...), xmlconfig.WithEnvironment(s.Environment)}
	if allProfiles {
		options = append(options, xmlconfig.WithAllProfiles())
	}
	r.reader = xmlconfig.NewReader(r, options...)
	r.err = r.reader.Read(s.Files...)
	return r
}

func (r *reading) RegisterDefinition(name string, def *beans.Definition) error {
	if old := r.Definition(name); old != nil && r.keepAll {
		for n := 2; ; n++ {
			if spare := name + "#overridden" + strconv.Itoa(n); !r.IsNameInUse(spare) {
				_ = r.Factory.RegisterDefinition(spare, old) // it was accepted once
				break
			}
		}
	}
	return r.Factory.RegisterDefinition(name, def)
}

// sameAs reports whether reading all profiles has found nothing more, as in most files.
func (r *reading) sameAs(active *reading) bool {
	return len(r.reader.Packages()) == len(active.reader.Packages()) && slices.Equal(r.DefinitionNames(), active.DefinitionNames())
}

// configure leaves its errors for the boot to report.
func (r *reading) configure(ctx context.Context) { builtin.Configure(ctx, r, func(error) {}) }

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
	if def.Parent == "" {
		return def
	}
	if parent, err := r.MergedDefinition(def.Parent); err == nil {
		if merged, err := definition.Merge(name, parent, def); err == nil {
			return merged
		}
	}
	return def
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
		u.bean, _, _ = strings.Cut(name, "#overridden")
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
	for _, pkg := range from.reader.Packages() {
		u := use{pos: pkg.Pos, urgency: dormant}
		if eager != nil {
			u.urgency = certain
		}
		r.add(want{Kind: wantImport, Name: pkg.Path}, u)
	}
}
