package placeholder

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/beanrun/beanrun/beans"
)

// Site is the part of a definition in which a text stands.
type Site struct {
	Part string // "class", "property", ...
	Name string // of the property, argument or call, if it has one
	// Value is set for a beans.Text value, as against the name of a bean, type or method.
	Value bool
}

// String names the site for an error: `property "size"`.
func (s Site) String() string {
	if s.Name == "" {
		return s.Part
	}
	return s.Part + " " + strconv.Quote(s.Name)
}

// Rewriter returns the text that is to stand in place of the given one. With null, a value
// becomes beans.Null and a name becomes empty.
type Rewriter func(site Site, text beans.Text) (replacement beans.Text, null bool)

// Definition passes each text of def that may hold a placeholder through r, those of inner beans
// included. It neither writes nor allocates where nothing changes.
func (r Rewriter) Definition(def *beans.Definition) {
	r.name(Site{Part: "class"}, def.Pos, &def.Class)
	r.name(Site{Part: "parent"}, def.Pos, &def.Parent)
	r.name(Site{Part: "scope"}, def.Pos, &def.Scope)
	r.name(Site{Part: "factory-bean"}, def.Pos, &def.FactoryBean)
	r.name(Site{Part: "factory-method"}, def.Pos, &def.FactoryMethod)
	r.dependsOn(def)
	r.args(Site{Part: "constructor-arg"}, def.Args)
	for i := range def.Properties {
		p := &def.Properties[i]
		r.value(Site{Part: "property", Name: p.Name}, &p.Value)
	}
	for i := range def.Calls {
		call := &def.Calls[i]
		r.name(Site{Part: "call"}, call.Pos, &call.Method)
		r.name(Site{Part: "call"}, call.Pos, &call.Func)
		r.args(Site{Part: "call", Name: cmp.Or(call.Func, call.Method)}, call.Args)
	}
	r.methods(def)
	for i := range def.Qualifiers {
		r.name(Site{Part: "qualifier"}, def.Pos, &def.Qualifiers[i].Value)
	}
}

func (r Rewriter) methods(def *beans.Definition) {
	r.name(Site{Part: "init-method"}, def.Pos, &def.Init.Name)
	r.name(Site{Part: "destroy-method"}, def.Pos, &def.Destroy.Name)
	if s := def.Service; s != nil {
		r.name(Site{Part: "start-method"}, def.Pos, &s.StartMethod)
		r.name(Site{Part: "run-method"}, def.Pos, &s.RunMethod)
		if run := s.Run; run != nil {
			r.name(Site{Part: "run"}, run.Pos, &run.Method)
			r.args(Site{Part: "run", Name: run.Method}, run.Args)
		}
		r.name(Site{Part: "stop-method"}, def.Pos, &s.StopMethod)
		r.name(Site{Part: "health-method"}, def.Pos, &s.HealthMethod)
	}
	for i := range def.Lookups {
		m := &def.Lookups[i]
		r.name(Site{Part: "lookup-method", Name: m.Name}, m.Pos, &m.Bean)
	}
	for i := range def.Replacements {
		m := &def.Replacements[i]
		r.name(Site{Part: "replaced-method", Name: m.Name}, m.Pos, &m.Replacer)
	}
}

// dependsOn splits the list anew, since one placeholder may stand for several names or for none.
func (r Rewriter) dependsOn(def *beans.Definition) {
	var names []string
	changed := false
	for i, name := range def.DependsOn {
		switch {
		case r.name(Site{Part: "depends-on"}, def.Pos, &name):
			if !changed {
				names, changed = slices.Clone(def.DependsOn[:i]), true
			}
			names = append(names, SplitNames(name)...)
		case changed:
			names = append(names, name)
		}
	}
	if changed {
		def.DependsOn = names
	}
}

// SplitNames takes a list of names apart, such as that of depends-on.
func SplitNames(list string) []string {
	return strings.FieldsFunc(list, func(c rune) bool { return strings.ContainsRune(",; \t\r\n", c) })
}

func (r Rewriter) args(site Site, args []beans.Arg) {
	for i := range args {
		arg, site := &args[i], site
		if site.Name == "" {
			site.Name = arg.Name
		}
		r.name(site, arg.Pos, &arg.Type)
		r.value(site, &arg.Value)
	}
}

// name rewrites a name, and reports whether it changed.
func (r Rewriter) name(site Site, pos beans.Position, name *string) bool {
	if *name == "" {
		return false
	}
	text, null := r(site, beans.Text{Value: *name, Pos: pos})
	if null {
		text.Value = ""
	}
	if text.Value == *name {
		return false
	}
	*name = text.Value
	return true
}

// value rewrites a value, and reports whether it put another in its place.
func (r Rewriter) value(site Site, value *beans.Value) (changed bool) {
	switch v := (*value).(type) {
	case beans.Text:
		return r.text(site, v, value)
	case beans.Ref:
		return r.name(site, v.Pos, &v.Name) && set(value, v)
	case beans.IDRef:
		return r.name(site, v.Pos, &v.Name) && set(value, v)
	case beans.Autowired:
		return r.name(site, v.Pos, &v.Qualifier) && set(value, v)
	case beans.BoundMethod:
		return either(r.name(site, v.Pos, &v.Bean), r.name(site, v.Pos, &v.Method)) && set(value, v)
	case beans.List:
		return either(r.name(site, v.Pos, &v.ValueType), r.items(site, &v.Items)) && set(value, v)
	case beans.Map:
		typed := either(r.name(site, v.Pos, &v.KeyType), r.name(site, v.Pos, &v.ValueType))
		return either(typed, r.entries(site, &v.Entries)) && set(value, v)
	case beans.Inner:
		if v.Definition != nil {
			r.Definition(v.Definition)
		}
	}
	return false
}

func (r Rewriter) text(site Site, old beans.Text, value *beans.Value) bool {
	text := old
	r.name(site, text.Pos, &text.Type)
	site.Value = true
	text, null := r(site, text)
	if null {
		return set(value, beans.Null{Pos: old.Pos})
	}
	return text != old && set(value, text)
}

// items copies the slice before it changes one: values are shared between definitions.
func (r Rewriter) items(site Site, items *[]beans.Value) (changed bool) {
	for i, item := range *items {
		if r.value(site, &item) {
			if !changed {
				*items, changed = slices.Clone(*items), true
			}
			(*items)[i] = item
		}
	}
	return changed
}

func (r Rewriter) entries(site Site, entries *[]beans.Entry) (changed bool) {
	for i, entry := range *entries {
		if either(r.value(site, &entry.Key), r.value(site, &entry.Value)) {
			if !changed {
				*entries, changed = slices.Clone(*entries), true
			}
			(*entries)[i] = entry
		}
	}
	return changed
}

// either is || with both sides evaluated.
func either(a, b bool) bool { return a || b }

func set(value *beans.Value, to beans.Value) bool {
	*value = to
	return true
}
