package runner

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/cli/handoff"
	"github.com/beanrun/beanrun/internal/rules/wording"
)

// The scripts of package command run real processes. These tests cover what those cannot time.

func TestCommandLine(t *testing.T) {
	file := filepath.Join(t.TempDir(), "app.xml")
	require.NoError(t, os.WriteFile(file, []byte(`<beans><bean class="a.Missing"/></beans>`), 0o600))
	tests := []struct {
		args, defaults []string
		status         int
		stderr         string
	}{
		{nil, nil, 2, "name a command"},
		{[]string{"run"}, nil, 2, "name at least one bean file"},
		{[]string{"run", "--include", "x", file}, nil, 2, `unknown flag "--include"`},
		{[]string{"run", "-o", "x", file}, nil, 2, "no other command takes it"},
		{[]string{"run"}, []string{file}, 1, `unknown class "a.Missing"`},
		{[]string{"run", "other.xml"}, []string{file}, 1, "other.xml"},
		{[]string{"run"}, []string{"--classpath=nowhere", file}, 1, "no such folder"},
		{[]string{"run", "--classpath", filepath.Dir(file)}, []string{"--classpath=nowhere", "classpath:app.xml"}, 1, `unknown class "a.Missing"`},
	}
	for _, test := range tests {
		var stdout, stderr strings.Builder
		p := process{types: beans.NewTypeRegistry(), defaults: test.defaults, name: "shop", stdout: &stdout, stderr: &stderr}
		assert.Equal(t, test.status, p.main(test.args), test.args)
		assert.Contains(t, stderr.String(), test.stderr)
		assert.Empty(t, stdout.String())
	}
}

func TestASecondSignalEndsTheProcessUnlessItIsAnEcho(t *testing.T) {
	tests := []struct {
		name    string
		relayed bool
		pauses  []time.Duration // before each signal after the first
		exits   bool
	}{
		{"one signal", false, nil, false},
		{"two at once", false, []time.Duration{0}, true},
		{"an echo", true, []time.Duration{time.Millisecond}, false},
		{"too late for an echo", true, []time.Duration{time.Second}, true},
		{"an echo and one more", true, []time.Duration{0, 0}, true},
	}
	for _, test := range tests {
		synctest.Test(t, func(t *testing.T) {
			p := process{stderr: new(strings.Builder), handoff: handoff.Handoff{Relayed: test.relayed}}
			signals, stopped, exited := make(chan os.Signal), false, false
			go p.obey(signals, func() { stopped = true }, func(int) { exited = true })
			signals <- os.Interrupt
			for _, pause := range test.pauses {
				time.Sleep(pause)
				signals <- os.Interrupt
			}
			close(signals)
			synctest.Wait()
			assert.True(t, stopped, test.name)
			assert.Equal(t, test.exits, exited, test.name)
		})
	}
}

func TestAStopDuringStartUpHidesNoOtherFailure(t *testing.T) {
	cancelled, broken := &beans.Error{Kind: beans.ErrCanceled}, errors.New("destroy failed")
	assert.NoError(t, withoutCancellation(errors.Join(cancelled, context.Canceled)))
	assert.EqualError(t, withoutCancellation(errors.Join(cancelled, broken)), "destroy failed")
	assert.ErrorContains(t, withoutCancellation(wording.WithAftermath(cancelled, broken)), "while rolling back: destroy failed")
}
