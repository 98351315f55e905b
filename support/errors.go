package support

import (
	"context"
	"errors"
	"slices"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/problem/locate"
	"github.com/beanrun/beanrun/internal/rules/match"
	"github.com/beanrun/beanrun/internal/rules/wording"
)

func closedProblem() error { return fault.New(beans.ErrClosed, "the container is closed") }

func canceledProblem(ctx context.Context) error {
	return fault.New(beans.ErrCanceled, "gave up: %v", context.Cause(ctx)).Because(errors.Join(ctx.Err(), context.Cause(ctx)))
}

// noSuchBean takes no lock.
func (f *Factory) noSuchBean(name string) error {
	return wording.NoSuchBean(name, f.knownNames()).Hint(f.host.Profiles.Hints(name)...)
}

// knownNames lists the names and aliases of this factory and its ancestors, in no order.
func (f *Factory) knownNames() []string {
	var known []string
	for home := f; home != nil; home = home.parent {
		slots := *home.names.slots.Load()
		for i := range slots {
			if e := slots[i].entry.Load(); e.canonical().exists() {
				known = append(known, e.name)
			}
		}
	}
	return known
}

// fail places an error in the bean at the top of the chain, unless it is placed in a bean already.
// Secrets are texts to mask beside those of the definitions.
func (r *request) fail(pos beans.Position, what string, err error, secrets ...string) error {
	bean := ""
	if len(r.chain) > 0 {
		bean = r.top().entry.name
	}
	return r.failAs(pos, bean, what, err, secrets)
}

// failIn is fail for a bean that is not on the chain.
func (r *request) failIn(e *entry, what string, err error) error {
	return r.failAs(e.position(), e.name, what, err, nil)
}

func (r *request) failAs(pos beans.Position, bean, what string, err error, secrets []string) error {
	placed := match.Place(pos, bean, what, err, r.f.ContainsBean)
	if placed.Chain != nil || placed.Bean == "" && placed.Err == nil {
		return placed
	}
	placed = r.f.scrubbed(placed, secrets)
	if ended := r.ctx.Err(); ended != nil && errors.Is(placed.Kind, beans.ErrBeanFailed) && errors.Is(placed.Err, ended) {
		if placed.Kind = beans.ErrCanceled; r.f.builds.Closed() {
			placed.Kind = beans.ErrClosed
		}
	}
	placed.Chain = r.chainFor(placed)
	return placed
}

// chainFor shares the chain of a failed lookup that the bean's own error wraps. Copying it at each
// level would take quadratic space.
func (r *request) chainFor(placed *beans.Error) []string {
	if inner, ok := errors.AsType[*beans.Error](placed.Err); ok {
		if n := r.depth(); n > 0 && n <= len(inner.Chain) && inner.Chain[n-1] == placed.Bean {
			return inner.Chain[:n:n]
		}
	}
	if placed.Bean == "" {
		return nil
	}
	return slices.Compact(append(r.path(), placed.Bean))
}

// extendChain puts this request's chain in front of that of a failure in a parent factory.
func (r *request) extendChain(err error) error {
	if placed, ok := err.(*beans.Error); ok && placed.Chain != nil { //nolint:errorlint // only the outermost is shown
		longer := *placed
		longer.Chain = append(r.path(), placed.Chain...)
		return &longer
	}
	return err
}

// place is fail outside a request.
func (f *Factory) place(pos beans.Position, bean, what string, err error) error {
	return f.scrubbed(locate.At(pos, bean, what, err), nil)
}

type knownSecrets struct {
	wording.Secrets
	revision uint64
	count    int
}

// scrubbed returns a copy of an error without the secrets of any definition: a bean's own error may
// quote one that it got from another bean.
func (f *Factory) scrubbed(err *beans.Error, more []string) *beans.Error {
	clean := *err
	clean.Hints = slices.Clone(err.Hints)
	for home := f; home != nil; home = home.parent {
		home.currentSecrets().Scrub(&clean, slices.Concat(more, home.results.All())...)
	}
	return &clean
}

func (f *Factory) currentSecrets() *knownSecrets {
	defined, revision := f.definedEntries(), f.revision.Load()
	known := f.secrets.Load()
	if known == nil || known.revision != revision || known.count != len(defined) {
		known = &knownSecrets{revision: revision, count: len(defined)}
		for _, e := range defined {
			if def := e.definition.Load(); def != nil {
				known.Add(def)
			}
		}
		f.secrets.Store(known)
	}
	return known
}
