package report

import (
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/beans"
)

// replayText replays steps written as "time lane kind bean". The beans are a, b and c.
func replayText(t *testing.T, steps string) timeline {
	t.Helper()
	var events []event
	for step := range strings.SplitSeq(steps, ",") {
		fields := strings.Fields(step)
		at, err := strconv.Atoi(fields[0])
		require.NoError(t, err)
		lane, err := strconv.Atoi(fields[1])
		require.NoError(t, err)
		events = append(events, event{at: time.Duration(at), lane: lane, kind: beans.StepKind(fields[2]), bean: fields[3]})
	}
	return replayEvents(events, func(name string) (int, bool) {
		i := slices.Index([]string{"a", "b", "c"}, name)
		return i, i >= 0
	})
}

func TestOwnTime(t *testing.T) {
	tests := map[string]struct {
		steps    string
		own      []time.Duration // of each span
		lanes    []int
		duration time.Duration
	}{
		"a nested creation is taken off": {
			"0 0 create a, 2 0 create b, 7 0 created b, 10 0 created a", []time.Duration{5, 5}, []int{0, 0}, 10,
		},
		"so is a wait": {
			"0 8 create a, 1 3 create b, 2 3 wait a, 9 8 created a, 9 3 waited a, 10 3 created b",
			[]time.Duration{9, 2}, []int{0, 1}, 10,
		},
		"an inner bean counts for its holder": {
			"0 0 create a, 1 0 create inner, 2 0 create b, 4 0 created b, 8 0 created inner, 9 0 created a",
			[]time.Duration{7, 2}, []int{0, 0}, 9,
		},
		"a lane is used again": {
			"0 5 create a, 1 5 created a, 1 6 start a, 4 6 started a", []time.Duration{1, 3}, []int{0, 0}, 4,
		},
		"a finished bean's callback lasts until the next step": {
			"0 0 create a, 1 0 created a, 2 0 post-process a, 7 0 phase none", []time.Duration{1, 5}, []int{0, 0}, 7,
		},
		"a rollback is no part of start-up": {
			"0 0 create a, 1 0 created a, 2 0 destroy a, 50 0 destroyed a", []time.Duration{1}, []int{0}, 1,
		},
		"a bean that never returns runs to the end": {
			"0 0 create a, 6 1 phase none, 6 1 created b", []time.Duration{6}, []int{0}, 6,
		},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			line := replayText(t, test.steps)
			var own []time.Duration
			var lanes []int
			for _, s := range line.spans {
				own, lanes = append(own, s.ownTime()), append(lanes, s.lane)
			}
			assert.Equal(t, test.own, own)
			assert.Equal(t, test.lanes, lanes)
			assert.Equal(t, test.duration, line.duration)
		})
	}
}

func TestStagesAndRequests(t *testing.T) {
	line := replayText(t, "0 0 create a, 1 0 get b, 1 0 create b, 3 0 created b, 3 0 set a, 4 0 init a, 9 0 created a")
	a := line.spans[0]
	assert.Equal(t, []stage{{beans.StepInstantiate, 1}, {beans.StepProperty, 1}, {beans.StepInit, 5}}, a.stages)
	assert.Equal(t, [][2]time.Duration{{0, 1}, {3, 9}}, a.own)
	assert.Equal(t, [][2]int{{0, 1}}, line.requests)
}
