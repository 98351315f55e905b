//go:build unix

package runner_test

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/runner"
)

// With this variable set, the test binary is a service, as a program that calls Main is.
const asService = "RUNNER_TEST_SERVICE"

func TestMain(m *testing.M) {
	if os.Getenv(asService) != "" {
		types := beans.NewTypeRegistry()
		beans.Register[worker](types, beans.Named("Worker"))
		beans.Register[console](types, beans.Named("Console"))
		beans.Register[http.Server](types)
		beans.RegisterFunc(types, "net.Listen", net.Listen)
		runner.Main(types)
	}
	if signal.Ignored(syscall.SIGHUP) {
		signal.Notify(make(chan os.Signal, 1), syscall.SIGHUP) // or the services would inherit a nohup
	}
	os.Exit(m.Run())
}

// worker tells its steps on standard output, and its closing on standard error.
type worker struct {
	Ends string // how Run ends once it is stopped
	Held bool   // Run ends only when standard input does
}

func (w *worker) Run(ctx context.Context) error {
	fmt.Println("running")
	<-ctx.Done()
	fmt.Println("stopping")
	if w.Held {
		_, _ = io.Copy(io.Discard, os.Stdin) // any end will do
	}
	lost := errors.New("5 orders were not saved")
	return map[string]error{"cancelled": fmt.Errorf("polling: %w", ctx.Err()), "badly": lost, "both": errors.Join(ctx.Err(), lost)}[w.Ends]
}

func (*worker) Start() { fmt.Println("running") }

func (*worker) Stop() context.Context {
	ctx, done := context.WithCancel(context.Background())
	time.AfterFunc(20*time.Millisecond, func() { fmt.Fprintln(os.Stderr, "job done"); done() })
	return ctx
}

func (*worker) Close() error { fmt.Fprintln(os.Stderr, "closed"); return nil }

// Connect holds up the start until that is given up.
func (*worker) Connect(ctx context.Context) error {
	fmt.Println("connecting")
	<-ctx.Done()
	return ctx.Err()
}

// console closes what it writes to, as the writers of log libraries do.
type console struct{}

func (console) Close() error { return os.Stderr.Close() }

type service struct {
	t             *testing.T
	cmd           *exec.Cmd
	stdin, stdout io.Closer
	lines         *bufio.Scanner
	stderr        strings.Builder
}

// start gives a bean file to a shell command, in which $0 is the service.
func start(t *testing.T, command, elements string) *service {
	t.Helper()
	file := filepath.Join(t.TempDir(), "app.xml")
	require.NoError(t, os.WriteFile(file, []byte("<beans>"+elements+"</beans>"), 0o600))
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute) // only keeps a broken test from hanging
	t.Cleanup(cancel)
	s := &service{t: t, cmd: exec.CommandContext(ctx, "sh", "-c", command+` "$1"`, os.Args[0], file)}
	s.cmd.Env, s.cmd.Stderr = append(os.Environ(), asService+"=1", "GORACE=atexit_sleep_ms=0"), &s.stderr
	stdout, err := s.cmd.StdoutPipe()
	require.NoError(t, err)
	s.stdout, s.lines = stdout, bufio.NewScanner(stdout)
	s.stdin, err = s.cmd.StdinPipe()
	require.NoError(t, err)
	require.NoError(t, s.cmd.Start())
	return s
}

const run = `exec "$0" run`

// running returns when a worker with those attributes is.
func running(t *testing.T, command, attributes string) *service {
	t.Helper()
	s := start(t, command, `<bean id="worker" class="Worker" `+attributes+`/>`)
	s.expect("running")
	return s
}

func (s *service) expect(line string) {
	s.t.Helper()
	s.lines.Scan()
	require.Equal(s.t, line, s.lines.Text())
}

func (s *service) signal(signals ...os.Signal) {
	s.t.Helper()
	for _, each := range signals {
		require.NoError(s.t, s.cmd.Process.Signal(each))
	}
}

// exit expects that status, and returns standard error.
func (s *service) exit(status int) string {
	s.t.Helper()
	_ = s.cmd.Wait() // the status says it
	require.Equal(s.t, status, s.cmd.ProcessState.ExitCode(), s.stderr.String())
	return s.stderr.String()
}

func TestEachSignalStopsInOrderThoughNobodyReadsTheOutput(t *testing.T) {
	for _, stop := range []os.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP} {
		s := running(t, run, `go:run-method="Run"`)
		require.NoError(t, s.stdout.Close())
		s.signal(stop)
		assert.Equal(t, "closed\n", s.exit(0), stop)
	}
}

func TestNobodyReadsTheMessagesEither(t *testing.T) {
	s := running(t, run+" 2>&1", `go:run-method="Run"`)
	require.NoError(t, s.stdout.Close())
	s.signal(syscall.SIGTERM)
	s.exit(0)
}

// If the hang-up counted, the SIGTERM would be a second signal.
func TestAHangUpThatWasIgnoredStaysSo(t *testing.T) {
	s := running(t, `trap "" HUP; `+run, `go:run-method="Run" p:held="true"`)
	s.signal(syscall.SIGHUP, syscall.SIGTERM)
	s.expect("stopping")
	require.NoError(t, s.stdin.Close())
	assert.Equal(t, "closed\n", s.exit(0))
}

func TestOnlyAnotherSignalEndsAtOnce(t *testing.T) {
	s := running(t, run, `go:run-method="Run" p:held="true"`)
	s.signal(syscall.SIGTERM, syscall.SIGTERM)
	s.expect("stopping")
	s.signal(syscall.SIGHUP)
	require.NoError(t, s.stdin.Close())
	assert.Equal(t, "closed\n", s.exit(0))

	s = running(t, run, `go:run-method="Run" p:held="true"`)
	s.signal(syscall.SIGTERM)
	s.expect("stopping")
	s.signal(syscall.SIGINT)
	assert.Regexp(t, `^\S+: a second signal.*\n$`, s.exit(1))
}

func TestOnlyItsCancellationIsACleanEndOfARunMethod(t *testing.T) {
	for ends, status := range map[string]int{"cancelled": 0, "badly": 1, "both": 1} {
		// A run method begins before the start is over, so a signal may meet it on either side of that.
		for _, rest := range []string{"", `<bean class="Worker" go:start-method="Connect"/>`} {
			s := start(t, run, `<bean class="Worker" go:run-method="Run" p:ends="`+ends+`"/>`+rest)
			require.True(t, s.lines.Scan() && (rest == "" || s.lines.Scan()))
			s.signal(syscall.SIGTERM)
			stderr := s.exit(status)
			assert.Contains(t, stderr, "closed\n", ends)
			assert.Equal(t, status, strings.Count(stderr, "5 orders were not saved"), stderr)
		}
	}
}

func TestABeanThatClosesStandardErrorHidesNoMessage(t *testing.T) {
	stderr := start(t, run, `<bean id="console" class="Console"/><bean class="Worker" p:held="maybe"/>`).exit(1)
	assert.Regexp(t, `(?s)warning: bean "console": Close: it has closed standard.*cannot use the text "maybe"`, stderr)
	assert.Empty(t, start(t, run, `<bean class="Console" destroy-method=""/>`).exit(0))
}

func TestAStopMethodThatAlsoDestroysIsCalledOnce(t *testing.T) {
	for _, destroy := range []string{"", `destroy-method="Close"`} {
		s := running(t, run, `go:start-method="Start" go:stop-method="Close" `+destroy)
		s.signal(syscall.SIGTERM)
		assert.Equal(t, "closed\n", s.exit(0))
	}
	neverStarted := `<bean class="Worker" go:start-method="Start" go:stop-method="Close"/><bean class="Worker" p:held="maybe"/>`
	assert.Equal(t, 1, strings.Count(start(t, run, neverStarted).exit(1), "closed\n"))
}

func TestAStartMethodKeepsTheProcessUp(t *testing.T) {
	s := running(t, run, `go:start-method="Start" go:stop-method="Stop"`)
	time.Sleep(50 * time.Millisecond) // time to end by mistake
	s.signal(syscall.SIGTERM)
	assert.Equal(t, "job done\nclosed\n", s.exit(0))
}

func TestTheStopTimeoutNamesTheBeanAndTheRestGoesOn(t *testing.T) {
	s := running(t, run+" --stop-timeout 200ms", `go:run-method="Run" p:held="true"`)
	s.signal(syscall.SIGTERM)
	assert.Regexp(t, `(?s)^closed\n.*bean "worker": Run: timeout`, s.exit(1))
}

func TestATakenPortGivesTheSameStatusEveryTime(t *testing.T) {
	taken, err := net.Listen("tcp", "127.0.0.1:0")
	require.NoError(t, err)
	defer func() { assert.NoError(t, taken.Close()) }()
	listens := fmt.Sprintf(`<bean class="net/http.Server" p:addr="%s" go:run-method="ListenAndServe" go:stop-method="Shutdown"/>`, taken.Addr())
	listener := fmt.Sprintf(`<bean class="net" factory-method="Listen" c:_0="tcp" c:_1="%s"/>`, taken.Addr())
	for range 5 {
		assert.Contains(t, start(t, run, listens).exit(1), "address already in use")
		start(t, `exec "$0" dump`, listens).exit(0)
		assert.Contains(t, start(t, `exec "$0" dump`, listener).exit(1), "address already in use")
	}
}
