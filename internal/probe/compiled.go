package probe

import (
	"context"
	"slices"
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/compiled"
	"github.com/beanrun/beanrun/internal/probe/jobs"
)

// Environment returns the profiles and properties that the steps set.
func (c Case) Environment() beans.Environment {
	env := beans.Environment{Properties: map[string]string{}}
	for _, step := range c.Steps {
		switch words := strings.Fields(step); {
		case len(words) > 1 && words[0] == "profile":
			env.Profiles = append(env.Profiles, words[1])
		case len(words) > 2 && words[0] == "property":
			env.Properties[words[1]] = words[2]
		}
	}
	return env
}

// CompiledSteps returns the steps before the first that a compiled application has no method for, such
// as a lookup by type.
func (c Case) CompiledSteps() []string {
	known := []string{"profile", "property", "refresh", "get", "call", "next", "greet", "end-scope", "close"}
	for i, step := range c.Steps {
		if verb, _, _ := strings.Cut(step, " "); !slices.Contains(known, verb) {
			return c.Steps[:i]
		}
	}
	return c.Steps
}

// ReplayCompiled plays the CompiledSteps with an application whose constructors write to log.
func (c Case) ReplayCompiled(ctx context.Context, log *Log, start func(...compiled.Option) (*compiled.Container, error)) string {
	var app *compiled.Container
	for _, step := range c.CompiledSteps() {
		log.add("> " + step)
		var err error
		switch words := strings.Fields(step); words[0] {
		case "profile", "property", "end-scope":
		case "refresh":
			if app, err = start(compiled.WithClasspath(c.Files), compiled.WithProperties(c.Environment().Properties)); err != nil {
				log.add("! " + Kind(err))
				return log.String()
			}
		case "close":
			_ = app.Close() // as in Replay
		default:
			if result, err := askCompiled(ctx, app, words[0], words[1:]); err != nil {
				log.add("! " + Kind(err))
			} else {
				log.add("= " + show(result))
			}
		}
	}
	return log.String()
}

func askCompiled(ctx context.Context, app *compiled.Container, verb string, args []string) (any, error) {
	bean, err := app.GetBean(ctx, args[0])
	job, isJob := bean.(jobs.Job)
	looker, isLooker := bean.(*Looker)
	switch {
	case err != nil || verb == "get":
		return bean, err
	case verb == "call" && isJob:
		return jobs.Call(ctx, job, args[1])
	case verb == "next" && isLooker:
		return looker.Next()
	case verb == "greet" && isLooker:
		return looker.Greet(args[1])
	default:
		return nil, beans.ErrWrongType
	}
}
