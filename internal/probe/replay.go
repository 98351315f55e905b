package probe

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"
	"strings"

	"github.com/beanrun/beanrun/beans"
	appctx "github.com/beanrun/beanrun/context"
)

// errBadStep is a mistake in the case, as opposed to an outcome to log.
var errBadStep = errors.New("bad step")

// Replay plays the steps and returns the log. The log has only the kind of each error; its text
// goes to why, as warnings do. Replay fails only for a step that makes no sense.
func (c Case) Replay(ctx context.Context, why io.Writer) (string, error) {
	p := newPlayer(c.Files)
	defer p.release()
	p.options = append(p.options, appctx.WithWarnings(func(warning *beans.Error) { fmt.Fprintln(why, "warning:", warning) }))
	for _, step := range c.Steps {
		p.log.add("> " + step)
		verb, rest, _ := strings.Cut(step, " ")
		err := p.play(ctx, verb, strings.Fields(rest))
		if errors.Is(err, errBadStep) {
			return p.log.String(), fmt.Errorf("%q: %w", step, err)
		}
		if err != nil {
			p.log.add("! " + Kind(err))
			fmt.Fprintf(why, "%s: %v\n", step, err)
			if verb == "refresh" {
				break
			}
		}
	}
	return p.log.String(), nil
}

// player is the state of one replay.
type player struct {
	log     *Log
	files   fs.FS
	types   *beans.TypeRegistry
	classes map[string]class
	batch   *batchScope

	// What the settings ask of the context, which is made when a step first needs it.
	options    []appctx.Option
	profiles   []string
	properties map[string]string
	singletons []singleton

	app, parent *appctx.Context
}

type singleton struct {
	name string
	bean *Full
}

func newPlayer(files fs.FS) *player {
	p := &player{
		log: new(Log), files: files, types: beans.NewTypeRegistry(),
		batch: &batchScope{beans: map[string]any{}}, properties: map[string]string{},
	}
	p.classes = register(p.types, p.log)
	return p
}

// open makes the context, unless there is one, and registers the singletons that wait for it.
func (p *player) open() (err error) {
	if p.app == nil {
		p.app = appctx.New(p.types, slices.Concat(p.options, []appctx.Option{
			appctx.WithClasspath(p.files), appctx.WithProfiles(p.profiles...), appctx.WithProperties(p.properties),
		})...)
		err = errors.Join(p.app.Factory().RegisterScope("batch", p.batch), p.app.Factory().RegisterScope("off", inactiveScope{}))
	}
	for _, s := range p.singletons {
		err = errors.Join(err, p.app.Factory().RegisterSingleton(s.name, s.bean))
	}
	p.singletons = nil
	return err
}

// release closes what the steps left open, after the log has been taken.
func (p *player) release() {
	for _, app := range []*appctx.Context{p.app, p.parent} {
		if app != nil {
			_ = app.Close() // a probe may have been told to fail
		}
	}
}
