package wording

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/definition"
	"github.com/beanrun/beanrun/internal/problem/redact"
	"github.com/beanrun/beanrun/internal/source/placeholder"
)

// InnerStem is what the made-up name of an inner bean starts with: Spring's choice, except that an
// element such as <util:list> goes by its own name and not by that of Spring's helper class.
func InnerStem(inner beans.Inner) string {
	def := inner.Definition
	if def.Element != "" && (def.Class == "" || strings.HasPrefix(def.Class, "org.springframework.")) {
		return cmp.Or(inner.Name, def.Element)
	}
	if placeholder.Shown(cmp.Or(inner.Name, def.Class, def.Parent, def.FactoryBean), placeholder.SecretNames(def)) == redact.Hidden {
		return redact.Hidden
	}
	return cmp.Or(inner.Name, definition.NameStem(def), "inner")
}

// Holding is one step from an inner bean outwards.
type Holding struct {
	Inner  *beans.Definition // as written
	Holder *beans.Definition // merged
}

// HeldBy is the hint that says where an inner bean stands. The steps lead from it to the named bean.
func HeldBy(steps []Holding, bean string) string {
	const most = 6
	var parts []string
	for _, step := range steps[:min(len(steps), most)] {
		parts = append(parts, step.part())
	}
	if len(steps) > most {
		parts[most-1] = "..."
	}
	return "it is an inner bean in " + strings.Join(parts, " of an inner bean in ") + " of the bean " + strconv.Quote(bean)
}

func (h Holding) part() string {
	part := "a value" // that a post-processor has added
	definition.Values(h.Holder, func(site definition.Site, v beans.Value) bool {
		inner, isInner := v.(beans.Inner)
		switch {
		case !isInner || inner.Definition != h.Inner:
		case site.Property != nil:
			part = Part("property", site.Property.Name)
		case site.Call != nil:
			part = Part("call", site.Call.Method)
		default:
			part = argumentPart(h.Holder.Args, site.Arg)
		}
		return !isInner
	})
	return part
}

func argumentPart(args []beans.Arg, arg *beans.Arg) string {
	for i := range args {
		if &args[i] == arg && arg.Name == "" {
			return "argument " + strconv.Itoa(i+1)
		}
	}
	return Part("argument", arg.Name)
}

// WithHint returns a copy of an error with one more hint.
func WithHint(err *beans.Error, hint string) *beans.Error {
	longer := *err
	longer.Hints = append(slices.Clip(err.Hints), hint)
	return &longer
}
