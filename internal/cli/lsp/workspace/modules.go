package workspace

import (
	"context"
	"path/filepath"

	"github.com/beanrun/beanrun/internal/analysis/link"
	"github.com/beanrun/beanrun/internal/cli/lsp/gosource"
)

// modules is what has been loaded of Go code since it last changed. A keystroke does not cancel a
// load, since the next analysis would need it again.
type modules struct {
	ctx    context.Context
	cancel context.CancelFunc
	byDir  map[string]*module // guarded by Workspace.turn
}

type module struct {
	ctx    context.Context
	cache  link.Cache
	last   link.Types // without its Request
	failed error      // of the go command, which is then not asked on each keystroke
	source *gosource.Module
}

func newModules(ctx context.Context) *modules {
	m := &modules{byDir: map[string]*module{}}
	m.ctx, m.cancel = context.WithCancel(ctx)
	return m
}

func (m *modules) renew(ctx context.Context) *modules {
	m.cancel()
	return newModules(ctx)
}

func (m *modules) in(dir string) *module {
	if m.byDir[dir] == nil {
		m.byDir[dir] = &module{ctx: m.ctx, cache: link.Cache{Linker: link.Linker{Dir: dir}}, source: gosource.NewModule(m.ctx, dir)}
	}
	return m.byDir[dir]
}

// describe returns no classes if the go command fails.
func (m *module) describe(request *link.Request) link.Types {
	types := link.Types{Request: request}
	if m.failed == nil {
		types.Classes, types.Problems, m.failed = m.cache.Describe(m.ctx, request)
	}
	m.last = link.Types{Classes: types.Classes, Problems: types.Problems}
	return types
}

// lastServes reports whether an analysis with the last types is right for a request.
func (m *module) lastServes(request *link.Request) bool {
	return m.cache.Repeats(request) && len(m.last.Problems.Unannounced(request)) == 0
}

// moduleDir returns the folder of the module that a file is in, or else the file's own.
func moduleDir(path string) (dir string, found bool) {
	for dir = filepath.Dir(path); ; dir = filepath.Dir(dir) {
		if stampOf(filepath.Join(dir, "go.mod")).regular || stampOf(filepath.Join(dir, "go.work")).regular {
			return dir, true
		}
		if dir == filepath.Dir(dir) {
			return filepath.Dir(path), false
		}
	}
}
