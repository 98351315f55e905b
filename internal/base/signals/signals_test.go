package signals

import (
	"os"
	"syscall"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
)

func TestWhatCountsAsASecondSignal(t *testing.T) {
	tests := []struct {
		name    string
		pause   time.Duration
		later   []os.Signal // after an interrupt
		insists bool
	}{
		{"none", 0, nil, false},
		{"a copy", time.Millisecond, []os.Signal{os.Interrupt}, false},
		{"several copies", time.Millisecond, []os.Signal{os.Interrupt, os.Interrupt, os.Interrupt}, false},
		{"the same one later", time.Second, []os.Signal{os.Interrupt}, true},
		{"another one at once", 0, []os.Signal{syscall.SIGTERM}, true},
		{"a hang-up", time.Second, []os.Signal{syscall.SIGHUP}, false},
	}
	for _, test := range tests {
		synctest.Test(t, func(t *testing.T) {
			received, stopped, insisted := make(chan os.Signal), false, false
			go obey(received, func() { stopped = true }, func() { insisted = true })
			received <- os.Interrupt
			for _, next := range test.later {
				time.Sleep(test.pause)
				received <- next
			}
			close(received)
			synctest.Wait()
			assert.True(t, stopped, test.name)
			assert.Equal(t, test.insists, insisted, test.name)
		})
	}
}
