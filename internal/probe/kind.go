package probe

import (
	"errors"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/probe/jobs"
	"github.com/beanrun/beanrun/tx"
)

const unknownKind = "unknown"

// Kind returns the log's word for an error, going by the first if several are joined.
func Kind(err error) string {
	for {
		joined, ok := err.(interface{ Unwrap() []error })
		if !ok || len(joined.Unwrap()) == 0 {
			break
		}
		err = joined.Unwrap()[0]
	}
	// Any other error or panic of a probe is a fault, and must not pass for a wanted failure.
	if _, ofContainer := errors.AsType[*beans.Error](err); errors.Is(err, errFailure) && (!ofContainer || errors.Is(err, beans.ErrBeanFailed)) {
		return "bean-failed"
	}
	for _, kind := range []struct {
		word     string
		sentinel error
	}{
		{"rolled-back", tx.ErrRolledBack},
		{"transaction-state", tx.ErrState},
		{"refused", jobs.Refusal{}},
		{"in-creation", beans.ErrInCreation},
		{"depends-on-cycle", beans.ErrDependsOnCycle},
		{"no-such-bean", beans.ErrNoSuchBean},
		{"not-unique", beans.ErrNotUnique},
		{"abstract", beans.ErrAbstract},
		{"not-a-factory", beans.ErrNotAFactory},
		{"wrong-type", beans.ErrWrongType},
		{"no-such-scope", beans.ErrNoSuchScope},
		{"scope-inactive", beans.ErrScopeInactive},
		{"no-such-class", beans.ErrNoSuchClass},
		{"no-such-property", beans.ErrNoSuchProperty},
		{"no-such-method", beans.ErrNoSuchMethod},
		{"no-constructor", beans.ErrNoConstructor},
		{"conversion", beans.ErrConversion},
		{"placeholder", beans.ErrPlaceholder},
		{"expression", beans.ErrExpression},
		{"no-such-resource", beans.ErrNoSuchResource},
		{"bad-definition", beans.ErrBadDefinition},
	} {
		if errors.Is(err, kind.sentinel) {
			return kind.word
		}
	}
	return unknownKind
}
