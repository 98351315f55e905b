package tx_test

import (
	"context"
	"errors"
	"fmt"

	"github.com/beanrun/beanrun/tx"
	"github.com/beanrun/beanrun/tx/internal/txtest"
)

func ExampleManager_Run() {
	pool := new(txtest.Fake).Open() // any *sql.DB
	manager, db := &tx.Manager{DataSource: pool}, &tx.DB{TargetDataSource: pool}
	ctx := context.Background()

	err := manager.Run(ctx, tx.Attributes{}, func(ctx context.Context) error {
		if _, err := db.ExecContext(ctx, "INSERT INTO notes VALUES ($1)", "paid"); err != nil {
			return err
		}
		return errors.New("out of stock")
	})
	fmt.Println(err)

	var note string
	fmt.Println(db.QueryRowContext(ctx, "SELECT note FROM notes").Scan(&note))
	fmt.Println(pool.Close())
	// Output:
	// out of stock
	// sql: no rows in result set
	// <nil>
}
