package link

import (
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/beanrun/beanrun/internal/rules/catalog"
)

// Cache is a [Linker] that describes many requests, and asks the go command only for what it has not
// seen. It notices no change to Go code: its user then starts a new one. It is not safe for concurrent use.
type Cache struct {
	Linker Linker

	ws     *workspace
	listed map[string][]*source // by the patterns
	loaded map[string]*loaded   // of one load, since the types of two do not mix; nil where it found nothing

	// The last request, and its answer.
	wants    []want
	include  []string
	classes  *catalog.Catalog
	problems Problems
}

// Describe is that of a Linker.
func (c *Cache) Describe(ctx context.Context, r *Request) (*catalog.Catalog, Problems, error) {
	wants := r.wants()
	if len(wants)+len(r.Include) == 0 {
		c.wants, c.include, c.classes, c.problems = nil, nil, new(catalog.Catalog), nil
	}
	if c.Repeats(r) {
		return c.classes, c.problems, nil
	}
	if c.ws == nil {
		ws, err := openWorkspace(ctx, c.Linker.newGoTool(false))
		if err != nil {
			return nil, nil, err
		}
		ws.cache, c.ws, c.listed = c, ws, map[string][]*source{}
	}
	p, err := makePlan(ctx, c.ws, nil, wants, r.Include)
	if err != nil {
		return nil, nil, err
	}
	c.wants, c.include, c.classes, c.problems = wants, r.Include, p.catalog(), p.problems
	return c.classes, c.problems, nil
}

// Repeats reports whether a request asks for the same as the last that was answered.
func (c *Cache) Repeats(r *Request) bool {
	return slices.Equal(r.wants(), c.wants) && slices.Equal(r.Include, c.include)
}

// Editable lists the folders whose Go code may change: those of the user's modules, and of the
// modules that a folder replaces. It is empty until a request has needed them, and outside a module.
func (c *Cache) Editable() []string {
	if c.ws == nil {
		return nil
	}
	return c.ws.editable
}

// list is listAnew, through the cache if there is one.
func (w *workspace) list(ctx context.Context, patterns ...string) ([]*source, error) {
	if w.cache == nil {
		return w.listAnew(ctx, patterns...)
	}
	key := strings.Join(patterns, " ")
	found, ok := w.cache.listed[key]
	if !ok {
		var err error
		if found, err = w.listAnew(ctx, patterns...); err != nil {
			return nil, err
		}
		w.cache.listed[key] = found
	}
	return slices.Clone(found), nil
}

// loadCached is load, through the cache if there is one. A new load takes along the packages that
// the last one found, so that a name which comes and goes as it is typed costs one load.
func (w *workspace) loadCached(ctx context.Context, paths []string) (map[string]*loaded, error) {
	c := w.cache
	if c == nil {
		return w.load(ctx, paths)
	}
	if slices.ContainsFunc(paths, func(path string) bool { _, seen := c.loaded[path]; return !seen }) {
		next := maps.Clone(c.loaded)
		if maps.DeleteFunc(next, func(_ string, pkg *loaded) bool { return !pkg.exists() }); next == nil {
			next = map[string]*loaded{}
		}
		for _, path := range paths {
			next[path] = nil
		}
		found, err := w.load(ctx, slices.Sorted(maps.Keys(next)))
		if err != nil {
			return nil, err
		}
		maps.Copy(next, found)
		c.loaded = next
	}
	asked := map[string]*loaded{}
	for _, path := range paths {
		if pkg := c.loaded[path]; pkg != nil {
			asked[path] = pkg
		}
	}
	return asked, nil
}
