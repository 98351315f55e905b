package builtin

import (
	"strconv"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/diag"
)

// helper is what a built-in bean knows of its container.
type helper struct {
	name    string
	factory beans.ConfigurableFactory
}

func (h *helper) SetBeanName(name string) { h.name = name }

func (h *helper) SetBeanFactory(factory beans.Factory) {
	h.factory, _ = factory.(beans.ConfigurableFactory)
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
	return diag.At(h.position(property), h.name, "property "+strconv.Quote(property), err)
}
