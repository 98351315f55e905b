package web

import (
	"crypto/rand"
	"log/slog"
)

// Visit gathers what there is to say about one request, and logs it as one line when the request
// ends. It is a bean of scope "request".
type Visit struct {
	id     string
	logger *slog.Logger
}

// NewVisit returns a visit with a fresh ID.
func NewVisit(logger *slog.Logger) *Visit {
	id := rand.Text()[:10]
	return &Visit{id: id, logger: logger.With("id", id)}
}

// ID tells this request from others.
func (v *Visit) ID() string { return v.id }

// Note adds keys and values to the line.
func (v *Visit) Note(pairs ...any) { v.logger = v.logger.With(pairs...) }

// End is the destroy method.
func (v *Visit) End() { v.logger.Info("request") }
