package link

import (
	"cmp"
	"maps"
	"slices"

	"github.com/beanrun/beanrun/beans"
)

// Request is what some bean files need from Go. Gather makes one.
type Request struct {
	// Include holds the patterns of packages to register whole, though no file names them.
	Include []string
	// Unfinished holds a warning for each name that only a run can finish spelling.
	Unfinished []*beans.Error

	uses   map[want]use
	active map[want]use // those in the active profiles
	advice advising
}

// want is one name to link. It says nothing of where or how the name is used, so that a change of
// wiring or values leaves the wants as they were.
type want struct {
	Kind   wantKind
	Name   string
	Member string
	// For wantProxy: the factory methods that lead on from there, each after a dot, and the pointcut.
	Calls, Pointcut string
}

type wantKind uint8

const (
	wantClass      wantKind = iota // Name is a class
	wantMember                     // Member is a function, constant or variable of the class or package Name
	wantImport                     // Name is a package, for its side effects
	wantPointcut                   // the user's interfaces that the pointcut Name may mean
	wantProxy                      // proxies for the beans that Name and Member make, as far as Pointcut selects them
	wantError                      // Name is in a rollback rule
	wantComments                   // the //beans:transactional comments, and what they name
	wantComponents                 // the packages below Name that have a marked type
	wantSubtree                    // all packages below Name, for a scan whose filters pick unmarked types
)

// use is the first of the most pressing places that have a want.
type use struct {
	pos     beans.Position
	bean    string
	urgency urgency
}

type urgency uint8

const (
	guessed urgency = iota // text that may not name a class at all, such as type="String"
	dormant                // in an inactive profile, or in a bean that may never be built
	certain                // a boot will need it
)

func (r *Request) add(w want, u use) {
	if r.uses == nil {
		r.uses = map[want]use{}
	}
	if old, ok := r.uses[w]; !ok || u.urgency > old.urgency {
		r.uses[w] = u
	}
}

func (r *Request) wants() []want {
	return slices.SortedFunc(maps.Keys(r.uses), func(a, b want) int {
		return cmp.Or(cmp.Compare(a.Kind, b.Kind), cmp.Compare(a.Name, b.Name), cmp.Compare(a.Member, b.Member),
			cmp.Compare(a.Calls, b.Calls), cmp.Compare(a.Pointcut, b.Pointcut))
	})
}
