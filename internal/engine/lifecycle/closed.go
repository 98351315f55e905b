package lifecycle

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"slices"
)

// The texts of net.ErrClosed, http.ErrServerClosed and rpc.ErrShutdown. Naming the errors themselves
// would link those packages into every compiled program.
const (
	netClosed    = "use of closed network connection"
	serverClosed = "http: Server closed"
	rpcShutDown  = "connection is shut down"
)

// AlreadyClosed reports whether err says only that a file, listener or connection was closed before.
func AlreadyClosed(err error) bool { return consistsOf(err, isAlreadyClosed) }

func isAlreadyClosed(err error) bool { return errors.Is(err, fs.ErrClosed) || err.Error() == netClosed }

func isCanceled(err error) bool { return errors.Is(err, context.Canceled) }

// isStopped knows the standard library's ways of saying that something was told to end.
func isStopped(err error) bool {
	return isCanceled(err) || isAlreadyClosed(err) || errors.Is(err, io.ErrClosedPipe) || err.Error() == serverClosed || err.Error() == rpcShutDown
}

// consistsOf reports whether every innermost cause of err is of a kind. Unlike errors.Is, it does not
// let a harmless error hide a failure that is joined to it.
func consistsOf(err error, kind func(error) bool) bool {
	switch wrapper := err.(type) { //nolint:errorlint // this is the unwrapping
	case nil:
		return false
	case interface{ Unwrap() []error }:
		if parts := wrapper.Unwrap(); len(parts) > 0 {
			return !slices.ContainsFunc(parts, func(part error) bool { return part != nil && !consistsOf(part, kind) })
		}
	case interface{ Unwrap() error }:
		if cause := wrapper.Unwrap(); cause != nil {
			return consistsOf(cause, kind)
		}
	}
	return kind(err)
}
