package tx

import (
	"context"
	"database/sql"
	"fmt"
	"time"
)

// connect takes a connection from the pool, for a context in which held was the last transaction to begin.
func connect(ctx context.Context, db *sql.DB, held *transaction, patience time.Duration) (*sql.Conn, error) {
	own := 0
	for ; held != nil; held = held.suspended {
		if !held.over.Load() {
			own++
		}
	}
	if own > 0 && own == db.Stats().MaxOpenConnections {
		return nil, fmt.Errorf("%w: the pool's limit is %d, and the transactions that wait for this call hold that many; raise maxOpenConns", ErrNoConnection, own)
	}
	waiting, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	conn, err := db.Conn(waiting)
	if err == nil || waiting.Err() == nil {
		return conn, err
	}
	if err = fmt.Errorf("none came within %v", patience); ctx.Err() != nil {
		err = ended(ctx)
	}
	if stats := db.Stats(); stats.MaxOpenConnections > 0 && stats.InUse >= stats.MaxOpenConnections {
		err = fmt.Errorf("the pool is exhausted, with %d of %d in use: %w", stats.InUse, stats.MaxOpenConnections, err)
	} else if ctx.Err() != nil {
		return nil, err
	}
	return nil, fmt.Errorf("%w: %w", ErrNoConnection, err)
}
