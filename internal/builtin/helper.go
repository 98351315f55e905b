package builtin

import (
	"errors"
	"io/fs"
	"slices"
	"strconv"
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/engine/dynamic"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/problem/locate"
)

// container is a factory, or a Sandbox.
type container interface {
	beans.DefinitionRegistry
	ContainsBean(name string) bool
	AddPlaceholderResolver(resolve func(beans.Text) (beans.Text, error))
	Types() *beans.TypeRegistry
	Environment() beans.Environment
	Classpath() []fs.FS
}

// helper is what a built-in bean knows of its container.
type helper struct {
	name    string
	factory container
	beans   beans.Factory // nil in a Sandbox, which builds no class that needs it
}

func (h *helper) SetBeanName(name string) { h.name = name }

func (h *helper) SetBeanFactory(factory beans.Factory) {
	h.factory, _ = factory.(container)
	h.beans = factory
}

func (h *helper) moveIn(name string, sandbox container) { h.name, h.factory = name, sandbox }

func (h *helper) runtime() *dynamic.Runtime {
	return dynamic.New(StackIn(h.factory.Types(), h.factory.Environment()))
}

// position returns where a property of this bean is written, or else the bean. It is unknown for an
// inner bean.
func (h *helper) position(property string) beans.Position {
	def := h.factory.Definition(h.name)
	if def == nil {
		return beans.Position{}
	}
	for _, p := range def.Properties {
		if p.Name == property && p.Pos != (beans.Position{}) {
			return p.Pos
		}
	}
	return def.Pos
}

// placed gives an error the place of one of this bean's properties.
func (h *helper) placed(property string, err error) error {
	if err == nil {
		return nil
	}
	pos, bean := h.position(property), h.name
	if pos == (beans.Position{}) {
		bean = "" // left for the factory to fill in, with the position
	}
	return locate.At(pos, bean, "property "+strconv.Quote(property), err)
}

// join is errors.Join, except that a lone error stays as it is and so keeps its place.
func join(errs []error) error {
	if errs = slices.DeleteFunc(errs, func(err error) bool { return err == nil }); len(errs) == 1 {
		return errs[0]
	}
	return errors.Join(errs...)
}

// misconfigured is the error for properties that do not go together.
func misconfigured(format string, args ...any) *fault.Problem {
	return fault.New(fault.ErrBadDefinition, format, args...)
}

// notReady is the error of a FactoryBean that a cycle asks before it is initialised.
func notReady() error {
	return fault.New(fault.ErrInCreation, "its object is needed, through a cycle, before its own properties are set")
}

// squeeze drops the white space from a name that may be written over several lines. That in
// type arguments may part two words.
func squeeze(name string) string {
	head, _, _ := strings.Cut(name, "[")
	return strings.Join(strings.Fields(head), "") + strings.TrimSpace(name[len(head):])
}

// writtenName returns a bean's name without the ending that makes an inner bean's unique.
func writtenName(name string) string {
	name, _, _ = strings.Cut(name, "#")
	return squeeze(name)
}

// isGenerated reports whether a helper bean was given no name of its own.
func isGenerated(name string) bool {
	return name == "" || strings.HasPrefix(name, "(") || strings.HasPrefix(name, springConfig) && strings.Contains(name, "FactoryBean")
}
