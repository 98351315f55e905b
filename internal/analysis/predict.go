package analysis

import (
	"errors"
	"reflect"
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/builtin"
	"github.com/beanrun/beanrun/internal/expr"
	"github.com/beanrun/beanrun/internal/rules/match"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
	"github.com/beanrun/beanrun/internal/rules/wording"
)

// maker is what can make a bean. With neither functions nor an error, that is not known.
type maker struct {
	match.Makers
	err    error
	result typedesc.Type
	helper string // the short name of a built-in class
	bare   Call   // what has been chosen for no arguments
}

type makerKey struct {
	class, method string
	receiver      typedesc.Type
}

// instanceType predicts the type of a bean's own instance, or returns nil.
func (c *analyzer) instanceType(b *bean) typedesc.Type {
	if b.predicted == notStarted && c.typed() {
		b.predicted = underWay
		c.merge(b)
		b.maker = c.makerOf(b)
		if b.instance = typedesc.Of(b.def.Type); b.instance == nil && b.maker != nil {
			b.instance = b.maker.result
		}
		b.predicted, b.factory = done, c.rolesOf(b.instance).Has(FactoryBean)
	}
	return b.instance
}

func (c *analyzer) makerOf(b *bean) *maker {
	def := b.def
	if expr.Has(def.Class) && def.FactoryBean == "" && !c.isOpen(def.Class) {
		class, err := builtin.SettledClass(c.ctx, def, c.Sandbox)
		if err != nil {
			return &maker{err: err}
		} else if class == "" {
			return nil
		}
		def = def.Clone()
		def.Class = class
	}
	key := makerKey{class: def.Class, method: def.FactoryMethod}
	switch {
	case def.Supplier != nil, isForeign(def), c.isOpen(def.Class + def.FactoryMethod):
		return nil
	case def.FactoryBean != "":
		key.class, key.receiver = "", c.valueOfName(def.FactoryBean).Type
		if key.receiver == nil || key.method == "" {
			return nil
		}
	case def.Class == "" && (b.orphan || b.damaged):
		return nil
	}
	if c.makers[key] == nil {
		c.makers[key] = c.findMaker(key, def)
	}
	m := c.makers[key]
	if b.orphan && !errors.Is(m.err, beans.ErrNoSuchClass) {
		return nil // the parent may have had a factory method
	}
	return m
}

func (c *analyzer) findMaker(key makerKey, def *beans.Definition) *maker {
	m := new(maker)
	if key.receiver == nil {
		m.Makers, m.err = match.MakersOf(c.Classes, def)
		own, _ := builtin.Stack(nil).Find(def.Class)
		if found, _ := c.Classes.Find(def.Class); own != nil && found == own {
			m.helper = def.Class[strings.LastIndexByte(def.Class, '.')+1:]
		}
	} else if method, err := c.method(key.receiver, key.method); method != nil {
		m.Makers, m.err = match.Factories(match.MethodFunc(method))
	} else {
		m.err = err
	}
	m.result = m.Result()
	return m
}

func (c *analyzer) helperOf(b *bean) string {
	if c.instanceType(b); b.maker == nil {
		return ""
	}
	return b.maker.helper
}

// method returns nil and no error if the value behind an interface may have the method.
func (c *analyzer) method(t typedesc.Type, name string) (*typedesc.Method, error) {
	method, err := c.shapeOf(t).Method(name)
	if err != nil && (isOpenType(t) || c.isOpen(name)) {
		return nil, nil
	}
	return method, err
}

// isOpenType reports whether a bean may have more than its type shows.
func isOpenType(t typedesc.Type) bool { return t == nil || t.Kind() == reflect.Interface }

func isFunc(t typedesc.Type) bool { return t != nil && t.Kind() == reflect.Func }

func (c *analyzer) isFactory(b *bean) bool {
	return c.instanceType(b) != nil && b.factory
}

const notHere = "the files define no such bean"

// valueOfName describes what a name, perhaps with "&", yields. It reports nothing.
func (c *analyzer) valueOfName(name string) *Value {
	b := c.byName[c.CanonicalName(name)]
	if b == nil || b.raw.Abstract {
		return unknown(notHere)
	}
	return c.valueOfBean(b, strings.HasPrefix(name, "&"))
}

func (c *analyzer) valueOfBean(b *bean, wantsFactory bool) *Value {
	v := c.values.New()
	v.Kind, v.Type, v.bean = BeanValue, c.instanceType(b), b
	switch isFactory := c.isFactory(b); {
	case isFactory && !wantsFactory:
		v.Type = c.productType(b)
	case wantsFactory && !isFactory:
		v.Type = nil
	}
	return v
}

// lookUp is valueOfName for a name that the container will get a bean by.
func (c *analyzer) lookUp(s site, name string) *Value {
	b, wantsFactory := c.byName[c.CanonicalName(name)], strings.HasPrefix(name, "&")
	switch {
	case b == nil:
		c.exists(s.bean, name, s.pos, s.what)
		return unknown(notHere)
	case b.raw.Abstract:
		c.report(s.about(name), wording.Abstract(b.Name))
		return unknown(notHere)
	case wantsFactory && !isOpenType(c.instanceType(b)) && !c.isFactory(b):
		c.report(s.about(name), wording.NotAFactory(b.Name).Because(errOfBean))
	}
	return c.valueOfBean(b, wantsFactory)
}
