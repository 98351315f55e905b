// Package workspace follows the editor's files, and analyses them.
//
// Each change gives a new [State] and cancels the work of the old one. A state makes, when first
// asked, one [Snapshot] of each application, which is all that a feature queries.
package workspace

import (
	"context"
	"maps"
	"path/filepath"
	"slices"
	"sync"

	"github.com/beanrun/beanrun/internal/cli/lsp/text"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/source/xmldoc"
)

// Workspace is safe for concurrent use.
type Workspace struct {
	ctx     context.Context
	cancel  context.CancelFunc
	running sync.WaitGroup
	disk    *disk
	turn    chan struct{} // held by the one analysis that runs

	mu     sync.Mutex
	state  *State               // guarded by mu
	latest map[string]*Snapshot // guarded by mu; the last that was made for each open file
}

// State is the workspace between two changes.
type State struct {
	w        *Workspace
	ctx      context.Context // ends with the next change
	cancel   context.CancelFunc
	folders  []string
	settings Settings
	open     map[string]*Document
	modules  *modules
	imports  *importGraph

	snapshots map[string]*pending  // guarded by w.mu; by the path of a file
	analysed  map[string]*Snapshot // guarded by w.turn; by application
}

// New returns a workspace without files. It must be closed.
func New(ctx context.Context) *Workspace {
	w := &Workspace{disk: newDisk(), turn: make(chan struct{}, 1), latest: map[string]*Snapshot{}}
	w.ctx, w.cancel = context.WithCancel(ctx)
	w.state = &State{w: w, cancel: func() {}, open: map[string]*Document{}, modules: newModules(w.ctx), imports: new(importGraph)}
	w.change(func(*State) {})
	w.running.Go(w.poll)
	return w
}

// Close stops all work, and waits for it.
func (w *Workspace) Close() {
	w.cancel()
	w.running.Wait()
}

// State returns the current state.
func (w *Workspace) State() *State {
	w.mu.Lock()
	defer w.mu.Unlock()
	return w.state
}

func (w *Workspace) change(edit func(next *State)) {
	w.mu.Lock()
	defer w.mu.Unlock()
	next := *w.state
	next.ctx, next.cancel = context.WithCancel(w.ctx)
	next.open, next.snapshots, next.analysed = maps.Clone(next.open), map[string]*pending{}, map[string]*Snapshot{}
	edit(&next)
	w.state.cancel()
	w.state = &next
}

// Configure sets the editor's folders and the settings.
func (w *Workspace) Configure(folders []string, settings Settings) {
	w.change(func(s *State) {
		s.folders, s.settings, s.imports = folders, settings, new(importGraph)
		s.modules = s.modules.renew(w.ctx)
		clear(w.latest)
	})
}

// Edit opens a file, or gives it a new text.
func (w *Workspace) Edit(file *text.File, version int32) {
	data, cache := withoutEncoding(file.Text), new(xmldoc.Cache)
	if old := w.State().Open(file.Path); old.IsBeanFile() {
		cache = old.cache
		w.running.Go(func() { // ahead of the analysis, which reports a failure
			_ = fault.Try(func() error { cache.Parse(file.Path, data); return nil })
		})
	}
	doc := newDocument(file, data, cache)
	doc.Version = version
	w.change(func(s *State) {
		if old := s.open[file.Path]; old == nil || !slices.Equal(old.imports, doc.imports) {
			s.imports = new(importGraph)
		}
		s.open[file.Path] = doc
		// Only for the file itself can it be told later what has changed since.
		maps.DeleteFunc(w.latest, func(path string, _ *Snapshot) bool { return path != file.Path })
	})
}

// Forget closes a file.
func (w *Workspace) Forget(path string) {
	w.change(func(s *State) {
		delete(s.open, path)
		s.imports = new(importGraph)
		clear(w.latest)
	})
}

// Changed tells of files that were saved, made or removed.
func (w *Workspace) Changed(paths ...string) {
	w.disk.refresh(paths)
	w.change(func(s *State) {
		if s.imports = new(importGraph); slices.ContainsFunc(paths, isGo) {
			s.modules = s.modules.renew(w.ctx)
		}
		clear(w.latest)
	})
}

func isGo(path string) bool {
	return filepath.Ext(path) == ".go" || slices.Contains([]string{"go.mod", "go.sum", "go.work", "go.work.sum"}, filepath.Base(path))
}

// Superseded is closed by the next change.
func (s *State) Superseded() <-chan struct{} { return s.ctx.Done() }

// Open returns an open file, or nil.
func (s *State) Open(path string) *Document { return s.open[path] }

// OpenBeanFiles lists them by path.
func (s *State) OpenBeanFiles() []*Document {
	return s.beanFiles(slices.Sorted(maps.Keys(s.open)))
}

// Document returns a file as the editor has it, or else as it is on disk, or nil.
func (s *State) Document(path string) *Document {
	if doc := s.open[path]; doc != nil {
		return doc
	}
	return s.w.disk.document(path)
}

// BeanFiles lists, by path, those that are open and those in the editor's folders and the open files' modules.
func (s *State) BeanFiles() []*Document {
	for _, folder := range s.folders {
		s.w.disk.watch(folder)
	}
	for _, doc := range s.OpenBeanFiles() {
		dir, _ := moduleDir(doc.Path)
		s.w.disk.watch(dir)
	}
	paths := slices.AppendSeq(s.w.disk.xmlFiles(), maps.Keys(s.open))
	slices.Sort(paths)
	return s.beanFiles(slices.Compact(paths))
}

func (s *State) beanFiles(paths []string) []*Document {
	var docs []*Document
	for _, path := range paths {
		if doc := s.Document(path); doc.IsBeanFile() {
			docs = append(docs, doc)
		}
	}
	return docs
}
