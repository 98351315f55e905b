package analysis

import (
	"github.com/beanrun/beanrun/internal/rules/convert"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

// Rebind returns a copy of a value as another type would take it. The items of a <util:list>, say, are
// converted for each property that refers to the list.
func Rebind(rules convert.Rules, v *Value, to typedesc.Type) *Value {
	c := &analyzer{rules: rules, conversions: map[[2]typedesc.Type]*convert.Conversion{}}
	v = v.clone()
	c.bind(v, to, false)
	return v
}

func (v *Value) clone() *Value {
	all := func(values []*Value) (clones []*Value) {
		for _, part := range values {
			clones = append(clones, part.clone())
		}
		return clones
	}
	c := *v
	if c.Keys, c.Items = all(v.Keys), all(v.Items); v.Kind == TextValue {
		c.Keys, c.Items = nil, nil // they come from parsing it for its old target
	}
	return &c
}
