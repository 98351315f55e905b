package probe

import "github.com/beanrun/beanrun/internal/probe/jobs"

// errFailure is the error of a probe that was told to fail.
var errFailure = jobs.ErrFailure

// identified is any probe.
type identified interface {
	identity() string
}

// probe is what every type of a case embeds.
type probe struct {
	log    *Log
	id     string
	failOn string
}

func (l *Log) newProbe(kind string, args ...any) probe {
	id := l.nextID(kind)
	l.add(showCall("new "+id, args...))
	return probe{log: l, id: id}
}

func (p *probe) identity() string { return p.id }

// did logs a callback, and fails if it is the one named by failOn.
func (p *probe) did(callback string, args ...any) error {
	p.log.add(showCall(p.id+"."+callback, args...))
	if callback == p.failOn {
		return errFailure
	}
	return nil
}

// mustDo is did for a callback that has no error result.
func (p *probe) mustDo(callback string, args ...any) {
	if err := p.did(callback, args...); err != nil {
		panic(err)
	}
}

// SetFailOn names the callback that fails.
func (p *probe) SetFailOn(callback string) { p.failOn = callback }

// Init serves as an init method.
func (p *probe) Init() error { return p.did("init") }

// Cleanup serves as a destroy method.
func (p *probe) Cleanup() error { return p.did("cleanup") }

// Part is what can be injected into a Node and its kin.
type Part interface {
	isPart()
}

// linked is a probe that is a Part and holds others.
type linked struct {
	probe
	name string
	a    Part
}

func (l *Log) newLinked(kind string, args ...any) linked {
	return linked{probe: l.newProbe(kind, args...)}
}

func (*linked) isPart() {}

// Name returns what SetName was given.
func (l *linked) Name() string { return l.name }

// A returns what SetA was given.
func (l *linked) A() Part { return l.a }

// SetName logs the call.
func (l *linked) SetName(name string) {
	l.mustDo("setName", name)
	l.name = name
}

// SetA logs the call.
func (l *linked) SetA(part Part) {
	l.mustDo("setA", part)
	l.a = part
}

// SetB logs the call.
func (l *linked) SetB(part Part) { l.mustDo("setB", part) }

// SetParts logs the call.
func (l *linked) SetParts(parts []Part) { l.mustDo("setParts", parts) }
