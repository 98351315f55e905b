package tx

import (
	"cmp"
	"context"
	"database/sql"
	"database/sql/driver"
	"errors"
	"io"
	"reflect"
	"sync"
)

// A sql.Stmt belongs to one pool or one transaction for good. To give out one that joins the
// transaction of each call's context, a DB prepares it on a relay: a driver without connections, which
// passes each call on.
type relay struct {
	db *DB

	mu         sync.Mutex
	statements map[string]*relayed // by their text; guarded by mu
}

// relayed is a statement that has been prepared on the real pool.
type relayed struct {
	*relay
	query  string
	target *sql.Stmt
	users  int // guarded by relay.mu
}

func (r *relay) Connect(context.Context) (driver.Conn, error) { return r, nil }
func (r *relay) Driver() driver.Driver                        { return r.db.TargetDataSource.Driver() }
func (*relay) Close() error                                   { return nil }
func (*relay) Begin() (driver.Tx, error)                      { return nil, errors.ErrUnsupported }
func (*relay) Prepare(string) (driver.Stmt, error)            { return nil, errors.ErrUnsupported }

// CheckNamedValue leaves the arguments for the real driver to convert.
func (*relay) CheckNamedValue(*driver.NamedValue) error { return nil }

// PrepareContext is called again for each goroutine that runs the statement at the same time. That
// must not wait for the pool, since the goroutine's transaction may hold its last connection.
func (r *relay) PrepareContext(ctx context.Context, query string) (driver.Stmt, error) {
	if s := r.share(query, nil); s != nil {
		return s, nil
	}
	target, err := r.db.TargetDataSource.PrepareContext(ctx, query)
	if err != nil {
		return nil, err
	}
	s := r.share(query, target)
	if s.target != target {
		_ = target.Close() // another goroutine was quicker
	}
	return s, nil
}

// share returns the statement that there is for a query, or else one for target, unless that is nil.
func (r *relay) share(query string, target *sql.Stmt) *relayed {
	r.mu.Lock()
	defer r.mu.Unlock()
	s := r.statements[query]
	if s == nil {
		if target == nil {
			return nil
		}
		s = &relayed{relay: r, query: query, target: target}
		r.statements[query] = s
	}
	s.users++
	return s
}

func (s *relayed) Close() error {
	s.mu.Lock()
	s.users--
	last := s.users == 0
	if last {
		delete(s.statements, s.query)
	}
	s.mu.Unlock()
	if !last {
		return nil
	}
	return s.target.Close()
}

func (*relayed) NumInput() int                              { return -1 }
func (*relayed) Exec([]driver.Value) (driver.Result, error) { return nil, errors.ErrUnsupported }
func (*relayed) Query([]driver.Value) (driver.Rows, error)  { return nil, errors.ErrUnsupported }

// isAlone reports whether no transaction has begun in a context. In one that has, a statement goes
// by its text: a copy of it for the transaction would be kept until that ends, for each call.
func (s *relayed) isAlone(ctx context.Context) bool {
	return scopeOf(ctx, s.db.TargetDataSource).newest == nil
}

func (s *relayed) ExecContext(ctx context.Context, args []driver.NamedValue) (result driver.Result, err error) {
	if s.isAlone(ctx) {
		result, err = s.target.ExecContext(ctx, asGiven(args)...)
	} else {
		result, err = s.db.ExecContext(ctx, s.query, asGiven(args)...)
	}
	return result, final(err)
}

func (s *relayed) QueryContext(ctx context.Context, args []driver.NamedValue) (_ driver.Rows, err error) {
	var rows relayedRows
	if s.isAlone(ctx) {
		rows.rows, err = s.target.QueryContext(ctx, asGiven(args)...) //nolint:rowserrcheck,sqlclosecheck // the caller's Rows do both
	} else {
		rows.rows, err = s.db.QueryContext(ctx, s.query, asGiven(args)...) //nolint:rowserrcheck,sqlclosecheck // the same
	}
	if err == nil {
		err = rows.describe()
	}
	return &rows, final(err)
}

// final keeps database/sql from taking a bad connection of the real pool for one of the relay's.
func final(err error) error {
	if errors.Is(err, driver.ErrBadConn) {
		return errors.New(err.Error())
	}
	return err
}

func asGiven(args []driver.NamedValue) []any {
	given := make([]any, len(args))
	for i, arg := range args {
		if given[i] = arg.Value; arg.Name != "" {
			given[i] = sql.Named(arg.Name, arg.Value)
		}
	}
	return given
}

// relayedRows has each of the optional interfaces of driver.Rows.
type relayedRows struct {
	rows    *sql.Rows
	columns []*sql.ColumnType
}

func (r *relayedRows) describe() (err error) {
	r.columns, err = r.rows.ColumnTypes() // fails only if the rows are closed
	return err
}

func (r *relayedRows) Columns() []string {
	names := make([]string, len(r.columns))
	for i, column := range r.columns {
		names[i] = column.Name()
	}
	return names
}

func (r *relayedRows) Next(row []driver.Value) error {
	if !r.rows.Next() {
		return cmp.Or(r.rows.Err(), io.EOF)
	}
	into := make([]any, len(row))
	for i := range row {
		into[i] = (*any)(&row[i])
	}
	return r.rows.Scan(into...)
}

// HasNextResultSet goes by the real rows, which close themselves after their last set.
func (r *relayedRows) HasNextResultSet() bool {
	_, err := r.rows.Columns()
	return err == nil
}

func (r *relayedRows) NextResultSet() error {
	if !r.rows.NextResultSet() {
		return cmp.Or(r.rows.Err(), io.EOF)
	}
	return r.describe()
}

func (r *relayedRows) Close() error                          { return final(r.rows.Close()) }
func (r *relayedRows) ColumnTypeScanType(i int) reflect.Type { return r.columns[i].ScanType() }
func (r *relayedRows) ColumnTypeDatabaseTypeName(i int) string {
	return r.columns[i].DatabaseTypeName()
}
func (r *relayedRows) ColumnTypeLength(i int) (int64, bool)  { return r.columns[i].Length() }
func (r *relayedRows) ColumnTypeNullable(i int) (_, ok bool) { return r.columns[i].Nullable() }

func (r *relayedRows) ColumnTypePrecisionScale(i int) (precision, scale int64, ok bool) {
	return r.columns[i].DecimalSize()
}
