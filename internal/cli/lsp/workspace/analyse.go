package workspace

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"
	"sync"

	appctx "github.com/beanrun/beanrun/context"
	"github.com/beanrun/beanrun/internal/analysis"
	"github.com/beanrun/beanrun/internal/analysis/link"
	"github.com/beanrun/beanrun/internal/cli/lsp/gosource"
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
	snapshot := s.newSnapshot(path)
	key := fmt.Sprintf("%q %q", snapshot.app.roots, snapshot.Environment.Profiles)
	if s.analysed[key] == nil {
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

// Draft returns an analysis without Go types, for when those are slow to come.
func (s *State) Draft(path string) (*Snapshot, error) {
	draft := s.newSnapshot(path)
	draft.Go = gosource.NewModule(s.ctx, draft.app.dir)
	if draft.Result = (link.Types{}).Analyse(s.ctx, draft.source()); s.ctx.Err() != nil {
		return nil, ErrSuperseded
	}
	return draft, nil
}

// newSnapshot returns one that has its files, and is yet to be analysed.
func (s *State) newSnapshot(path string) *Snapshot {
	app := s.applicationsOf(path)[0]
	snapshot := &Snapshot{
		State: s, Environment: s.environment(app, path), Files: s.beanFiles(slices.Sorted(maps.Keys(app.files))),
		app: app, inputs: inputs{stamps: listing{}},
	}
	_, snapshot.InModule = moduleDir(app.roots[0])
	snapshot.editor = &resource.Editor{Dir: app.dir, Unsaved: snapshot.unsaved}
	return snapshot
}

func (s *Snapshot) source() analysis.Source {
	return analysis.Source{
		Files: s.app.roots, Classpath: s.classpath(s.app, s.editor), Environment: s.Environment, Context: reflect.TypeFor[*appctx.Context](), Cache: s.cache,
		Brief: true,
	}
}

// analyse takes the steps of "beanrun check", and gives up between them once it is superseded.
func (s *Snapshot) analyse() error {
	s.w.disk.watch(s.app.dir)
	module := s.modules.in(s.app.dir)
	request, err := s.gatherAndGuess(module)
	if err != nil {
		return err
	}
	if s.Result == nil && s.ctx.Err() == nil {
		types := module.describe(request)
		for _, folder := range module.cache.Editable() {
			s.w.disk.watch(folder)
		}
		if s.ctx.Err() == nil {
			s.Result = types.Analyse(s.ctx, s.source())
		}
	}
	if s.ctx.Err() != nil {
		return ErrSuperseded
	}
	s.Go, s.GoFailure, s.Classes = module.source, module.failed, module.last.Stack()
	for _, configurer := range s.Configurers {
		for _, entry := range configurer.Entries {
			s.inputs.add(entry.File) // those of a mount are found by no look-up
		}
	}
	return nil
}

// gatherAndGuess finds what the files ask of Go. Since few keystrokes change that, it meanwhile analyses
// them with the last types, and sets the result if those turn out to serve.
func (s *Snapshot) gatherAndGuess(module *module) (request *link.Request, err error) {
	source := s.source()
	guessing, giveUp := context.WithCancel(s.ctx)
	defer giveUp()
	var gathering sync.WaitGroup
	defer gathering.Wait()
	gather := func(configured analysis.Input) {
		gathering.Go(func() {
			defer fault.Catch(&err)
			request, _ = link.Gather(s.ctx, link.Source{
				Files: source.Files, Classpath: source.Classpath, Environment: s.Environment, Include: s.settings.Include, Cache: s.cache,
				NoProfiles: !slices.ContainsFunc(s.Files, mayHaveProfiles), Configured: configured,
			})
			if !module.lastServes(request) {
				giveUp()
			}
		})
	}
	var guess *analysis.Result
	if module.last.Classes != nil {
		source.Configured = gather
		guess = module.last.Analyse(guessing, source)
	} else {
		gather(analysis.Input{})
	}
	if gathering.Wait(); guessing.Err() == nil {
		s.Result = guess
	}
	return request, err
}

// mayHaveProfiles goes by the text alone, since an entity may hold elements.
func mayHaveProfiles(doc *Document) bool { return strings.Contains(doc.Text, "profile") }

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
