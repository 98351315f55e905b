package tx

import (
	"database/sql"
	"errors"
	"time"

	"github.com/beanrun/beanrun/aop"
)

// Propagation says what a call does about the transaction that its context has, or has not.
type Propagation int

// The propagations.
const (
	Required     Propagation = iota // join it, or begin one
	Supports                        // join it, or run without
	Mandatory                       // join it, or fail
	RequiresNew                     // begin another, on a second connection
	NotSupported                    // run without
	Never                           // run without, and fail if there is one
	Nested                          // set a savepoint in it, or begin one
)

// Attributes say how a call is transactional. The zero value joins or begins a transaction, and rolls
// it back on any error.
type Attributes struct {
	Propagation Propagation

	// These three count only for the call that begins a transaction.
	Isolation sql.IsolationLevel
	ReadOnly  bool
	Timeout   time.Duration // 0 for the manager's

	// Rules are tried in order on the call's error, then on what that wraps, and so on. The first
	// match decides. Among joined errors, a rule that rolls back beats one that commits.
	Rules []Rule
}

// Rule says whether a call's work is kept in spite of an error.
type Rule struct {
	// Match looks at one error, and not at what it wraps: see [Is] and [As]. If it is nil, the rule
	// is for every error that no other matches, but not for a panic.
	Match  func(err error) bool
	Commit bool
}

// Is returns the Match for a sentinel. It is one step of [errors.Is].
func Is(target error) func(err error) bool {
	return func(err error) bool {
		custom, ok := err.(interface{ Is(error) bool })
		return ok && custom.Is(target) || same(err, target)
	}
}

// same is ==, which panics for two values of one type that cannot be compared.
func same(a, b any) bool {
	defer func() { _ = recover() }()
	return a == b
}

// As is the Match for a type. It is one step of [errors.As].
func As[T error](err error) bool {
	if _, ok := any(err).(T); ok {
		return true
	}
	custom, ok := err.(interface{ As(any) bool })
	return ok && custom.As(new(T))
}

// keeps reports whether the work of a call that ended with err, which may be nil, is to be committed.
func (a *Attributes) keeps(err error) bool {
	if err == nil {
		return true
	}
	if rule := a.ruleFor(err); rule != nil {
		return rule.Commit
	}
	for _, rule := range a.Rules {
		if rule.Match == nil {
			_, panicked := errors.AsType[*aop.PanicError](err)
			return rule.Commit && !panicked
		}
	}
	return false
}

func (a *Attributes) ruleFor(err error) (found *Rule) {
	for ; err != nil; err = errors.Unwrap(err) {
		for i, rule := range a.Rules {
			if rule.Match != nil && rule.Match(err) {
				return &a.Rules[i]
			}
		}
		if joined, ok := err.(interface{ Unwrap() []error }); ok {
			for _, each := range joined.Unwrap() {
				if rule := a.ruleFor(each); rule != nil && (found == nil || !rule.Commit) {
					found = rule
				}
			}
		}
	}
	return found
}
