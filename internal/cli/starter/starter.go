// Package starter drafts a first bean file from Go packages. It wires only what is beyond doubt, and
// writes the rest so that a check fails there until a person has decided.
package starter

import (
	"cmp"
	"fmt"
	"path"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/analysis/link"
	"github.com/beanrun/beanrun/internal/problem/suggest"
	"github.com/beanrun/beanrun/internal/rules/autowire"
	"github.com/beanrun/beanrun/internal/rules/catalog"
	"github.com/beanrun/beanrun/internal/rules/convert"
	"github.com/beanrun/beanrun/internal/rules/match"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

// Draft is a bean file before it is text.
type Draft struct {
	Skipped []string // why something has no bean

	survey *link.Survey
	beans  []*bean
}

type bean struct {
	id, class string
	maker     *catalog.Func
	autowired bool // it takes a part of the container, which has no name to refer to
	args      []arg
}

// arg has one of refs, key and doubt.
type arg struct {
	index int
	name  string // empty if the parameter has none
	t     typedesc.Type

	refs  []*bean
	list  bool   // the refs are the elements of a slice
	key   string // of a placeholder
	doubt string // why a person has to choose
}

// New drafts a bean for each class that has a constructor.
func New(survey *link.Survey) *Draft {
	d := &Draft{Skipped: slices.Clone(survey.Skipped), survey: survey}
	classes, seen := survey.Stack(), map[*catalog.Class]bool{}
	for _, name := range survey.Names {
		class, err := classes.Class(name)
		if err != nil || len(class.Constructors) == 0 || seen[class] {
			continue
		}
		seen[class] = true
		makers, err := match.MakersOf(classes, &beans.Definition{Class: name})
		if err != nil {
			reason, _, _ := strings.Cut(err.Error(), "\n")
			d.Skipped = append(d.Skipped, reason)
			continue
		}
		d.add(name, class.Path() != name, slices.DeleteFunc(makers.Funcs, func(f *catalog.Func) bool { return !slices.Contains(class.Constructors, f) }))
	}
	d.nameBeans()
	for _, b := range d.beans {
		d.wire(b, convert.Rules{Classes: classes})
	}
	return d
}

// Len is the number of beans.
func (d *Draft) Len() int { return len(d.beans) }

// add takes the main constructor, which comes first, or else a fallback that has no rival. An alias's
// fallback may be in another package, where factory-method would not look.
func (d *Draft) add(class string, alias bool, constructors []*catalog.Func) {
	switch {
	case len(constructors) == 0:
	case !constructors[0].Fallback || len(constructors) == 1 && !alias:
		d.beans = append(d.beans, &bean{class: class, maker: constructors[0]})
	default:
		var names []string
		for _, f := range constructors {
			_, function := catalog.Split(f.Name)
			names = append(names, function)
		}
		d.Skipped = append(d.Skipped, fmt.Sprintf("%s has no main constructor: write its bean with %s as the factory-method", path.Base(class), strings.Join(names, " or ")))
	}
}

// nameBeans names each after its type and, where two types have one name, after its package too.
func (d *Draft) nameBeans() {
	plain, taken := map[string]int{}, map[string]bool{}
	for _, b := range d.beans {
		_, typeName := catalog.Split(b.class)
		spellings := match.Member{Name: typeName}.BeanNames()
		b.id = spellings[len(spellings)-1]
		plain[b.id]++
	}
	for _, b := range d.beans {
		if _, typeName := catalog.Split(b.class); plain[b.id] > 1 {
			pkg, _ := catalog.Split(b.maker.Name)
			b.id = pkg + typeName
		}
		for stem, n := b.id, 2; taken[b.id]; n++ {
			b.id = stem + strconv.Itoa(n)
		}
		taken[b.id] = true
	}
}

func (d *Draft) wire(b *bean, rules convert.Rules) {
	params := b.maker.Params()
	for i, t := range params {
		if autowire.PartFor(t) != autowire.NoPart {
			b.autowired = true
			continue
		}
		a := arg{index: i, t: t}
		if names := b.maker.ParamNames; names != nil && names[i] != "_" {
			a.name = names[i]
		}
		fitting := d.fitting(t, b)
		if len(fitting) == 0 && t.Kind() == reflect.Slice {
			fitting, a.list = d.fitting(t.Elem(), b), true
		}
		loop := slices.IndexFunc(fitting, func(other *bean) bool { return other.needs(b, map[*bean]bool{}) })
		switch {
		case len(fitting) > 1 && !a.list:
			a.doubt = "several beans fit: " + suggest.List(ids(fitting))
		case loop >= 0:
			a.doubt = fmt.Sprintf("%q fits, but needs this bean", fitting[loop].id)
		case len(fitting) > 0:
			a.refs = fitting
		case b.maker.Variadic && i == len(params)-1:
			continue
		case convert.Simple(t) || rules.Route(typedesc.For[string](), t) == convert.Parse:
			a.key = b.id + "." + cmp.Or(a.name, "arg"+strconv.Itoa(i))
		case typedesc.IsAny(t):
			a.doubt = "any value fits"
		default:
			a.doubt = "no bean fits"
		}
		b.args = append(b.args, a)
	}
}

// fitting returns the other beans of a type. There are none for one that says as little as any or []string.
func (d *Draft) fitting(t typedesc.Type, user *bean) (found []*bean) {
	if typedesc.IsAny(t) || convert.Simple(t) && typedesc.Indirect(t).PkgPath() == "" {
		return nil
	}
	for _, b := range d.beans {
		if b != user && match.Fits(typedesc.Instance(b.maker.Results()[0]), t) {
			found = append(found, b)
		}
	}
	return found
}

// needs follows the references that have been wired so far.
func (b *bean) needs(other *bean, seen map[*bean]bool) bool {
	if b == other || seen[b] {
		return b == other
	}
	seen[b] = true
	return slices.ContainsFunc(b.args, func(a arg) bool {
		return slices.ContainsFunc(a.refs, func(ref *bean) bool { return ref.needs(other, seen) })
	})
}

func ids(all []*bean) (names []string) {
	for _, b := range all {
		names = append(names, b.id)
	}
	return names
}
