package compiled

import (
	"errors"
	"slices"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/compiled/internal/config"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/problem/locate"
)

// Fail returns err, which may be nil, as a failure of the bean under construction. What names the part
// of the bean. An empty place stands for the bean's own.
func (b *Build) Fail(place, what string, err error) error {
	if err == nil {
		return nil
	}
	id := noBean
	if len(b.chain) > 0 {
		if id = b.top().id; place == "" {
			place = b.c.beans[id].Place
		}
	}
	return b.failIn(id, place, what, fault.Try(func() error { return err })) // that tells of a nil pointer in it
}

// FailNil is the failure of a bean that was made as nil, and has properties.
func (b *Build) FailNil() error {
	return b.placed(fault.New(beans.ErrBeanFailed, "it was made as nil, which has no properties"))
}

func (b *Build) placed(err error) error { return b.Fail("", "", err) }

func (b *Build) failIn(id int, place, what string, err error) error {
	placed := b.c.at(id, place, what, err)
	if ended := b.ctx.Err(); ended != nil && errors.Is(placed.Kind, beans.ErrBeanFailed) && errors.Is(placed.Err, ended) {
		if placed.Kind = beans.ErrCanceled; b.c.builds.Closed() {
			placed.Kind = beans.ErrClosed
		}
	}
	if placed.Chain == nil && placed.Bean != "" {
		placed.Chain = slices.Compact(append(b.path(), placed.Bean))
	}
	return placed
}

// place is Fail outside a Build.
func (c *Container) place(id int, what string, err error) error {
	switch {
	case err == nil:
		return nil
	case id == noBean:
		return c.at(id, "", what, err)
	default:
		return c.at(id, c.beans[id].Place, what, err)
	}
}

// at returns a new error, without secrets: a bean's own error may quote one that it got from another.
func (c *Container) at(id int, place, what string, err error) *beans.Error {
	name := ""
	if id != noBean {
		name = c.beans[id].Name
	}
	return c.atNamed(place, name, what, err)
}

func (c *Container) failNamed(place, name, what string, err error) error {
	if err == nil {
		return nil
	}
	return c.atNamed(place, name, what, err)
}

func (c *Container) atNamed(place, name, what string, err error) *beans.Error {
	placed := *locate.At(config.Position(place), name, what, err)
	scrub := c.config.Scrub
	if placed.Chain != nil || scrub == nil {
		return &placed // it has been here before, or has nothing to hide
	}
	c.mu.Lock()
	secrets := c.secrets
	c.mu.Unlock()
	placed.Message, placed.Hints = scrub(placed.Message, secrets), slices.Clone(placed.Hints)
	for i, hint := range placed.Hints {
		placed.Hints[i] = scrub(hint, secrets)
	}
	return &placed
}

func (c *Container) conceal(secrets ...string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	for _, secret := range secrets {
		if !slices.Contains(c.secrets, secret) {
			c.secrets = append(c.secrets, secret)
		}
	}
}

// path returns the names of the beans under construction.
func (b *Build) path() (names []string) {
	for _, l := range b.links() {
		names = append(names, b.c.beans[l.id].Name)
	}
	return slices.Compact(names) // a FactoryBean and its product are one bean to the reader
}

// loopTo returns the part of the chain that leads from a bean back to it.
func (b *Build) loopTo(id int) []string {
	path, name := b.path(), b.c.beans[id].Name
	start := slices.Index(path, name)
	switch {
	case start < 0:
		return slices.Concat([]string{name, "..."}, path, []string{name}) // through another goroutine
	case start < len(path)-1 && path[len(path)-1] == name:
		return path[start:]
	default:
		return append(path[start:], name)
	}
}

func (c *Container) phase(name string) {
	if logger := c.config.Logger; logger != nil {
		logger.Info("application context: " + name)
	}
}

// log tells of a bean that was "created", "started", "stopped" or "destroyed".
func (c *Container) log(step string, id int, err error) {
	switch logger, name := c.config.Logger, c.beans[id].Name; {
	case logger == nil:
	case err == nil && (step == "started" || step == "stopped"):
		logger.Info("bean "+step, "bean", name)
	case err == nil:
		logger.Debug("bean "+step, "bean", name)
	case locate.Split(err)[0].Bean == name: // not again for each bean that needed it
		logger.Error("bean could not be "+step, "bean", name, "error", err)
	}
}

func (c *Container) busy(id int, step string) (done func()) {
	if c.config.Busy == nil {
		return func() {}
	}
	return c.config.Busy(c.beans[id].Name, step)
}
