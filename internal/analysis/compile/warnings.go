package compile

import (
	"reflect"
	"slices"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/analysis"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/problem/locate"
	"github.com/beanrun/beanrun/internal/problem/redact"
)

// warn tells of what the source fixes, though it looks like a setting.
func (p *program) warn() {
	var all []*beans.Error
	add := func(pos beans.Position, bean, what, message, hint string) {
		all = append(all, locate.At(pos, bean, what, fault.New(beans.ErrBadDefinition, "%s", message).Hint(hint)))
	}
	for _, name := range p.Result.ResolvedNames {
		add(name.Text.Pos, name.Bean, name.Site.String(), redact.Quote(name.Text.Value)+" names a bean or Go code, so its value now is compiled in, whatever it is at the start",
			"choose with a profile, to make that plain")
	}
	for _, u := range p.units {
		for _, whole := range u.Values() {
			whole.Walk(func(v *analysis.Value) {
				if v.Secret && v.Kind == analysis.TextValue && v.Source != nil && v.Text != "" && v.To != nil && v.To.Kind() == reflect.String {
					add(v.Pos, u.name, "", "the value looks like a secret, and goes into the source as it stands in the file", "write a ${...} placeholder, which is resolved at the start")
				}
			})
		}
	}
	slices.SortStableFunc(all, locate.ByPlace)
	for _, warning := range slices.CompactFunc(all, func(a, b *beans.Error) bool { return a.Pos == b.Pos && a.Message == b.Message }) {
		if p.Warn != nil {
			p.Warn(warning)
		}
	}
}
