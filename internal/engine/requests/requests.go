// Package requests is the request scope: the beans that the lookups under one context share.
package requests

import (
	"context"
	"errors"
	"slices"
	"sync"

	"github.com/beanrun/beanrun/internal/engine/once"
	"github.com/beanrun/beanrun/internal/problem/fault"
)

// Scope holds the beans of one request. Its cells are built like those of singletons, so that
// goroutines which share a request share its beans, and cannot deadlock over them. The methods of a nil
// Scope fail with fault.ErrScopeInactive.
type Scope struct {
	mu sync.Mutex
	// All guarded by mu.
	cells      map[once.Bean]*once.Cell
	destroyers []func(context.Context) error
	ended      bool
}

type key struct{}

// Begin returns a context that carries a new scope. End destroys its beans, newest first.
func Begin(ctx context.Context) (_ context.Context, end func() error) {
	scope := new(Scope)
	return context.WithValue(ctx, key{}, scope), func() error { return scope.end(context.WithoutCancel(ctx)) }
}

// Of returns nil outside a request.
func Of(ctx context.Context) *Scope {
	scope, _ := ctx.Value(key{}).(*Scope)
	return scope
}

// CellOf returns the place of a bean in the request.
func (s *Scope) CellOf(e once.Bean) (c *once.Cell, err error) {
	err = s.whileActive(func() {
		if c = s.cells[e]; c == nil {
			if c = new(once.Cell); s.cells == nil {
				s.cells = map[once.Bean]*once.Cell{}
			}
			s.cells[e] = c
		}
	})
	return c, err
}

// OnEnd has destroy called when the request ends.
func (s *Scope) OnEnd(destroy func(context.Context) error) error {
	return s.whileActive(func() { s.destroyers = append(s.destroyers, destroy) })
}

func (s *Scope) whileActive(locked func()) error {
	if s == nil {
		return fault.New(fault.ErrScopeInactive, "the lookup is not part of a request").
			Hint("get the bean through In(ctx), with a context from the RequestScope middleware or from BeginRequest",
				"a singleton reaches it through a property of type func(context.Context) (T, error)")
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.ended {
		return fault.New(fault.ErrScopeInactive, "the request has ended")
	}
	locked()
	return nil
}

func (s *Scope) end(ctx context.Context) error {
	s.mu.Lock()
	destroyers := s.destroyers
	s.cells, s.destroyers, s.ended = nil, nil, true
	s.mu.Unlock()
	var errs []error
	for _, destroy := range slices.Backward(destroyers) {
		errs = append(errs, destroy(ctx))
	}
	return errors.Join(errs...)
}
