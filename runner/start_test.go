package runner

import (
	"context"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/cli/serve"
)

// sleeper takes its time to connect, and then runs for an hour.
type sleeper struct {
	Needs any
	Takes time.Duration
	kept  context.Context
}

func (s *sleeper) Connect(ctx context.Context) error {
	s.kept = ctx
	select {
	case <-time.After(s.Takes):
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

func (s *sleeper) Run(context.Context) error {
	time.Sleep(time.Hour)
	return s.kept.Err()
}

// runSleepers runs beans on a fake clock, which rules out watching real signals.
func runSleepers(t *testing.T, elements string, flags ...string) (status int, stderr string) {
	t.Helper()
	file := filepath.Join(t.TempDir(), "app.xml")
	require.NoError(t, os.WriteFile(file, []byte(`<beans xmlns:go="urn:beanrun:go" xmlns:p="http://www.springframework.org/schema/p">`+elements+`</beans>`), 0o600))
	types := beans.NewTypeRegistry()
	beans.Register[sleeper](types, beans.Named("Sleeper"))
	var out strings.Builder
	p := process{types: types, Process: serve.Process{Name: "shop", Stderr: &out}}
	call, err := p.parse(append(flags, "run", file))
	require.NoError(t, err)
	p.Logger = serve.NewLogger(&out, call.Log)
	synctest.Test(t, func(t *testing.T) { status = p.Finish(p.carryOut(t.Context(), call)) })
	return status, out.String()
}

const slowBeans = `<bean id="shop" class="Sleeper" p:needs-ref="db"/><bean id="db" class="Sleeper" p:takes="25s" init-method="Connect"/>`

func TestAStartThatIsHeldUpSaysWhatItWaitsFor(t *testing.T) {
	status, stderr := runSleepers(t, slowBeans)
	assert.Zero(t, status)
	assert.Equal(t, `shop: still starting after 10s: waiting for bean "db": init Connect
shop: still starting after 20s: waiting for bean "db": init Connect
`, stderr)

	_, stderr = runSleepers(t, slowBeans+`<bean id="cache" class="Sleeper" p:takes="11s" init-method="Connect"/>`, "--parallel=4", "--log=json")
	assert.Contains(t, stderr, `"level":"WARN","msg":"still starting after 10s: waiting for bean \"cache\": init Connect; bean \"db\": init Connect"`)

	_, stderr = runSleepers(t, `<bean id="job" class="Sleeper" p:takes="11s" go:start-method="Connect" go:run-method="Run"/>`)
	assert.Equal(t, "shop: still starting after 10s: waiting for bean \"job\": start\n", stderr)
}

func TestTheStartTimeoutNamesTheBean(t *testing.T) {
	status, stderr := runSleepers(t, slowBeans, "--start-timeout=3s")
	assert.Equal(t, 1, status)
	assert.Equal(t, "shop: timeout: the start took longer than 3s, waiting for bean \"db\": init Connect\n", stderr)
}

func TestASlowRollbackIsNotTakenForASlowStart(t *testing.T) {
	_, stderr := runSleepers(t, `<bean id="job" class="Sleeper" init-method="Connect" go:run-method="Run"/>
		<bean id="db" class="Sleeper" p:takes="1h" go:start-method="Connect"/>`, "--start-timeout=3s", "--stop-timeout=2h")
	assert.Contains(t, stderr, `waiting for the start to be undone (bean "job": stop)`)
}

func TestTheStartTimeoutEndsWithTheStart(t *testing.T) {
	status, stderr := runSleepers(t, `<bean class="Sleeper" init-method="Connect" go:run-method="Run"/>`, "--start-timeout=3s")
	assert.Zero(t, status)
	assert.Empty(t, stderr)
}
