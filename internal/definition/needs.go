package definition

import (
	"github.com/beanrun/beanrun/beans"
)

// NeedKind is the way in which one bean needs another.
type NeedKind string

// The kinds, in the order in which a factory meets them.
const (
	ByParent      NeedKind = "parent"
	ByDependsOn   NeedKind = "depends-on"
	ByFactoryBean NeedKind = "factory-bean"
	ByConstructor NeedKind = "constructor"
	ByProperty    NeedKind = "property"
	ByCall        NeedKind = "call"
	ByIDRef       NeedKind = "idref"
	ByLookup      NeedKind = "lookup-method"
	ByReplacer    NeedKind = "replaced-method"
)

// Need is one mention of a bean.
type Need struct {
	Name string // as written: it may be an alias, or start with "&"
	Kind NeedKind
	Pos  beans.Position
	// Site is where the value stands. For a need that is no value, only Site.Owner is set.
	Site Site
	// Via is the kind of the outermost value that holds the inner bean which has this need. It is
	// Kind for a need of the definition itself.
	Via NeedKind
	// InParent marks <ref parent>.
	InParent bool
}

// Builds reports whether the needed bean is built while the one that needs it is.
func (n Need) Builds() bool {
	return n.Kind != ByParent && n.Kind != ByIDRef && n.Kind != ByLookup && n.Kind != ByReplacer
}

// Needs lists the needs of a definition and of its inner beans, in the order in which a factory meets
// them. It does not look into parents or expressions.
func Needs(def *beans.Definition) []Need { return collect(nil, def, "") }

func collect(all []Need, def *beans.Definition, via NeedKind) []Need {
	add := func(need Need) {
		if need.Via = via; via == "" {
			need.Via = need.Kind
		}
		if need.Site.Owner = def; need.Name != "" {
			all = append(all, need)
		}
	}
	add(Need{Name: def.Parent, Kind: ByParent, Pos: def.Pos})
	for _, name := range def.DependsOn {
		add(Need{Name: name, Kind: ByDependsOn, Pos: def.Pos})
	}
	add(Need{Name: def.FactoryBean, Kind: ByFactoryBean, Pos: def.Pos})
	Values(def, func(site Site, value beans.Value) bool {
		switch v := value.(type) {
		case beans.Ref:
			add(Need{Name: v.Name, Kind: kindAt(site), Pos: v.Pos, Site: site, InParent: v.Parent})
		case beans.BoundMethod:
			add(Need{Name: v.Bean, Kind: kindAt(site), Pos: v.Pos, Site: site})
		case beans.IDRef:
			add(Need{Name: v.Name, Kind: ByIDRef, Pos: v.Pos, Site: site})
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
		add(Need{Name: lookup.Bean, Kind: ByLookup, Pos: lookup.Pos})
	}
	for _, replaced := range def.Replacements {
		add(Need{Name: replaced.Replacer, Kind: ByReplacer, Pos: replaced.Pos})
	}
	return all
}

func kindAt(site Site) NeedKind {
	switch {
	case site.Property != nil:
		return ByProperty
	case site.Call != nil:
		return ByCall
	default:
		return ByConstructor
	}
}
