// Package fault describes failures whose place is not known yet. It sits below package beans, which
// publishes the kinds; package locate turns a Problem into a beans.Error once the place is known.
package fault

import (
	"errors"
	"fmt"
)

// The kinds of failure. Package beans documents each.
var (
	ErrBeanFailed     = errors.New("bean failed")
	ErrInCreation     = errors.New("bean is in creation")
	ErrDependsOnCycle = errors.New("depends-on cycle")
	ErrNoSuchBean     = errors.New("no such bean")
	ErrNotUnique      = errors.New("bean is not unique")
	ErrAbstract       = errors.New("bean is abstract")
	ErrNotAFactory    = errors.New("bean is not a factory")
	ErrWrongType      = errors.New("bean has the wrong type")
	ErrNoSuchScope    = errors.New("no such scope")
	ErrScopeInactive  = errors.New("scope is not active")
	ErrNoSuchClass    = errors.New("no such class")
	ErrNoSuchProperty = errors.New("no such property")
	ErrNoSuchMethod   = errors.New("no such method")
	ErrNoConstructor  = errors.New("no fitting constructor")
	ErrConversion     = errors.New("value does not convert")
	ErrPlaceholder    = errors.New("placeholder cannot be resolved")
	ErrExpression     = errors.New("expression failed")
	ErrNoSuchResource = errors.New("no such resource")
	ErrBadDefinition  = errors.New("bad bean definition")
	ErrClosed         = errors.New("container is closed")
	ErrLimit          = errors.New("limit passed")
	ErrCanceled       = errors.New("canceled")
)

// Problem is a failure without a place.
type Problem struct {
	Kind    error
	Message string   // complete: Cause is not printed after it
	Hints   []string // what to do about it, a line each
	Cause   error
}

// New returns a problem of the given kind.
func New(kind error, format string, args ...any) *Problem {
	return &Problem{Kind: kind, Message: fmt.Sprintf(format, args...)}
}

// Hint adds the hints that are not empty and returns p.
func (p *Problem) Hint(hints ...string) *Problem {
	for _, hint := range hints {
		if hint != "" {
			p.Hints = append(p.Hints, hint)
		}
	}
	return p
}

// Because records the cause, for errors.Is and errors.As, and returns p.
func (p *Problem) Because(cause error) *Problem {
	p.Cause = cause
	return p
}

func (p *Problem) Error() string { return p.Message }

// Is reports whether target is the problem's kind.
func (p *Problem) Is(target error) bool { return target == p.Kind }

func (p *Problem) Unwrap() error { return p.Cause }
