// Package config holds what the options of a compiled application set, so that the packages below
// compiled can have options of their own.
package config

import (
	"io/fs"
	"strconv"
	"strings"
	"time"

	"github.com/beanrun/beanrun/beans"
)

// Config is the sum of the options.
type Config struct {
	Properties                 map[string]string
	Classpath                  []fs.FS
	Parallel                   int
	StopTimeout, HealthTimeout time.Duration
	Logger                     Logger // may be nil
	Warn                       func(*beans.Error)

	// Manner is set by an option that needs all of the runtime. Only package compiled knows its type.
	Manner any
	// Prepare runs before any bean is built. It may be nil.
	Prepare func(*Config) error
	// The container sets these. Conceal is given the texts that no error may show, and Fail places an
	// error, which may be nil, without them.
	Conceal func(secrets ...string)
	Fail    func(place, bean, what string, err error) error
	// Scrub hides those in a text. Only a program that may have some sets it, and so links it.
	Scrub func(text string, secrets []string) string
	// Busy, if set, is told when work on a bean begins, and calls for the end of that.
	Busy func(bean, step string) (done func())
}

// Logger is the part of a *slog.Logger that is needed. Naming that type would link log/slog.
type Logger interface {
	Debug(message string, args ...any)
	Info(message string, args ...any)
	Warn(message string, args ...any)
	Error(message string, args ...any)
}

// Position undoes beans.Position.String.
func Position(place string) (pos beans.Position) {
	pos.File = place
	for range 2 {
		colon := strings.LastIndexByte(pos.File, ':')
		n, err := strconv.Atoi(pos.File[colon+1:])
		if colon < 0 || err != nil {
			break
		}
		pos = beans.Position{File: pos.File[:colon], Line: n, Column: pos.Line}
	}
	return pos
}
