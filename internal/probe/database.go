package probe

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"errors"
	"fmt"
	"strings"
)

// database is a driver that logs its transactions. Any statement but a savepoint's is the name of a
// job that writes.
type database struct {
	log          *Log
	transactions int
}

func (d *database) Connect(context.Context) (driver.Conn, error) { return &session{database: d}, nil }

func (*database) Driver() driver.Driver { return nil }

func (l *Log) newDatabase() *sql.DB { return sql.OpenDB(&database{log: l}) }

type session struct {
	*database
	transaction string // empty outside one
}

func (*session) Prepare(string) (driver.Stmt, error) { return nil, errors.ErrUnsupported }
func (*session) Begin() (driver.Tx, error)           { return nil, errors.ErrUnsupported }
func (*session) Close() error                        { return nil }
func (s *session) Commit() error                     { return s.end("commit") }
func (s *session) Rollback() error                   { return s.end("roll back") }

func (s *session) BeginTx(_ context.Context, options driver.TxOptions) (driver.Tx, error) {
	s.transactions++
	s.transaction = fmt.Sprint("tx", s.transactions)
	s.log.add("begin " + s.transaction + map[bool]string{true: " read-only"}[options.ReadOnly])
	return s, nil
}

func (s *session) end(how string) error {
	s.log.add(how + " " + s.transaction)
	s.transaction = ""
	return nil
}

func (s *session) ExecContext(_ context.Context, statement string, _ []driver.NamedValue) (driver.Result, error) {
	_, number, _ := strings.Cut(statement, "_")
	switch verb, _, _ := strings.Cut(statement, " "); {
	case verb == "SAVEPOINT":
		s.log.add("savepoint " + number + " in " + s.transaction)
	case verb == "ROLLBACK":
		s.log.add("roll back " + s.transaction + " to savepoint " + number)
	case verb == "RELEASE":
	case s.transaction == "":
		s.log.add(statement + " writes alone")
	default:
		s.log.add(statement + " writes in " + s.transaction)
	}
	return driver.ResultNoRows, nil
}
