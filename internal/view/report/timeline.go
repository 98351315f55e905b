package report

import (
	"slices"
	"time"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/view/trace"
)

// span is one piece of start-up work: creating a bean, making its product, calling it back or starting it.
type span struct {
	bean       int
	kind       beans.StepKind
	lane       int // from 0, and no more of them than were busy at one time
	depth      int
	start, end time.Duration
	own        [][2]time.Duration // the stretches not spent building, or waiting for, other beans
	stages     []stage            // the same time, by what it went on
	failed     bool
}

type stage struct {
	kind beans.StepKind
	time time.Duration
}

// timeline is what the steps of a boot tell.
type timeline struct {
	spans    []*span  // in the order in which they began
	requests [][2]int // one bean, while it was built, asked for the other
	lanes    int
	duration time.Duration
}

// frame is an open span of any kind. An inner bean's frame shares its holder's span, and one that
// is no work of starting, such as a wait, has none.
type frame struct {
	span   *span
	shared bool
	stage  beans.StepKind
}

// laneState follows one lane of the container while it has open spans.
type laneState struct {
	number int
	frames []frame
	last   time.Duration // of its latest step
	latest beans.StepKind
}

type replay struct {
	timeline
	find  func(name string) (bean int, ok bool)
	open  map[int]*laneState
	taken []bool // by lane number
	// callback is the work of a finished bean, such as a factory post-processor. No step closes it,
	// so it lasts until the next one.
	callback *laneState
}

// replayEvents builds the timeline. Find returns the index of a top-level bean.
func replayEvents(events []event, find func(name string) (int, bool)) timeline {
	r := &replay{find: find, open: map[int]*laneState{}}
	for _, e := range events {
		r.step(e)
	}
	for _, lane := range r.open { // a cancelled boot may leave beans behind that have not returned
		lane.charge(events[len(events)-1].at)
	}
	for _, s := range r.spans {
		if s.end < 0 {
			s.end, s.failed = events[len(events)-1].at, true
		}
		r.duration, r.lanes = max(r.duration, s.end), max(r.lanes, s.lane+1)
	}
	return r.timeline
}

func (r *replay) step(e event) {
	if r.callback != nil {
		r.callback.charge(e.at)
		r.callback.frames[0].span.end, r.callback = e.at, nil
	}
	lane := r.open[e.lane]
	if lane == nil {
		if _, known := r.find(e.bean); known && isStage(e.kind) && len(r.open) == 0 {
			r.callback = &laneState{last: e.at}
			r.push(r.callback, e)
			r.callback.frames[0].span.end = e.at
		}
		if trace.Opens(e.kind) {
			r.open[e.lane] = &laneState{number: r.takeNumber(), last: e.at}
			r.push(r.open[e.lane], e)
		}
		return
	}
	lane.charge(e.at)
	top, previous := &lane.frames[len(lane.frames)-1], lane.latest
	lane.latest = e.kind
	switch {
	case trace.Opens(e.kind):
		r.push(lane, e)
	case trace.Closes(e.kind):
		r.pop(lane, e)
	case e.kind == beans.StepGet && previous != beans.StepDependsOn: // that is for a bean not yet begun
		if bean, ok := r.find(e.bean); ok && top.span != nil && bean != top.span.bean {
			r.requests = append(r.requests, [2]int{top.span.bean, bean})
		}
	case isStage(e.kind):
		top.stage = e.kind
	}
}

func isStage(kind beans.StepKind) bool {
	return slices.Contains([]beans.StepKind{
		beans.StepInstantiate, beans.StepProperty, beans.StepCall, beans.StepPostProcess, beans.StepInit,
	}, kind)
}

func (r *replay) takeNumber() int {
	number := slices.Index(r.taken, false)
	if number < 0 {
		number, r.taken = len(r.taken), append(r.taken, false)
	}
	r.taken[number] = true
	return number
}

func (r *replay) push(lane *laneState, e event) {
	f := frame{stage: e.kind}
	if e.kind == beans.StepCreate {
		f.stage = beans.StepInstantiate
	}
	switch bean, known := r.find(e.bean); {
	case e.kind == beans.StepWait || e.kind == beans.StepStop || e.kind == beans.StepDestroy:
	case known:
		f.span = &span{bean: bean, kind: e.kind, lane: lane.number, depth: lane.depth(), start: e.at, end: -1}
		r.spans = append(r.spans, f.span)
	case len(lane.frames) > 0:
		f.span, f.shared = lane.frames[len(lane.frames)-1].span, true
	}
	lane.frames = append(lane.frames, f)
}

func (r *replay) pop(lane *laneState, e event) {
	top := lane.frames[len(lane.frames)-1]
	if top.span != nil && !top.shared {
		top.span.end, top.span.failed = e.at, e.failed
	}
	if lane.frames = lane.frames[:len(lane.frames)-1]; len(lane.frames) == 0 {
		r.taken[lane.number] = false
		delete(r.open, e.lane)
	}
}

// depth is that of a span that begins now.
func (l *laneState) depth() int {
	for _, f := range slices.Backward(l.frames) {
		if f.span != nil {
			return f.span.depth + 1
		}
	}
	return 0
}

// charge gives the time since the lane's latest step to its innermost span.
func (l *laneState) charge(now time.Duration) {
	since := l.last
	l.last = now
	top := l.frames[len(l.frames)-1]
	if top.span == nil || now == since {
		return
	}
	s := top.span
	s.stages = addStage(s.stages, stage{top.stage, now - since})
	if n := len(s.own); n > 0 && s.own[n-1][1] == since {
		s.own[n-1][1] = now
	} else {
		s.own = append(s.own, [2]time.Duration{since, now})
	}
}

func addStage(stages []stage, more stage) []stage {
	if i := slices.IndexFunc(stages, func(s stage) bool { return s.kind == more.kind }); i >= 0 {
		stages[i].time += more.time
		return stages
	}
	return append(stages, more)
}

func (s *span) ownTime() (total time.Duration) {
	for _, st := range s.stages {
		total += st.time
	}
	return total
}
