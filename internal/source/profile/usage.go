package profile

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/problem/redact"
	"github.com/beanrun/beanrun/internal/problem/suggest"
)

// Usage records what bean files say of profiles, for warnings and hints. It is safe for concurrent
// use. A nil Usage records nothing.
type Usage struct {
	mu sync.Mutex
	// All guarded by mu.
	mentioned map[string]bool // nil until a file is read
	open      bool            // a text reads the profiles, so any may matter
	omitted   map[string][]omission
}

// Recorder is a registry that wants the reader to fill a Usage.
type Recorder interface{ ProfileUsage() *Usage }

// omission is a definition that an unmet condition has left out.
type omission struct {
	condition string
	pos       beans.Position
}

// Mention notes the profiles in a condition, which may be empty.
func (u *Usage) Mention(condition string) {
	if u == nil {
		return
	}
	u.mu.Lock()
	defer u.mu.Unlock()
	if u.mentioned == nil {
		u.mentioned = map[string]bool{}
	}
	for _, name := range strings.FieldsFunc(condition, func(r rune) bool { return strings.ContainsRune(spaces+operators, r) }) {
		u.mentioned[name] = true
	}
}

// MentionIn notes a text that reads the active profiles, through a placeholder or an expression.
func (u *Usage) MentionIn(text string) {
	if u != nil && strings.Contains(text, "{") && strings.Contains(strings.ToLower(text), "profiles") {
		u.mu.Lock()
		defer u.mu.Unlock()
		u.open = true
	}
}

// Matter reports whether some definition depends on the profiles.
func (u *Usage) Matter() bool {
	if u == nil {
		return false
	}
	u.mu.Lock()
	defer u.mu.Unlock()
	return len(u.mentioned) > 0
}

// Omit notes that a name is defined at pos, under a condition that is not met.
func (u *Usage) Omit(name, condition string, pos beans.Position) {
	if u == nil {
		return
	}
	u.mu.Lock()
	defer u.mu.Unlock()
	if u.omitted == nil {
		u.omitted = map[string][]omission{}
	}
	if o := (omission{condition, pos}); !slices.Contains(u.omitted[name], o) {
		u.omitted[name] = append(u.omitted[name], o)
	}
}

// Hints says where inactive profiles define a name.
func (u *Usage) Hints(name string) (hints []string) {
	const most = 4
	if u == nil {
		return nil
	}
	u.mu.Lock()
	defer u.mu.Unlock()
	all := u.omitted[strings.TrimLeft(name, "&")]
	for _, o := range all[:min(len(all), most)] {
		hints = append(hints, fmt.Sprintf("it is defined at %s, for the profile %s, which is not active", o.pos, redact.Quote(o.condition)))
	}
	return hints
}

// Unmentioned returns a problem for each active profile that has no bearing on the files.
func (u *Usage) Unmentioned(active []string) (problems []*fault.Problem) {
	if u == nil {
		return nil
	}
	u.mu.Lock()
	defer u.mu.Unlock()
	for _, name := range active {
		if name == "default" || u.open || u.mentioned == nil || u.mentioned[name] {
			continue
		}
		known := slices.Sorted(maps.Keys(u.mentioned))
		hint := suggest.Hint(name, known)
		if hint == "" && len(known) > 0 {
			hint = "the files mention " + suggest.List(known)
		}
		problems = append(problems, fault.New(fault.ErrBadDefinition, "the profile %s is active, but no file mentions it", redact.Quote(name)).Hint(hint))
	}
	return problems
}
