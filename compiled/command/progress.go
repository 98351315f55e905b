package command

import (
	"fmt"
	"io"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/beanrun/beanrun/compiled/internal/config"
	"github.com/beanrun/beanrun/internal/problem/redact"
)

// progress knows what a start is busy with.
type progress struct {
	trace io.Writer // may be nil
	over  atomic.Bool

	mu   sync.Mutex
	open []*step // guarded by mu; oldest first
}

type step struct{ bean, doing string }

func (s *step) String() string { return `bean "` + redact.Plain(s.bean) + `": ` + s.doing }

func (p *progress) watch(c *config.Config) { c.Busy = p.begin }

func (p *progress) begin(bean, doing string) (done func()) {
	if p.trace == nil && p.over.Load() {
		return func() {}
	}
	begun := &step{bean, doing}
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.open = append(p.open, begun); p.trace != nil {
		fmt.Fprintln(p.trace, begun)
	}
	return func() { p.end(begun) }
}

func (p *progress) end(ended *step) {
	p.mu.Lock()
	defer p.mu.Unlock()
	for i, s := range slices.Backward(p.open) {
		if s == ended {
			p.open = slices.Delete(p.open, i, i+1)
			return
		}
	}
}

// RollingBack is asked once the start has been given up: with no step under way, it is being undone.
func (p *progress) RollingBack() bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	return len(p.open) == 0
}

// Current describes the latest steps that have not ended, the newest first.
func (p *progress) Current() (described []string) {
	const most = 5
	p.mu.Lock()
	defer p.mu.Unlock()
	for _, s := range slices.Backward(p.open[max(0, len(p.open)-most):]) {
		described = append(described, s.String())
	}
	if described == nil {
		return []string{"a listener, or a stop or destroy method"}
	}
	return described
}
