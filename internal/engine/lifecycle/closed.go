package lifecycle

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"slices"
	"syscall"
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

// CannotSync reports whether err says only that a file has no disk to be flushed to, as a logger's Sync
// does of a terminal or a pipe. Each system has its own word for that.
func CannotSync(err error) bool {
	return consistsOf(err, func(err error) bool {
		failed, ok := errors.AsType[*fs.PathError](err)
		return ok && failed.Op == "sync" && slices.ContainsFunc([]error{syscall.EINVAL, syscall.ENOTTY, syscall.EBADF, errors.ErrUnsupported},
			func(word error) bool { return errors.Is(err, word) })
	})
}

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
	case *fs.PathError: // its cause alone does not tell the operation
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
