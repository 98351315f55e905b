// Package needs lists the beans that a definition names.
package needs

import (
	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/walk"
)

// Kind is the way in which one bean needs another.
type Kind string

// The kinds, in the order in which a factory meets them.
const (
	Parent      Kind = "parent"
	DependsOn   Kind = "depends-on"
	FactoryBean Kind = "factory-bean"
	Constructor Kind = "constructor"
	Property    Kind = "property"
	Call        Kind = "call"
	IDRef       Kind = "idref"
	Lookup      Kind = "lookup-method"
	Replacer    Kind = "replaced-method"
)

// Need is one mention of a bean.
type Need struct {
	Name string // as written: it may be an alias, or start with "&"
	Kind Kind
	Pos  beans.Position
	// Site is where the value stands. For a need that is no value, only Site.Owner is set.
	Site walk.Site
	// Via is the kind of the outermost value that holds the inner bean which has this need. It is
	// Kind for a need of the definition itself.
	Via Kind
	// InParent marks <ref parent>.
	InParent bool
}

// Builds reports whether the needed bean is built while the one that needs it is.
func (n Need) Builds() bool {
	return n.Kind != Parent && n.Kind != IDRef && n.Kind != Lookup && n.Kind != Replacer
}

// Of lists the needs of a definition and of its inner beans, in the order in which a factory meets
// them. It does not look into parents or expressions.
func Of(def *beans.Definition) []Need { return collect(nil, def, "") }

func collect(all []Need, def *beans.Definition, via Kind) []Need {
	add := func(need Need) {
		if need.Via = via; via == "" {
			need.Via = need.Kind
		}
		if need.Site.Owner = def; need.Name != "" {
			all = append(all, need)
		}
	}
	add(Need{Name: def.Parent, Kind: Parent, Pos: def.Pos})
	for _, name := range def.DependsOn {
		add(Need{Name: name, Kind: DependsOn, Pos: def.Pos})
	}
	add(Need{Name: def.FactoryBean, Kind: FactoryBean, Pos: def.Pos})
	walk.Values(def, func(site walk.Site, value beans.Value) bool {
		switch v := value.(type) {
		case beans.Ref:
			add(Need{Name: v.Name, Kind: kindAt(site), Pos: v.Pos, Site: site, InParent: v.Parent})
		case beans.BoundMethod:
			add(Need{Name: v.Bean, Kind: kindAt(site), Pos: v.Pos, Site: site})
		case beans.IDRef:
			add(Need{Name: v.Name, Kind: IDRef, Pos: v.Pos, Site: site})
		case beans.Inner:
			if v.Definition != nil && via == "" {
				all = collect(all, v.Definition, kindAt(site))
			} else if v.Definition != nil {
				all = collect(all, v.Definition, via)
			}
			return false
		}
		return true
	})
	for _, lookup := range def.Lookups {
		add(Need{Name: lookup.Bean, Kind: Lookup, Pos: lookup.Pos})
	}
	for _, replaced := range def.Replacements {
		add(Need{Name: replaced.Replacer, Kind: Replacer, Pos: replaced.Pos})
	}
	return all
}

func kindAt(site walk.Site) Kind {
	switch {
	case site.Property != nil:
		return Property
	case site.Call != nil:
		return Call
	default:
		return Constructor
	}
}
