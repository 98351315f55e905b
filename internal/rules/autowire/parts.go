package autowire

import (
	"reflect"
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

// Part is a piece of the container that autowiring gives without its being a bean.
type Part uint8

// The parts.
const (
	NoPart Part = iota
	Factory
	Types
	Environment
	Context
)

// PartFor returns the part that a target of this type asks for. It goes by names, since the
// packages of two of the types import this one.
func PartFor(t typedesc.Type) Part {
	base := typedesc.Indirect(t)
	module := strings.TrimSuffix(reflect.TypeFor[beans.Environment]().PkgPath(), "beans")
	pkg, ours := strings.CutPrefix(base.PkgPath(), module)
	if !ours {
		return NoPart
	}
	if base != t {
		pkg = "*" + pkg
	}
	switch pkg + "." + base.Name() {
	case "beans.Container", "beans.Factory", "beans.ConfigurableFactory", "*support.Factory":
		return Factory
	case "*beans.TypeRegistry":
		return Types
	case "beans.Environment":
		return Environment
	case "*context.Context":
		return Context
	default:
		return NoPart
	}
}
