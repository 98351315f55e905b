package definition

import (
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/problem/locate"
	"github.com/beanrun/beanrun/internal/problem/suggest"
)

// CheckDefinition returns why no registry takes a definition under a name, or nil.
func CheckDefinition(name string, def *beans.Definition) error {
	switch {
	case def == nil:
		return locate.Failure(beans.ErrBadDefinition, "the definition of %q is nil", name)
	case name == "" || strings.HasPrefix(name, "&"):
		return locate.At(def.Pos, name, "", fault.New(beans.ErrBadDefinition, `a bean's name cannot be empty or start with "&"`))
	default:
		return nil
	}
}

// CheckAlias returns why alias cannot become another name for name, or nil. TargetOf returns what a
// name is an alias of, or "". Only an alias that is itself a target can close a loop, which spares
// the others the walk along a long chain.
func CheckAlias(name, alias string, isTarget bool, targetOf func(name string) string) error {
	if name == "" || alias == "" {
		return locate.Failure(beans.ErrBadDefinition, "an alias needs two names")
	}
	if !isTarget || name == alias {
		return nil
	}
	path := []string{alias}
	for step := name; step != ""; step = targetOf(step) {
		if path = append(path, step); step == alias {
			return locate.Failure(beans.ErrBadDefinition, "aliases form a loop: %s", suggest.Path(path))
		}
	}
	return nil
}

// NoSuchAlias is the failure for removing an alias that is none.
func NoSuchAlias(alias string) error {
	return locate.Failure(beans.ErrNoSuchBean, "there is no alias %q", alias)
}

// Lineage holds the definitions whose ancestors are being merged, to find a loop among them. K tells
// apart those that have one name in different factories.
type Lineage[K comparable] struct {
	places map[K]int // in names
	names  []string
}

// Add fails for a definition that is there already.
func (l *Lineage[K]) Add(key K, name string, def *beans.Definition) error {
	l.names = append(l.names, name)
	if first, seen := l.places[key]; seen {
		return locate.At(def.Pos, name, "", fault.New(beans.ErrBadDefinition, "parent definitions form a loop: %s", suggest.Path(l.names[first:])))
	}
	if l.places == nil {
		l.places = map[K]int{}
	}
	l.places[key] = len(l.names) - 1
	return nil
}
