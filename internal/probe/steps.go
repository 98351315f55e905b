package probe

import (
	"context"
	"fmt"

	"github.com/beanrun/beanrun/beans"
	appctx "github.com/beanrun/beanrun/context"
	"github.com/beanrun/beanrun/internal/probe/jobs"
)

const mainFile = "classpath:applicationContext.xml"

func (p *player) play(ctx context.Context, verb string, args []string) error {
	if len(args) < leastArgs(verb) {
		return fmt.Errorf("%w: too few words", errBadStep)
	}
	switch verb {
	case "profile", "property", "forbid-cycles", "forbid-overriding", "parent":
		return p.configure(ctx, verb, args)
	case "singleton":
		p.singletons = append(p.singletons, singleton{args[0], p.log.newFull()})
		return nil
	}
	if err := p.open(); err != nil {
		return err
	}
	switch verb {
	case "load":
		return p.app.Read(mainFile)
	case "refresh":
		if err := p.app.Read(mainFile); err != nil {
			return err
		}
		return p.app.Refresh(ctx)
	case "end-scope":
		p.batch.end(ctx)
		return nil
	case "close":
		_ = p.app.Close() // Spring only logs these errors, so no case shows them
		return nil
	}
	result, err := p.query(ctx, p.app.Factory(), verb, args)
	if err == nil {
		p.log.add("= " + show(result))
	}
	return err
}

func leastArgs(verb string) int {
	switch verb {
	case "property", "get-as", "greet", "call":
		return 2
	case "profile", "singleton", "parent", "get", "get-with", "get-type", "names", "aliases", "next":
		return 1
	default:
		return 0
	}
}

func (p *player) configure(ctx context.Context, verb string, args []string) error {
	if p.app != nil {
		return fmt.Errorf("%w: settings must come before the context is used", errBadStep)
	}
	switch verb {
	case "profile":
		p.profiles = append(p.profiles, args[0])
	case "property":
		p.properties[args[0]] = args[1]
	case "forbid-cycles":
		p.options = append(p.options, appctx.WithoutCycles())
	case "forbid-overriding":
		p.options = append(p.options, appctx.WithoutOverriding())
	case "parent":
		parent, err := appctx.Load(ctx, p.types, "classpath:"+args[0], appctx.WithClasspath(p.files))
		if err != nil {
			return err
		}
		p.parent, p.options = parent, append(p.options, appctx.WithParent(parent))
	}
	return nil
}

// query plays a step that has a result.
func (p *player) query(ctx context.Context, factory beans.Factory, verb string, args []string) (any, error) {
	switch verb {
	case "get":
		return factory.GetBean(args[0])
	case "get-with":
		explicit := make([]any, len(args)-1)
		for i, arg := range args[1:] {
			explicit[i] = arg
		}
		return factory.GetBeanWith(args[0], explicit...)
	case "get-as", "get-type", "names":
		return p.queryByType(factory, verb, args)
	case "aliases":
		return list(factory.Aliases(args[0])), nil
	case "call":
		job, err := beans.Get[jobs.Job](factory, args[0])
		if err != nil {
			return nil, err
		}
		return jobs.Call(ctx, job, args[1])
	case "next", "greet":
		looker, err := beans.Get[*Looker](factory, args[0])
		if err != nil {
			return nil, err
		}
		if verb == "next" {
			return looker.Next()
		}
		return looker.Greet(args[1])
	default:
		return nil, fmt.Errorf("%w: unknown verb", errBadStep)
	}
}

func (p *player) queryByType(factory beans.Factory, verb string, args []string) (any, error) {
	className := args[len(args)-1]
	class, ok := p.classes[className]
	switch {
	case !ok:
		return nil, fmt.Errorf("%s: %w", className, beans.ErrNoSuchClass)
	case verb == "get-as":
		return class.get(factory, args[0])
	case verb == "get-type":
		return factory.GetBeanByType(class.instance)
	default:
		found, err := factory.BeanNames(class.instance)
		return list(found), err
	}
}

// list keeps an empty result from being shown as null.
func list(items []string) []string { return append([]string{}, items...) }
