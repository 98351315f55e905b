package tx

import (
	"cmp"
	"context"
	"database/sql"
	"fmt"
)

// scope is what a context says about one database.
type scope struct {
	transaction *transaction // nil outside one
	savepoint   *savepoint   // the innermost that the context has passed through
	newest      *transaction // the last to begin, even if it is suspended
}

type scopeKey struct{ db *sql.DB }

func scopeOf(ctx context.Context, db *sql.DB) scope {
	s, _ := ctx.Value(scopeKey{db}).(scope)
	return s
}

func (s scope) in(ctx context.Context, db *sql.DB) context.Context {
	return context.WithValue(ctx, scopeKey{db}, s)
}

func (c call) join(ctx context.Context, s scope, work func(context.Context) error) error {
	switch t := s.transaction; {
	case c.ValidateExistingTransaction && c.Isolation != sql.LevelDefault && c.Isolation != t.options.Isolation:
		return c.errorf("%w: it needs the isolation level %v, and the transaction has %v", ErrState, c.Isolation, t.options.Isolation)
	case c.ValidateExistingTransaction && !c.ReadOnly && t.options.ReadOnly:
		return c.errorf("%w: it is not read-only, and the transaction is", ErrState)
	}
	if err := s.enter(); err != nil {
		return c.errorf("%w", err)
	}
	return c.finish(ctx, work, func(err error, keep bool) error {
		var doom error
		if !keep && !c.lenient {
			// The text alone, so that neither a rule nor a caller acts once more on an error that was dropped.
			doom = fmt.Errorf("%s failed in it: %s", c.who(), err.Error())
		}
		s.leave(doom)
		return err
	})
}

func (s scope) enter() error {
	t := s.transaction
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.over.Load() {
		return t.errOver()
	}
	t.joined++
	return nil
}

// leave ends a call that joined. Unless doom is nil, it keeps the transaction from committing.
func (s scope) leave(doom error) {
	t := s.transaction
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.joined--; doom != nil {
		s.touchLocked()
		t.doomed = cmp.Or(t.doomed, doom)
	}
}
