// Package trace prints the steps of the pipeline as they are taken, one a line and indented by
// nesting. It prints no times, so a sequential boot always gives the same text.
package trace

import (
	"io"
	"strconv"
	"strings"
	"sync"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/problem/locate"
	"github.com/beanrun/beanrun/internal/problem/redact"
)

const (
	// deepest caps the indentation, which would make the trace of a long chain quadratic in size.
	deepest = 16
	// longest caps a name or a detail, in bytes.
	longest = 400
)

// New returns an observer that writes each step to w. It is safe for concurrent use.
func New(w io.Writer) beans.Observer {
	return &tracer{w: w, lanes: map[int]*lane{}}
}

type tracer struct {
	mu    sync.Mutex
	w     io.Writer     // guarded by mu
	lanes map[int]*lane // those with an open span; guarded by mu
}

type lane struct {
	open   int  // spans
	marked bool // it has run beside another, and keeps its mark until its spans close
}

// Observe implements [beans.Observer].
func (t *tracer) Observe(step beans.Step) {
	line := indent(step.Depth) + describe(step) + "\n"
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.followLocked(step) {
		line = "[" + strconv.Itoa(step.Lane) + "] " + line
	}
	_, _ = io.WriteString(t.w, line) // a trace that cannot be written must not stop the boot
}

// followLocked counts the open spans of the step's lane, and reports whether its line needs a mark.
func (t *tracer) followLocked(step beans.Step) bool {
	if step.Kind == beans.StepPhase {
		return false
	}
	l := t.lanes[step.Lane]
	if l == nil {
		l = &lane{}
		t.lanes[step.Lane] = l
	}
	l.marked = l.marked || len(t.lanes) > 1
	if Opens(step.Kind) {
		l.open++
	} else if Closes(step.Kind) {
		l.open--
	}
	if l.open <= 0 {
		delete(t.lanes, step.Lane)
	}
	return l.marked
}

// Opens reports whether a step of this kind opens a span.
func Opens(kind beans.StepKind) bool {
	switch kind {
	case beans.StepWait, beans.StepCreate, beans.StepProduce, beans.StepStart, beans.StepStop, beans.StepDestroy:
		return true
	default:
		return false
	}
}

// Closes reports whether a step of this kind closes the innermost open span of its lane.
func Closes(kind beans.StepKind) bool {
	switch kind {
	case beans.StepWaited, beans.StepCreated, beans.StepProduced, beans.StepStarted, beans.StepStopped, beans.StepDestroyed:
		return true
	default:
		return false
	}
}

func indent(depth int) string {
	const guide = "|  "
	if depth > deepest {
		return strings.Repeat(guide, deepest) + "(" + strconv.Itoa(depth) + ") "
	}
	return strings.Repeat(guide, max(depth, 0))
}

func describe(step beans.Step) string {
	if step.Kind == beans.StepPhase {
		return "== " + shown(step.Detail)
	}
	verb, detail := string(step.Kind), step.Detail
	if step.Err != nil {
		verb, detail = "FAILED", failure(step)
	}
	if step.Bean != "" {
		verb += " " + shown(step.Bean)
	}
	if detail == "" {
		return verb
	}
	return verb + ": " + shown(detail)
}

// failure gives the message at the bean that is at fault. Those that needed it only point there.
func failure(step beans.Step) string {
	placed := locate.At(beans.Position{}, "", "", step.Err)
	if placed.Bean != "" && placed.Bean != step.Bean {
		return "because of " + placed.Bean
	}
	return placed.Message
}

func shown(text string) string {
	return redact.Shorten(redact.Plain(redact.Passwords(text)), longest)
}
