package xmlconfig

import (
	"slices"
	"strings"
	"unicode"

	"github.com/beanrun/beanrun/beans"
)

// propertyShortcuts is the p namespace: p:page-size="10" and p:dao-ref="dao".
type propertyShortcuts struct{ BaseHandler }

func (propertyShortcuts) DecorateByAttribute(def *beans.Definition, bean Element, attribute Attribute) error {
	named := func(name string) int {
		return slices.IndexFunc(def.Properties, func(p beans.Property) bool { return p.Name == name })
	}
	if named(attribute.Name) >= 0 {
		return badDefinition("property %q is given twice, the second time as an attribute", attribute.Name)
	}
	name, value, err := bean.shortcut(attribute.Name, attribute.Value)
	if err != nil {
		return err
	}
	property := beans.Property{Name: camelCase(name), Value: value, Pos: bean.Position()}
	if i := named(property.Name); i >= 0 { // Spring misses the repeat under another spelling
		bean.warn(badDefinition("property %q is given twice, and the attribute %q counts", property.Name, attribute.Name))
		def.Properties[i] = property
		return nil
	}
	def.Properties = append(def.Properties, property)
	return nil
}

// argumentShortcuts is the c namespace: c:name="x", c:_0="x", c:_="x", and each with -ref.
type argumentShortcuts struct{ BaseHandler }

func (argumentShortcuts) DecorateByAttribute(def *beans.Definition, bean Element, attribute Attribute) error {
	name, value, err := bean.shortcut(attribute.Name, trim(attribute.Value))
	if err != nil {
		return err
	}
	arg := beans.Arg{Value: value, Pos: bean.Position()}
	if digits, numbered := strings.CutPrefix(name, "_"); !numbered {
		arg.Name = camelCase(name)
	} else if digits != "" {
		arg.Index, arg.Indexed = bean.index(digits)
	}
	for _, old := range def.Args {
		if arg.Indexed && old.Indexed && old.Index == arg.Index {
			return badDefinition("the argument with index %d is given twice, the second time as an attribute", arg.Index)
		}
		if arg.Name != "" && old.Name == arg.Name {
			return badDefinition("the argument %q is given twice, the second time as an attribute", arg.Name)
		}
	}
	def.Args = append(def.Args, arg)
	return nil
}

// shortcut returns what an attribute is for, and its text or the reference that "-ref" makes of it.
func (e Element) shortcut(attribute, text string) (string, beans.Value, error) {
	name, isRef := strings.CutSuffix(attribute, "-ref")
	switch {
	case camelCase(name) == "":
		return "", nil, badDefinition("the attribute %q names nothing", attribute)
	case !isRef:
		return name, e.text(text), nil
	case trim(text) == "":
		return "", nil, badDefinition("the attribute %q is empty", attribute)
	}
	return name, beans.Ref{Name: text, Pos: e.Position()}, nil
}

// camelCase turns page-size into pageSize.
func camelCase(name string) string {
	if !strings.Contains(name, "-") {
		return name
	}
	var out strings.Builder
	afterDash := false
	for _, r := range name {
		switch {
		case r == '-':
		case afterDash:
			out.WriteRune(unicode.ToUpper(r))
		default:
			out.WriteRune(r)
		}
		afterDash = r == '-'
	}
	return out.String()
}
