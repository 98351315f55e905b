package tx

import (
	"context"
	"fmt"
	"strconv"
)

// savepoint is where a nested call began.
type savepoint struct {
	name  string
	outer *savepoint
	// shared is set once work from outside the nested call, which is another goroutine's, has come
	// after the savepoint. Rolling back to it would undo that work in silence. Guarded by transaction.mu.
	shared bool
}

func (s scope) isInside(p *savepoint) bool {
	own := s.savepoint
	for own != nil && own != p {
		own = own.outer
	}
	return own == p
}

// touchLocked notes that the scope does something in its transaction.
func (s scope) touchLocked() {
	for p := s.transaction.innermost; !s.isInside(p); p = p.outer {
		p.shared = true
	}
}

func (c call) inSavepoint(ctx context.Context, s scope, work func(context.Context) error) (err error) {
	if c.noSavepoints {
		return c.errorf("%w: the propagation is NESTED, and the manager has nestedTransactionAllowed off", ErrState)
	}
	if s.savepoint, err = s.setSavepoint(); err != nil {
		return c.errorf("setting a savepoint: %w", err)
	}
	return c.finish(s.in(ctx, c.DataSource), work, func(err error, keep bool) error {
		return s.endSavepoint(c.blame, err, keep)
	})
}

func (s scope) setSavepoint() (*savepoint, error) {
	t := s.transaction
	t.mu.Lock()
	defer t.mu.Unlock()
	switch {
	case t.over.Load():
		return nil, t.errOver()
	case t.doomed != nil:
		return nil, fmt.Errorf("%w: the transaction can only roll back, because %w", ErrState, t.doomed)
	case !s.isInside(t.innermost):
		return nil, fmt.Errorf("%w: another NESTED call is under way in the same transaction", ErrState)
	}
	t.savepoints++
	p := &savepoint{name: "savepoint_" + strconv.Itoa(t.savepoints), outer: t.innermost}
	if err := t.exec("SAVEPOINT " + p.name); err != nil {
		return nil, err
	}
	t.innermost = p
	return p, nil
}

// endSavepoint is transaction.end for a nested call.
func (s scope) endSavepoint(b blame, err error, keep bool) error {
	t, p := s.transaction, s.savepoint
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.over.Load() {
		if keep {
			return instead(b.errorf("%w", t.errOver()), err)
		}
		return err
	}
	if t.innermost != p {
		s.touchLocked()
		t.doomed = fmt.Errorf("NESTED calls overlapped in it (%w)", ErrState)
		return instead(b.errorf("%w", t.doomed), err)
	}
	t.innermost = p.outer
	if keep && t.doomed != nil {
		err = instead(b.errorf("%w to its savepoint, because %w", ErrRolledBack, t.doomed), err)
	} else if keep {
		failure := t.exec("RELEASE SAVEPOINT " + p.name)
		if failure == nil {
			return err
		}
		err = instead(b.errorf("%w to its savepoint, which could not be released: %w", ErrRolledBack, failure), err)
	}
	t.doomed = t.rollBackTo(p)
	return err
}

// rollBackTo returns why the transaction cannot go on, or nil.
func (t *transaction) rollBackTo(p *savepoint) error {
	if err := t.exec("ROLLBACK TO SAVEPOINT " + p.name); err != nil {
		return fmt.Errorf("rolling back to a savepoint failed: %w", err)
	}
	if p.shared {
		return fmt.Errorf("rolling back a NESTED call also undid work from outside that call (%w)", ErrState)
	}
	_ = t.exec("RELEASE SAVEPOINT " + p.name) // it only frees the server's memory
	return nil
}

func (t *transaction) exec(statement string) error {
	_, err := t.tx.ExecContext(t.driverCtx, statement)
	return err
}
