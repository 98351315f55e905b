// Package bank moves money between accounts, and imports nothing of beanrun's but in its generated file.
package bank

//go:generate go tool beanrun gen -o beans_gen.go bank.xml

import (
	"context"
	"database/sql"
	"errors"
)

// ErrOverdrawn is the error of a transfer that has been made, and must be undone.
var ErrOverdrawn = errors.New("overdrawn")

// DB runs statements.
type DB interface {
	ExecContext(ctx context.Context, query string, args ...any) (sql.Result, error)
	QueryRowContext(ctx context.Context, query string, args ...any) *sql.Row
}

// Accounts keeps the balances.
type Accounts struct {
	DB DB
}

// Transfer reads and then writes, so only its isolation level keeps it from losing an update. It
// calls midway when the money is in neither account.
//
//beans:transactional isolation=REPEATABLE_READ timeout=60
func (a *Accounts) Transfer(ctx context.Context, from, to, amount int, midway func() error) error {
	left, err := a.add(ctx, from, -amount)
	if err != nil {
		return err
	}
	if err := midway(); err != nil {
		return err
	}
	if _, err := a.add(ctx, to, amount); err != nil {
		return err
	}
	if left < 0 {
		return ErrOverdrawn
	}
	return nil
}

// Balances reads the accounts 0 to count-1, each with a statement of its own.
//
//beans:transactional isolation=REPEATABLE_READ read-only
func (a *Accounts) Balances(ctx context.Context, count int) (balances []int, err error) {
	balances = make([]int, count)
	for id := 0; id < count && err == nil; id++ {
		balances[id], err = a.balance(ctx, id)
	}
	return balances, err
}

func (a *Accounts) balance(ctx context.Context, id int) (balance int, err error) {
	err = a.DB.QueryRowContext(ctx, "SELECT balance FROM accounts WHERE id = $1", id).Scan(&balance)
	return balance, err
}

func (a *Accounts) add(ctx context.Context, id, amount int) (int, error) {
	balance, err := a.balance(ctx, id)
	if err == nil {
		_, err = a.DB.ExecContext(ctx, "UPDATE accounts SET balance = $2 WHERE id = $1", id, balance+amount)
	}
	return balance + amount, err
}
