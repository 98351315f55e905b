// Package postgrestest runs the transaction tests on a real PostgreSQL. It is a module of its own, so
// that beanrun needs no driver and its other tests no server:
//
//	.ci/with-postgres go test -C tx/postgrestest ./...
//
// BEANRUN_POSTGRES is the server's URL. Each test makes a schema there, and drops it.
package postgrestest
