package link

import (
	"context"
	"crypto/rand"
	"path/filepath"
	"slices"

	"github.com/beanrun/beanrun/internal/analysis/link/bincache"
	"github.com/beanrun/beanrun/internal/analysis/link/stamp"
	"github.com/beanrun/beanrun/internal/rules/catalog"
)

// record leads from a request to its binary for as long as its stamps are fresh.
type record struct {
	Binary   string // the name of the cache's entry
	Problems Problems
	Stamps   []stamp.Stamp
}

// Binary returns the path of a binary for this machine that has the request's names linked in. If
// nothing has changed since the last time it links nothing, unless a boot could meet a problem of that
// link: no stamp covers all that may mend one. Vet sees the problems before anything is built, and
// stops the link by returning an error.
func (l Linker) Binary(ctx context.Context, r *Request, vet func(Problems) error) (string, Problems, error) {
	cache, err := bincache.Open()
	if err != nil {
		return "", nil, err
	}
	setting, err := l.setting(ctx, r.Include)
	if err != nil {
		return "", nil, err
	}
	key := "record-" + stamp.Key(setting, r.wants(), r.Include)
	var last record
	if cache.Load(key, &last) && !last.Problems.concern(r) && stamp.Fresh(last.Stamps) {
		if path, ok := cache.Use(last.Binary); ok {
			return path, last.Problems, vet(last.Problems)
		}
	}

	defer l.warnIfSlow()()
	defer cache.Trim()
	j, err := l.prepare(ctx, cache, l.newGoTool(true), r, Target{}, func(p *plan) error { return vet(p.problems) })
	if err != nil {
		return "", nil, err
	}
	defer j.shop.close()
	path, reusable, err := j.buildIntoCache(ctx, cache, setting)
	if err == nil && reusable {
		err = cache.Store(key, record{filepath.Base(path), j.problems, slices.Concat(j.names, j.inputs)})
	}
	return path, j.problems, err
}

// Target is a binary to be written.
type Target struct {
	Path     string
	Defaults []string  // the arguments that it is to assume
	Embedded *Embedded // may be nil
}

// Build writes a binary for GOOS and GOARCH. Vet sees what [Linker.Describe] would return before
// anything is built, and stops the link by returning an error.
func (l Linker) Build(ctx context.Context, r *Request, target Target, vet func(*catalog.Catalog, Problems) error) error {
	cache, err := bincache.Open()
	if err != nil {
		return err
	}
	output, err := filepath.Abs(target.Path)
	if err != nil {
		return err
	}
	j, err := l.prepare(ctx, cache, l.newGoTool(false), r, target, func(p *plan) error { return vet(p.catalog(), p.problems) })
	if err != nil {
		return err
	}
	defer j.shop.close()
	defer l.warnIfSlow()()
	return j.build(ctx, output)
}

// job is a program that is ready to be built.
type job struct {
	home     *workspace
	shop     workshop
	tool     goTool // sees the generated files
	main     string
	files    map[string][]byte
	problems Problems
	names    []stamp.Stamp // what the plan depends on
	inputs   []stamp.Stamp // what the binary depends on
}

// prepare takes each stamp before the step that reads what it covers, so that an edit in between
// shows as a change.
func (l Linker) prepare(ctx context.Context, cache *bincache.Cache, tool goTool, r *Request, target Target, vet func(*plan) error) (*job, error) {
	ws, err := openWorkspace(ctx, tool)
	if err != nil {
		return nil, err
	}
	if err := ws.env.refuseCoverage(); err != nil {
		return nil, err
	}
	j := &job{names: ws.nameStamps()}
	if j.home, err = ws.home(ctx, cache); err != nil {
		return nil, err
	}
	j.inputs = j.home.versionStamps()
	p, err := makePlan(ctx, ws, nil, r.wants(), r.Include)
	if err != nil {
		return nil, err
	}
	if err := vet(p); err != nil {
		return nil, err
	}
	prog := newProgram(j.home, p)
	j.main, j.problems = prog.main, p.problems
	if j.files, err = prog.files(target); err != nil {
		return nil, err
	}
	if j.shop, err = openWorkshop(cache); err != nil {
		return nil, err
	}
	if err := j.overlay(ctx); err != nil {
		j.shop.close()
		return nil, err
	}
	return j, nil
}

func (j *job) overlay(ctx context.Context) (err error) {
	if j.tool, err = j.shop.overlay(j.home.tool, j.files); err != nil {
		return err
	}
	sources, err := j.home.sourceStamps(ctx, j.tool, j.main)
	j.inputs = append(j.inputs, sources...)
	return err
}

func (j *job) build(ctx context.Context, output string, flags ...string) error {
	// An interrupted go command leaves its temporary files behind; in the workshop they go with it.
	_, err := j.tool.withEnv("GOTMPDIR="+j.shop.dir).withFlags(flags...).run(ctx, "build", "-o", output, j.main)
	return err
}

// buildIntoCache names a binary after all that it is made of, and so finds it again when other
// names lead to the same program. One whose inputs are uncertain gets a name that nothing leads to.
func (j *job) buildIntoCache(ctx context.Context, cache *bincache.Cache, s setting) (path string, reusable bool, err error) {
	s.Relative = ""
	name := "beanrun-" + stamp.Key(s, j.files, j.inputs) + j.home.env.GOEXE
	if path, ok := cache.Use(name); ok {
		return path, true, nil
	}
	var flags []string
	if j.home.env.flag("ldflags") == "" {
		flags = append(flags, "-ldflags=-s -w") // as "go run" does: it halves the time of linking
	}
	if err := j.build(ctx, j.shop.path(name), flags...); err != nil {
		return "", false, err
	}
	built := j.shop.path(name)
	if reusable = !j.home.env.hasHiddenInputs() && stamp.Fresh(j.inputs); !reusable {
		name = "beanrun-" + rand.Text() + j.home.env.GOEXE
	}
	path, err = cache.Keep(name, built)
	return path, reusable, err
}
