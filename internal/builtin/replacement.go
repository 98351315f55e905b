package builtin

import (
	"errors"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/definition"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/problem/locate"
	"github.com/beanrun/beanrun/internal/source/placeholder"
)

// mostSuggestions bounds the search for misspelt names, which reads every known name for each error.
const mostSuggestions = 50

// replacement is one configurer's pass over a factory.
type replacement struct {
	configurer *placeholderConfigurer
	resolver   placeholder.Resolver
	bean       string
	errs       []error
	// secretNames are the names, in the definition at hand, that have come from a secret's key.
	secretNames []string
	// stopped is set once a limit is passed: going on would pay for that again at every use.
	stopped bool
}

func (r *replacement) rewrite(site placeholder.Site, text beans.Text) (beans.Text, bool) {
	if r.stopped || r.configurer.keepValues && site.Value && hasPrefix(r.resolver, text.Value) {
		return text, false
	}
	if c := r.configurer; c.keepValues && hasPrefix(r.resolver, text.Value) {
		*c.resolvedNames = append(*c.resolvedNames, ResolvedName{r.bean, site, text})
	}
	text, err := r.resolver.Resolve(text)
	if err != nil {
		r.errs = append(r.errs, locate.At(text.Pos, r.bean, site.String(), err))
		r.stopped = errors.Is(err, fault.ErrLimit)
		if len(r.errs) == mostSuggestions {
			r.resolver.Keys = nil
		}
		return text, false
	}
	null := r.configurer.tidy(&text)
	if text.Secret && !site.Value && !null {
		r.noteName(site, text.Value)
	}
	return text, null
}

// noteName leaves out the name of a bean that is there, as ${token.store} may choose one: the files show it.
func (r *replacement) noteName(site placeholder.Site, text string) {
	names := []string{text}
	if site.Part == "depends-on" {
		names = placeholder.SplitNames(text)
	}
	for _, name := range names {
		if name = strings.TrimLeft(name, "&"); name != "" && !r.configurer.factory.ContainsBean(name) {
			r.secretNames = append(r.secretNames, name)
		}
	}
}

// keepNames records the names noted so far in a definition, which may be nil, and in its inner beans.
func (r *replacement) keepNames(def *beans.Definition) {
	if def != nil && r.secretNames != nil {
		definition.Nested(def, func(d *beans.Definition) { placeholder.NoteSecretNames(d, r.secretNames) })
	}
	r.secretNames = nil
}

func (r *replacement) definitions() {
	factory, rewriter := r.configurer.factory, placeholder.Rewriter(r.rewrite)
	for _, r.bean = range factory.DefinitionNames() {
		if def := factory.Definition(r.bean); def != nil && r.bean != r.configurer.name {
			rewriter.Definition(def)
			if r.configurer.keepValues {
				definition.Nested(def, r.namesInValues)
			}
			r.keepNames(def)
		}
	}
	r.bean = ""
}

// namesInValues rewrites the properties of a helper class whose text names a bean, a class or a member.
func (r *replacement) namesInValues(def *beans.Definition) {
	if !strings.HasPrefix(def.Class, springConfig) {
		return
	}
	asName := placeholder.Rewriter(func(site placeholder.Site, text beans.Text) (beans.Text, bool) {
		site.Value = false
		return r.rewrite(site, text)
	})
	for i, p := range def.Properties {
		if slices.Contains([]string{
			"staticfield", "staticmethod", "targetclass", "targetfield", "targetmethod", "targetbeanname", "propertypath",
			"resulttype", "targetlistclass", "targetsetclass", "targetmapclass", "scopes",
		}, strings.ToLower(p.Name)) {
			asName.Definition(&beans.Definition{Properties: def.Properties[i : i+1]})
		}
	}
}

func (r *replacement) aliases() {
	type pair struct{ name, alias string }
	factory, changed := r.configurer.factory, map[string]pair{}
	targets := factory.AliasTargets()
	for _, alias := range slices.Sorted(maps.Keys(targets)) {
		old := pair{targets[alias], alias}
		if strings.HasPrefix(old.name, alias+"#") {
			continue // made from the class of a bean without a name, which keeps that name
		}
		if resolved := (pair{r.aliasPart(alias, old.name), r.aliasPart(alias, alias)}); resolved != old {
			changed[alias] = resolved
		}
	}
	r.keepNames(factory.Definition(r.configurer.name)) // an alias has no definition of its own
	for _, alias := range slices.Sorted(maps.Keys(changed)) {
		err := factory.RemoveAlias(alias)
		if p := changed[alias]; err == nil && p.name != "" && p.alias != "" && p.name != p.alias {
			err = factory.RegisterAlias(p.name, p.alias)
		}
		if err != nil {
			r.errs = append(r.errs, locate.At(r.configurer.position(""), "", "alias "+strconv.Quote(alias), err))
		}
	}
}

// aliasPart resolves an alias or its target. An alias has no position, so errors get the configurer's.
func (r *replacement) aliasPart(alias, part string) string {
	text, null := r.rewrite(placeholder.Site{Part: "alias", Name: alias}, beans.Text{Value: part, Pos: r.configurer.position("")})
	if null {
		return ""
	}
	return text.Value
}
