package tx

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"time"

	"github.com/beanrun/beanrun/aop"
)

const defaultConnectionTimeout = 30 * time.Second

// Manager begins and ends the transactions of one database. It is Spring's
// DataSourceTransactionManager. Once it is set up, it is safe for concurrent use.
type Manager struct {
	DataSource *sql.DB
	// DefaultTimeout is in seconds, for a transaction without a Timeout. Below 1 there is none.
	DefaultTimeout int
	// ConnectionTimeout limits the wait for a connection. The default is 30 seconds.
	ConnectionTimeout time.Duration
	// ValidateExistingTransaction keeps a call from joining a transaction of another isolation level
	// than it asks for, or a read-only one unless it is read-only itself.
	ValidateExistingTransaction bool

	noSavepoints, lenient bool
}

// SetNestedTransactionAllowed with false makes a [Nested] call fail inside a transaction.
func (m *Manager) SetNestedTransactionAllowed(allowed bool) { m.noSavepoints = !allowed }

// SetGlobalRollbackOnParticipationFailure with false lets a transaction commit although a call that
// joined it has failed.
func (m *Manager) SetGlobalRollbackOnParticipationFailure(rollBack bool) { m.lenient = !rollBack }

// SetRollbackOnCommitFailure makes no difference: a failed commit is always followed by a rollback.
func (*Manager) SetRollbackOnCommitFailure(bool) {}

// AfterPropertiesSet checks the fields.
func (m *Manager) AfterPropertiesSet(context.Context) error {
	switch {
	case m.DataSource == nil:
		return errors.New(`the property "dataSource" is required`)
	case m.ConnectionTimeout < 0:
		return errors.New(`the property "connectionTimeout" cannot be negative`)
	default:
		return nil
	}
}

// Run calls work as the attributes say, with a context that carries the transaction, and returns its
// error. A panic is returned as an error that wraps an [*aop.PanicError]. When Run returns, a
// transaction that it began has ended, and its connection is back in the pool.
func (m *Manager) Run(ctx context.Context, attributes Attributes, work func(ctx context.Context) error) error {
	return call{Manager: m, Attributes: &attributes}.run(ctx, work)
}

// Advice returns [Manager.Run] as advice for methods that take a context.
func (m *Manager) Advice(attributes Attributes) aop.Interceptor {
	return aop.Around(func(c *aop.Call) error {
		return call{m, &attributes, blame{c.Bean, c.Method}}.run(c.Context(), func(ctx context.Context) error {
			c.SetContext(ctx)
			return c.Proceed()
		})
	})
}

// call is one transactional call.
type call struct {
	*Manager
	*Attributes
	blame
}

func (c call) run(ctx context.Context, work func(context.Context) error) error {
	if err := c.AfterPropertiesSet(ctx); err != nil {
		return c.errorf("%w", err)
	}
	s := scopeOf(ctx, c.DataSource)
	switch p, inside := c.Propagation, s.transaction != nil; {
	case p < Required || p > Nested:
		return c.errorf("there is no propagation %d", p)
	case p == Mandatory && !inside:
		return c.errorf("%w: the propagation is MANDATORY, and the context has no transaction", ErrState)
	case p == Never && inside:
		return c.errorf("%w: the propagation is NEVER, and the context has a transaction", ErrState)
	case p == RequiresNew, !inside && (p == Required || p == Nested):
		return c.inNew(ctx, s, work)
	case !inside:
		return c.protect(ctx, work)
	case p == NotSupported:
		return c.protect(scope{newest: s.newest}.in(ctx, c.DataSource), work)
	case p == Nested:
		return c.inSavepoint(ctx, s, work)
	default:
		return c.join(ctx, s, work)
	}
}

// errExited stands for the error of work that called runtime.Goexit.
var errExited = errors.New("its goroutine exited")

// finish runs work, and then end however the work ends.
func (c call) finish(ctx context.Context, work func(context.Context) error, end func(err error, keep bool) error) (err error) {
	err, keep := errExited, false
	defer func() { err = end(err, keep) }()
	err = c.protect(ctx, work)
	keep = c.keeps(err)
	return err
}

func (c call) inNew(ctx context.Context, s scope, work func(context.Context) error) error {
	if timeout := cmp.Or(c.Timeout, time.Duration(c.DefaultTimeout)*time.Second); timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeoutCause(ctx, timeout, timedOut(timeout))
		defer cancel()
	}
	t := &transaction{
		options: sql.TxOptions{Isolation: c.Isolation, ReadOnly: c.ReadOnly}, suspended: s.newest,
		patience: cmp.Or(c.ConnectionTimeout, defaultConnectionTimeout),
	}
	if err := t.begin(ctx, c.DataSource); err != nil {
		return c.errorf("beginning a transaction: %w", err)
	}
	return c.finish(scope{transaction: t, newest: t}.in(ctx, c.DataSource), work, func(err error, keep bool) error {
		return t.end(c.blame, err, keep)
	})
}

// timedOut is the cause of a context that ends by a transaction's timeout.
type timedOut time.Duration

func (t timedOut) Error() string {
	return "the transaction's timeout of " + time.Duration(t).String() + " has passed"
}

func (timedOut) Unwrap() error { return context.DeadlineExceeded }
