package workspace

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"reflect"
	"slices"

	appctx "github.com/beanrun/beanrun/context"
	"github.com/beanrun/beanrun/internal/analysis"
	"github.com/beanrun/beanrun/internal/analysis/link"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/source/resource"
	"github.com/beanrun/beanrun/internal/source/xmldoc"
)

// ErrSuperseded says that a change has made the answer useless.
var ErrSuperseded = errors.New("the workspace has changed")

// pending is a snapshot that is being made.
type pending struct {
	done     chan struct{}
	snapshot *Snapshot
	err      error
}

// Snapshot returns the analysis of the application that a bean file belongs to. The context ends only
// the wait: others may want the same.
func (s *State) Snapshot(ctx context.Context, path string) (*Snapshot, error) {
	p := s.start(path)
	select {
	case <-p.done:
		return p.snapshot, p.err
	case <-ctx.Done():
		return nil, ctx.Err()
	case <-s.Superseded():
		return nil, ErrSuperseded
	}
}

// Latest returns the last snapshot of an open file if nothing but that file has changed since, or nil.
func (s *State) Latest(path string) *Snapshot {
	s.w.mu.Lock()
	defer s.w.mu.Unlock()
	if snapshot := s.w.latest[path]; snapshot != nil && s == s.w.state && snapshot.imports == s.imports {
		return snapshot
	}
	return nil
}

func (s *State) start(path string) *pending {
	s.w.mu.Lock()
	defer s.w.mu.Unlock()
	p := s.snapshots[path]
	if p == nil {
		p = &pending{done: make(chan struct{})}
		s.snapshots[path] = p
		s.w.running.Go(func() {
			defer close(p.done)
			defer fault.Catch(&p.err)
			p.snapshot, p.err = s.inTurn(path)
		})
	}
	return p
}

func (s *State) inTurn(path string) (*Snapshot, error) {
	select {
	case s.w.turn <- struct{}{}:
		defer func() { <-s.w.turn }()
	case <-s.Superseded():
		return nil, ErrSuperseded
	}
	app := s.applicationsOf(path)[0]
	environment := s.environment(app, path)
	key := fmt.Sprintf("%q %q", app.roots, environment.Profiles)
	if s.analysed[key] == nil {
		snapshot := &Snapshot{State: s, Environment: environment, app: app, inputs: inputs{stamps: listing{}}}
		if err := snapshot.analyse(); err != nil {
			return nil, err
		}
		s.analysed[key] = snapshot
	}
	s.w.mu.Lock()
	defer s.w.mu.Unlock()
	if s == s.w.state && s.open[path] != nil {
		s.w.latest[path] = s.analysed[key]
	}
	return s.analysed[key], nil
}

// analyse takes the steps of "beanrun check", and gives up between them once it is superseded.
func (s *Snapshot) analyse() error {
	s.Files = s.beanFiles(slices.Sorted(maps.Keys(s.app.files)))
	s.editor = &resource.Editor{Dir: s.app.dir, Unsaved: s.unsaved}
	source := analysis.Source{
		Files: s.app.roots, Classpath: s.classpath(s.app, s.editor), Environment: s.Environment, Context: reflect.TypeFor[*appctx.Context](), Cache: s.cache,
	}
	if s.ctx.Err() != nil {
		return ErrSuperseded
	}
	request, _ := link.Gather(s.ctx, link.Source{Files: source.Files, Classpath: source.Classpath, Environment: s.Environment, Include: s.settings.Include, Cache: s.cache})
	if s.ctx.Err() != nil {
		return ErrSuperseded
	}
	s.w.disk.watch(s.app.dir)
	module := s.modules.in(s.app.dir)
	types := module.describe(request)
	if s.ctx.Err() != nil {
		return ErrSuperseded
	}
	for _, folder := range module.cache.Editable() {
		s.w.disk.watch(folder)
	}
	_, s.InModule = moduleDir(s.app.roots[0])
	s.Go, s.GoFailure, s.Classes = module.source, module.failed, types.Stack()
	if s.Result = types.Analyse(s.ctx, source); s.ctx.Err() != nil {
		return ErrSuperseded
	}
	for _, configurer := range s.Configurers {
		for _, entry := range configurer.Entries {
			s.inputs.add(entry.File) // those of a mount are found by no look-up
		}
	}
	return nil
}

func (s *Snapshot) cache(path string) *xmldoc.Cache {
	if doc := s.file(path); doc != nil {
		return doc.cache
	}
	return nil
}

// unsaved gives the analysis what is open, and the bean files as the snapshot has them.
func (s *Snapshot) unsaved(path string) (string, bool) {
	doc := s.open[path]
	if doc == nil {
		s.inputs.add(path)
		doc = s.file(path)
	}
	if doc == nil {
		return "", false
	}
	return doc.reading().Text, true
}
