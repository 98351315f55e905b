// Package settings resolves the ${...} placeholders of a compiled application when it starts. It is for
// generated code to call, and needs only the standard library: each format of settings files is a
// package of its own.
package settings

import (
	"errors"
	"reflect"
	"slices"
	"sync"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/compiled"
	"github.com/beanrun/beanrun/compiled/internal/config"
	"github.com/beanrun/beanrun/compiled/values"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/problem/locate"
	"github.com/beanrun/beanrun/internal/problem/redact"
	"github.com/beanrun/beanrun/internal/source/expand"
	"github.com/beanrun/beanrun/internal/source/resource/dirfs"
)

// Plan is what the bean files say about settings.
type Plan struct {
	Classpath []string // the folders to look in, unless an option gives others
	// Profiles are those that were active in compiling, unless only the default was. HasProfiles says that
	// the environment chose them, and that others would have given other beans.
	Profiles    []string
	HasProfiles bool
	Configurers []Configurer
	Uses        []Use
}

// Use is a value in a bean file that has placeholders.
type Use struct {
	Text  string
	Parse Parser

	Bean, Place, Part string
	Secret            bool // whatever its keys are called
}

// Parser turns a text, whose placeholders are replaced, into the value of a [Use].
type Parser func(config.Text) (any, reflect.Type, error)

// As is the Parser for a T.
func As[T any](text config.Text) (any, reflect.Type, error) {
	if text.HasExpression {
		return nil, nil, fault.New(beans.ErrExpression, "the setting holds a #{...} expression, and compiled code evaluates only those in its bean files").
			Hint("give the setting the value itself")
	}
	var value any
	if !text.Null {
		value = text.Value
	}
	typed, err := values.Convert[T](value)
	return typed, reflect.TypeFor[T](), err
}

// Values holds the settings of one application.
type Values struct {
	plan   *Plan
	config *config.Config
	byUse  map[key]*value // not changed once the beans are being built
}

type key struct {
	text string
	t    reflect.Type
}

// value is a setting that has been checked.
type value struct {
	parsed any
	// again parses it once more. It is set for a value that its user could change, such as a slice.
	again func() (any, reflect.Type, error)
	first sync.Once
}

// Read returns the options with one more, which fills the values before any bean is built. The start then
// fails with every setting that is missing or malformed.
func Read(plan *Plan, options []compiled.Option) (*Values, []compiled.Option) {
	v := &Values{plan: plan, byUse: map[key]*value{}}
	return v, append(slices.Clip(options), func(c *config.Config) { c.Prepare, c.Scrub = v.fill, redact.Scrub })
}

func (v *Values) fill(c *config.Config) error {
	if v.config = c; len(c.Classpath) == 0 {
		for _, folder := range v.plan.Classpath {
			c.Classpath = append(c.Classpath, dirfs.New(folder))
		}
	}
	v.warnOfProfiles()
	var resolvers []resolver
	var errs []error
	for i := range v.plan.Configurers {
		next, err := v.resolver(&v.plan.Configurers[i])
		resolvers, errs = append(resolvers, next), append(errs, err)
	}
	if err := errors.Join(errs...); err != nil {
		return err
	}
	if resolvers == nil { // the placeholders are those of struct tags
		resolvers = []resolver{{new(Configurer), expand.Environment(c.Properties).Resolver()}}
	}
	for _, use := range v.plan.Uses {
		errs = append(errs, v.check(use, resolvers))
	}
	return errors.Join(errs...)
}

func (v *Values) warnOfProfiles() {
	asked := beans.Environment{Properties: v.config.Properties}.ActiveProfiles()
	fixed := beans.Environment{Profiles: v.plan.Profiles, Properties: map[string]string{"spring.profiles.active": "default"}}.ActiveProfiles()
	if v.plan.HasProfiles && asked[0] != "default" && !slices.Equal(slices.Sorted(slices.Values(asked)), slices.Sorted(slices.Values(fixed))) {
		v.config.Warn(locate.At(beans.Position{}, "", "", fault.New(beans.ErrBadDefinition, "the environment asks for the profiles %q, but the application was compiled for %q", asked, fixed).
			Hint("compile it again with --profile")))
	}
}

func (v *Values) check(use Use, resolvers []resolver) error {
	text, err := resolve(use, resolvers)
	if err == nil {
		text.Environment = beans.Environment{Profiles: v.plan.Profiles, Properties: v.config.Properties}
		text.Conceal = func(more []string) { v.config.Conceal(more...) }
		if text.Secret && text.Value != "true" && text.Value != "false" {
			v.config.Conceal(text.Value)
		}
		err = v.keep(use, text)
	}
	return v.config.Fail(use.Place, use.Bean, use.Part, err)
}

func (v *Values) keep(use Use, text config.Text) error {
	parsed, t, err := use.Parse(text)
	if err != nil {
		return err
	}
	kept := &value{parsed: parsed}
	if kind := t.Kind(); kind > reflect.Complex128 && kind != reflect.String && kind != reflect.Func {
		kept.again = func() (any, reflect.Type, error) { return use.Parse(text) }
	}
	v.byUse[key{use.Text, t}] = kept
	return nil
}

// Get returns the value of one of the plan's uses.
func Get[T any](v *Values, text string) T {
	kept := v.byUse[key{text, reflect.TypeFor[T]()}]
	parsed, isFirst := kept.parsed, kept.again == nil
	if kept.first.Do(func() { isFirst = true }); !isFirst {
		var err error
		if parsed, _, err = kept.again(); err != nil {
			panic(err) // a text that has parsed once
		}
	}
	typed, _ := parsed.(T) // a nil interface is no T
	return typed
}
