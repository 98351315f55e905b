package xmlconfig

import (
	"cmp"
	"slices"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/base/slab"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/problem/locate"
	"github.com/beanrun/beanrun/internal/source/profile"
)

// mostErrors keeps a file that is no bean file at all from filling the memory with complaints.
const mostErrors = 1000

// reading is the state of one call of Read.
type reading struct {
	*Reader
	profiles []string
	stack    []source       // the files being read, outermost first
	reread   int            // the bytes spent on files that had been read before
	stopped  bool           // a limit on imports was passed, so no more files are read
	counters map[string]int // for each stem of generated names, the first number that may be free

	definitions slab.Of[beans.Definition]
	properties  slab.Of[beans.Property]

	errors   []*beans.Error
	reported map[complaint]bool
}

// complaint identifies an error or a warning, which a file that is read twice would repeat.
type complaint struct {
	pos     beans.Position
	message string
}

func newReading(r *Reader) *reading {
	pass := &reading{
		Reader:   r,
		profiles: r.environment.ActiveProfiles(),
		counters: map[string]int{},
		reported: map[complaint]bool{},
	}
	if err := profile.Check(r.environment); err != nil {
		pass.addError(err)
	}
	return pass
}

func (r *reading) isNew(err *beans.Error) bool {
	key := complaint{err.Pos, err.Message}
	seen := r.reported[key]
	r.reported[key] = true
	return !seen
}

// overwhelmed reports whether there are too many errors to read on.
func (r *reading) overwhelmed() bool { return len(r.errors) > mostErrors }

func (r *reading) addError(err *beans.Error) {
	if !r.overwhelmed() && r.isNew(err) {
		r.errors = append(r.errors, err)
	}
}

func (r *reading) addWarning(warning *beans.Error) {
	if r.warn != nil && r.isNew(warning) {
		r.warn(warning)
	}
}

// result joins the errors in the order of the files, and of the places in each.
func (r *reading) result() error {
	rank := map[string]int{}
	for i, file := range r.files {
		rank[file] = i + 1
	}
	kept := r.errors[:min(len(r.errors), mostErrors)]
	slices.SortStableFunc(kept, func(a, b *beans.Error) int {
		return cmp.Or(rank[a.Pos.File]-rank[b.Pos.File], a.Pos.Line-b.Pos.Line, a.Pos.Column-b.Pos.Column)
	})
	if r.overwhelmed() {
		problem := fault.New(fault.ErrLimit, "more errors than the limit of %d: reading stops here", mostErrors)
		kept = append(slices.Clip(kept), locate.At(r.errors[mostErrors].Pos, "", "", problem))
	}
	return locate.Join(kept)
}

func badDefinition(format string, args ...any) *fault.Problem {
	return fault.New(fault.ErrBadDefinition, format, args...)
}
