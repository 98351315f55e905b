// Package jobs holds the probes that get advice. They stand apart from the others so that
// "beanrun gen" registers only them, with their proxies.
package jobs

//go:generate go run ../../../cmd/beanrun gen -o beans_gen.go jobs.xml

import (
	"context"
	"database/sql"
	"errors"
	"strings"

	"github.com/beanrun/beanrun/tx"
)

// Job is what the cases on proxies call.
type Job interface {
	SaveOrder(ctx context.Context, id string) (string, error)
	FindOrder(ctx context.Context, id string) (string, error)
	CountOrders(ctx context.Context) (int, error)
}

// ErrFailure is the error of a probe that was told to fail.
var ErrFailure = errors.New("the probe was told to fail")

// Refusal is an error that is no [ErrFailure].
type Refusal struct{}

func (Refusal) Error() string { return "the probe refuses" }

// Witness is the log of a case.
type Witness interface {
	// Did logs a call.
	Did(what string, args ...any)
	// Kind returns the log's word for an error.
	Kind(err error) string
}

// Named logs under its bean's name, so that a log does not depend on when a container builds it.
type Named struct {
	Witness Witness
	name    string
}

// SetBeanName implements beans.NameAware.
func (n *Named) SetBeanName(name string) {
	n.name, _, _ = strings.Cut(strings.TrimPrefix(name, "scopedTarget."), "#")
}

// Did logs a call of the bean. It is no method, since a pointcut would select that.
func Did(n *Named, what string, args ...any) { n.Witness.Did(n.name+"."+what, args...) }

// NameOf returns the bean's name.
func NameOf(n *Named) string { return n.name }

// Working is what each method of a job does: it logs itself, writes to DB, calls the method Then of
// Next, and writes again. It does not call Next while it is inside such a call, so a cycle ends.
type Working struct {
	Named
	Next      Job
	DB        *sql.DB
	Then      string
	Fails     string // "failure" or "refusal": each method ends with that error
	Forgiving bool   // an error of Next is logged and dropped

	busy  bool
	calls int
}

func (w *Working) work(ctx context.Context, method string, args ...any) error {
	w.calls++
	Did(&w.Named, method, args...)
	if err := w.write(ctx); err != nil {
		return err
	}
	if w.Next != nil && !w.busy {
		if err := w.callNext(ctx); err != nil {
			return err
		}
		if err := w.write(ctx); err != nil {
			return err
		}
	}
	return map[string]error{"failure": ErrFailure, "refusal": Refusal{}}[w.Fails]
}

func (w *Working) write(ctx context.Context) (err error) {
	if w.DB != nil {
		_, err = (&tx.DB{TargetDataSource: w.DB}).ExecContext(ctx, w.name)
	}
	return err
}

func (w *Working) callNext(ctx context.Context) error {
	w.busy = true
	defer func() { w.busy = false }()
	switch result, err := Call(ctx, w.Next, w.Then); {
	case err == nil:
		Did(&w.Named, "got", result)
	case w.Forgiving:
		Did(&w.Named, "forgave", w.Witness.Kind(err))
	default:
		return err
	}
	return nil
}

func (w *Working) save(ctx context.Context, id string) (string, error) {
	return w.name + " saved " + id, w.work(ctx, "saveOrder", id)
}

func (w *Working) find(ctx context.Context, id string) (string, error) {
	return w.name + " found " + id, w.work(ctx, "findOrder", id)
}

func (w *Working) count(ctx context.Context) (int, error) {
	err := w.work(ctx, "countOrders")
	return w.calls, err
}

// Call calls a method by its Java name, and SaveOrder for any other name.
func Call(ctx context.Context, job Job, method string) (any, error) {
	switch method {
	case "findOrder":
		return job.FindOrder(ctx, "x")
	case "countOrders":
		return job.CountOrders(ctx)
	default:
		return job.SaveOrder(ctx, "x")
	}
}

// Worker declares the methods itself, so that no pointcut turns on embedding.
type Worker struct{ Working }

// Keeper is a second type like [Worker].
type Keeper struct{ Working }

// SaveOrder implements [Job].
func (w *Worker) SaveOrder(ctx context.Context, id string) (string, error) { return w.save(ctx, id) }

// FindOrder implements [Job].
func (w *Worker) FindOrder(ctx context.Context, id string) (string, error) { return w.find(ctx, id) }

// CountOrders implements [Job].
func (w *Worker) CountOrders(ctx context.Context) (int, error) { return w.count(ctx) }

// SaveOrder implements [Job].
func (k *Keeper) SaveOrder(ctx context.Context, id string) (string, error) { return k.save(ctx, id) }

// FindOrder implements [Job].
func (k *Keeper) FindOrder(ctx context.Context, id string) (string, error) { return k.find(ctx, id) }

// CountOrders implements [Job].
func (k *Keeper) CountOrders(ctx context.Context) (int, error) { return k.count(ctx) }
