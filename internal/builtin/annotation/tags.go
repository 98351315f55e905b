package annotation

import (
	"errors"
	"reflect"
	"slices"
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/problem/suggest"
	"github.com/beanrun/beanrun/internal/rules/match"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

const (
	injectKey = "inject"
	valueKey  = "value"
)

// Properties returns what the tags of an instance's type add to a bean's own properties, in field
// order. Each has Field set, and a beans.Autowired or a beans.Text whose placeholders are still in
// it. The error joins a *fault.Problem for each bad tag; the good ones are returned all the same.
func Properties(t typedesc.Type, own []beans.Property) ([]beans.Property, error) {
	shape := match.ShapeOf(t)
	tagged, problems := taggedFields(t)
	var properties []beans.Property
	for _, f := range unset(tagged, own, func(p beans.Property) string { return target(shape, p) }) {
		properties = append(properties, f.property())
	}
	return properties, errors.Join(problems...)
}

// taggedField is a field that a tag fills.
type taggedField struct {
	name  string
	value beans.Value
	index []int
	via   []string // the embedded fields that it is promoted through
	// indirect is set if one of those is a pointer, so that the field may belong to another bean.
	indirect bool
}

func (f taggedField) property() beans.Property {
	return beans.Property{Name: f.name, Value: f.value, Field: true}
}

// target returns the Go name of the setter or field that a property sets, or "" for a path.
func target(shape *match.Shape, p beans.Property) string {
	if p.Field {
		return p.Name
	}
	member, _ := shape.Writable(p.Name) // the factory reports an unknown property
	return member.Name
}

// unset leaves out the fields that a bean's own properties set, directly, through a setter of the
// same name or by setting an embedded struct as a whole.
func unset(tagged []taggedField, own []beans.Property, target func(beans.Property) string) []taggedField {
	if len(own) == 0 || len(tagged) == 0 {
		return tagged
	}
	remaining := slices.Clone(tagged)
	for _, p := range own {
		name := target(p)
		setter := !p.Field && !slices.ContainsFunc(tagged, func(f taggedField) bool { return f.name == name })
		remaining = slices.DeleteFunc(remaining, func(f taggedField) bool {
			return f.name == name || setter && strings.EqualFold(f.name, name) || slices.Contains(f.via, name)
		})
	}
	return remaining
}

// tagReader walks a struct and the structs embedded in it.
type tagReader struct {
	root     typedesc.Type
	visible  []typedesc.Field
	tagged   []taggedField
	problems []error
}

func taggedFields(t typedesc.Type) ([]taggedField, []error) {
	root := typedesc.Indirect(t)
	if root.Kind() != reflect.Struct {
		return nil, nil
	}
	r := &tagReader{root: root, visible: root.Fields()}
	r.read(taggedField{}, root)
	return r.tagged, r.problems
}

// read takes the fields declared in the last of the structs, which is embedded at outer.
func (r *tagReader) read(outer taggedField, structs ...typedesc.Type) {
	for _, field := range structs[len(structs)-1].Fields() {
		if len(field.Index) > 1 {
			continue
		}
		f := outer
		f.name, f.index = field.Name, slices.Concat(outer.index, field.Index)
		value, problem := parseTag(field.Tag)
		inner := typedesc.Indirect(field.Type)
		switch {
		case problem != nil:
			r.refuse(f, problem)
		case value != nil:
			f.value = value
			r.add(f, field.Exported)
		case field.Embedded && inner.Kind() == reflect.Struct && !slices.Contains(structs, inner):
			f.via, f.indirect = append(slices.Clip(f.via), f.name), f.indirect || inner != field.Type
			r.read(f, append(slices.Clip(structs), inner)...)
		}
	}
}

func (r *tagReader) add(f taggedField, exported bool) {
	switch {
	case !exported:
		r.refuse(f, mistake("it has a tag but is not exported").Hint("export the field, or take the value as a parameter of the constructor"))
	case !slices.ContainsFunc(r.visible, func(v typedesc.Field) bool { return slices.Equal(v.Index, f.index) }):
		r.refuse(f, mistake("it has a tag but is hidden by another field of that name").Hint("rename one of the two"))
	default:
		r.tagged = append(r.tagged, f)
	}
}

func (r *tagReader) refuse(f taggedField, problem *fault.Problem) {
	problem.Message = "field " + strings.Join(append(slices.Clip(f.via), f.name), ".") + " of " + r.root.String() + ": " + problem.Message
	r.problems = append(r.problems, problem)
}

// parseTag returns nil for a field that has neither of the two tags.
func parseTag(tag reflect.StructTag) (beans.Value, *fault.Problem) {
	inject, hasInject := tag.Lookup(injectKey)
	text, hasValue := tag.Lookup(valueKey)
	switch {
	case !hasInject && mentions(tag, injectKey):
		return nil, mistake("its inject tag is malformed").Hint(`write inject:"" or inject:"name", with a space between tags and nowhere else`)
	case !hasValue && mentions(tag, valueKey):
		return nil, mistake("its value tag is malformed").Hint(`write value:"text" as a Go string, with a space between tags and nowhere else`)
	case hasInject && hasValue:
		return nil, mistake("it has both an inject tag and a value tag")
	case hasInject:
		return parseInject(inject)
	case hasValue:
		return beans.Text{Value: text}, nil
	default:
		return nil, nil
	}
}

func parseInject(tag string) (beans.Value, *fault.Problem) {
	parts := strings.Split(tag, ",")
	for _, option := range parts[1:] {
		if option = strings.TrimSpace(option); option != "optional" {
			return nil, mistake("its inject tag has the unknown option %q", option).
				Hint(suggest.Hint(option, []string{"optional"}), `the forms are inject:"", inject:"name", inject:",optional" and inject:"name,optional"`)
		}
	}
	return beans.Autowired{Qualifier: strings.TrimSpace(parts[0]), Optional: len(parts) > 1}, nil
}

// mentions reports whether the key stands outside the quotes of a tag, where StructTag.Lookup passes
// over a malformed one in silence.
func mentions(tag reflect.StructTag, key string) bool {
	if !strings.Contains(string(tag), key) {
		return false
	}
	unescaped := strings.NewReplacer(`\\`, "", `\"`, "").Replace(string(tag))
	for i, stretch := range strings.Split(unescaped, `"`) {
		words := strings.FieldsFunc(stretch, func(r rune) bool { return strings.ContainsRune(" \t\n:=,;", r) })
		if i%2 == 0 && slices.Contains(words, key) {
			return true
		}
	}
	return false
}
