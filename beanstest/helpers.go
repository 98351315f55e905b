package beanstest

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"reflect"
	"slices"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/definition"
	"github.com/beanrun/beanrun/internal/problem/suggest"
	"github.com/beanrun/beanrun/support"
)

// helperPrefix starts the name of each bean that this package adds.
const helperPrefix = "beanstest#"

// helpers are the post-processors through which the options take part in a refresh.
type helpers struct {
	factory *support.Factory
	names   []string
}

// add defines a helper after the files' beans, so that it runs after their post-processors.
func (h *helpers) add(name string, helper any) error {
	h.names = append(h.names, helperPrefix+name)
	return h.factory.RegisterDefinition(helperPrefix+name, &beans.Definition{
		Supplier:             func(context.Context) (any, error) { return helper, nil },
		Type:                 reflect.TypeOf(helper),
		Synthetic:            true,
		NotAutowireCandidate: true,
	})
}

// remove leaves the test with the beans of its own files.
func (h *helpers) remove() (err error) {
	for _, name := range h.names {
		err = errors.Join(err, h.factory.RemoveDefinition(name))
	}
	return err
}

// keepForChildren gives the definitions that inherit from this one a copy of it for their parent.
func keepForChildren(factory *support.Factory, name string) error {
	def := factory.Definition(name)
	copyName, inherited := helperPrefix+name+"#original", false
	for _, other := range factory.DefinitionNames() {
		definition.Nested(factory.Definition(other), func(child *beans.Definition) {
			if child != def && child.Parent != "" && factory.CanonicalName(child.Parent) == name {
				child.Parent, inherited = copyName, true
			}
		})
	}
	if !inherited {
		return nil
	}
	template := def.Clone()
	template.Abstract = true
	return factory.RegisterDefinition(copyName, template)
}

// unknownBean is the error for a name in an option that no bean has.
func unknownBean(factory *support.Factory, option, name string) error {
	err := &beans.Error{Kind: beans.ErrNoSuchBean, Message: fmt.Sprintf("%s(%q): no bean has that name", option, name)}
	if hint := suggest.Hint(name, slices.AppendSeq(factory.DefinitionNames(), maps.Keys(factory.AliasTargets()))); hint != "" {
		err.Hints = []string{hint}
	}
	return err
}

// plainly takes the helper's name off a failure of its own, since the user never wrote that name.
func plainly(err error) error {
	if own, ok := errors.AsType[optionError](err); ok {
		return own.error
	}
	return err
}

// optionError is a mistake in the options that a helper finds during the refresh.
type optionError struct{ error }
