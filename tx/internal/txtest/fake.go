package txtest

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"errors"
	"io"
	"slices"
	"strings"
	"sync"
)

// Fake is a database that knows the statements of this package, and savepoints. As SQLite does, it
// leaves a transaction open after a failed commit.
type Fake struct {
	// Before, if set, sees each statement first, BEGIN, COMMIT and ROLLBACK too, and may fail it.
	Before func(ctx context.Context, statement string) error

	mu    sync.Mutex
	notes []string // guarded by mu
}

// Open returns a pool on the database.
func (f *Fake) Open() *sql.DB { return sql.OpenDB(f) }

// Connect implements driver.Connector.
func (f *Fake) Connect(context.Context) (driver.Conn, error) { return &fakeConn{Fake: f}, nil }

// Driver implements driver.Connector.
func (*Fake) Driver() driver.Driver { return nil }

type fakeConn struct {
	*Fake
	ctx        context.Context // of the transaction; nil outside one
	options    driver.TxOptions
	pending    []string
	savepoints map[string]int
}

func (c *fakeConn) before(ctx context.Context, statement string) error {
	if c.Before == nil {
		return nil
	}
	return c.Before(ctx, statement)
}

func (*fakeConn) Close() error              { return nil }
func (*fakeConn) Begin() (driver.Tx, error) { return nil, errors.ErrUnsupported }

func (c *fakeConn) BeginTx(ctx context.Context, options driver.TxOptions) (driver.Tx, error) {
	if err := c.before(ctx, "BEGIN"); err != nil {
		return nil, err
	}
	c.ctx, c.options, c.savepoints = ctx, options, map[string]int{}
	return c, nil
}

func (c *fakeConn) Commit() error {
	if err := c.before(c.ctx, "COMMIT"); err != nil {
		return err
	}
	return c.flush()
}

func (c *fakeConn) flush() error {
	c.mu.Lock()
	defer c.mu.Unlock()
	all := slices.Sorted(slices.Values(slices.Concat(c.notes, c.pending)))
	if len(slices.Compact(slices.Clone(all))) < len(all) {
		return errors.New("duplicate key")
	}
	c.notes, c.pending, c.ctx, c.options = all, nil, nil, driver.TxOptions{}
	return nil
}

func (c *fakeConn) Rollback() error {
	if err := c.before(c.ctx, "ROLLBACK"); err != nil {
		return err
	}
	c.pending, c.ctx, c.options = nil, nil, driver.TxOptions{}
	return nil
}

func (c *fakeConn) Prepare(query string) (driver.Stmt, error) { return fakeStmt{c, query}, nil }

type fakeStmt struct {
	*fakeConn
	query string
}

func (fakeStmt) NumInput() int { return -1 }

func (s fakeStmt) Exec(args []driver.Value) (driver.Result, error) {
	if s.query == "ROLLBACK" {
		return driver.ResultNoRows, s.Rollback()
	}
	err := s.before(context.Background(), s.query)
	switch words := strings.Fields(s.query); {
	case err != nil:
	case words[0] == "SAVEPOINT":
		s.savepoints[words[1]] = len(s.pending)
	case words[0] == "ROLLBACK":
		s.pending = s.pending[:s.savepoints[words[3]]]
	case s.query == insert && s.options.ReadOnly:
		err = errors.New("the transaction is read-only")
	case s.query == insert:
		if s.pending = append(s.pending, args[0].(string)); s.ctx == nil {
			err = s.flush()
		}
	}
	return driver.ResultNoRows, err
}

func (s fakeStmt) Query([]driver.Value) (driver.Rows, error) {
	if s.query == showIsolation {
		return &fakeRows{[]string{strings.ToLower(sql.IsolationLevel(s.options.Isolation).String())}}, nil
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	return &fakeRows{slices.Sorted(slices.Values(slices.Concat(s.notes, s.pending)))}, nil
}

type fakeRows struct{ texts []string }

func (*fakeRows) Columns() []string { return []string{"text"} }
func (*fakeRows) Close() error      { return nil }

func (r *fakeRows) Next(row []driver.Value) error {
	if len(r.texts) == 0 {
		return io.EOF
	}
	row[0], r.texts = r.texts[0], r.texts[1:]
	return nil
}
