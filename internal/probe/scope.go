package probe

import (
	"context"

	"github.com/beanrun/beanrun/beans"
)

// batchScope holds its beans until end. It serves one goroutine.
type batchScope struct {
	beans      map[string]any
	destroyers []func(context.Context) error
}

func (s *batchScope) GetScoped(_ context.Context, name string, create func() (any, error)) (any, error) {
	if bean, ok := s.beans[name]; ok {
		return bean, nil
	}
	bean, err := create()
	if err == nil {
		s.beans[name] = bean
	}
	return bean, err
}

func (s *batchScope) OnScopeEnd(_ context.Context, _ string, destroy func(context.Context) error) {
	s.destroyers = append(s.destroyers, destroy)
}

// end destroys the beans, newest first.
func (s *batchScope) end(ctx context.Context) {
	for len(s.destroyers) > 0 {
		last := len(s.destroyers) - 1
		destroy := s.destroyers[last]
		s.destroyers = s.destroyers[:last]
		_ = destroy(ctx) // Spring only logs it, so no case shows it
	}
	clear(s.beans)
}

// inactiveScope refuses every request.
type inactiveScope struct{}

func (inactiveScope) GetScoped(context.Context, string, func() (any, error)) (any, error) {
	return nil, beans.ErrScopeInactive
}

func (inactiveScope) OnScopeEnd(context.Context, string, func(context.Context) error) {}
