//go:build unix

package bookshop_test

import (
	"io"
	"net"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

// patience only keeps a broken test from hanging. A first link compiles SQLite, which takes minutes.
const patience = 8 * time.Minute

// process is a running shop.
type process struct {
	t       *testing.T
	cmd     *exec.Cmd
	addr    string
	logFile string
	exited  chan struct{}
}

// launcher returns a command that runs the shop with a profile.
type launcher func(t *testing.T, profile string, args ...string) *exec.Cmd

// interpreted is the command of the README.
func interpreted(_ *testing.T, profile string, args ...string) *exec.Cmd {
	return exec.Command("go", append([]string{"tool", "beanrun", "run", "bookshop.xml", "--profile", profile}, args...)...)
}

// compiledInto builds one binary for each profile.
func compiledInto(dir string) launcher {
	return func(t *testing.T, profile string, args ...string) *exec.Cmd {
		binary := filepath.Join(dir, profile)
		if _, err := os.Stat(binary); err != nil {
			output, err := exec.Command("go", "tool", "beanrun", "build", "--compile", "--profile", profile, "-o", binary, "bookshop.xml").CombinedOutput()
			require.NoError(t, err, "%s", output)
		}
		return exec.Command(binary, append([]string{"run"}, args...)...)
	}
}

func listen(t *testing.T) net.Listener {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	require.NoError(t, err)
	return listener
}

// serve starts cmd on a free port, and waits until it listens.
func serve(t *testing.T, cmd *exec.Cmd) *process {
	t.Helper()
	free := listen(t)
	require.NoError(t, free.Close())
	p := start(t, cmd, free.Addr().String())
	p.await("listen", func() bool {
		require.False(t, p.hasExited(), "the shop has exited:\n%s", p.log())
		return p.listens()
	})
	return p
}

func start(t *testing.T, cmd *exec.Cmd, addr string) *process {
	t.Helper()
	p := &process{t: t, cmd: cmd, addr: addr, logFile: filepath.Join(t.TempDir(), "log"), exited: make(chan struct{})}
	log, err := os.Create(p.logFile)
	require.NoError(t, err)
	cmd.Args = append(cmd.Args, "-D", "http.addr="+addr)
	cmd.Stdout, cmd.Stderr = log, log
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true} // so that a failed test can end its children too
	require.NoError(t, cmd.Start())
	require.NoError(t, log.Close())
	go func() {
		_ = cmd.Wait() // the tests look at the status
		close(p.exited)
	}()
	t.Cleanup(func() {
		if !p.hasExited() {
			_ = syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) // it may have exited meanwhile
			<-p.exited
		}
	})
	return p
}

func (p *process) await(what string, done func() bool) {
	p.t.Helper()
	for deadline := time.Now().Add(patience); !done(); time.Sleep(20 * time.Millisecond) {
		require.True(p.t, time.Now().Before(deadline), "the shop did not %s:\n%s", what, p.log())
	}
}

func (p *process) listens() bool {
	conn, err := net.Dial("tcp", p.addr)
	return err == nil && conn.Close() == nil
}

func (p *process) hasExited() bool {
	select {
	case <-p.exited:
		return true
	default:
		return false
	}
}

func (p *process) log() string {
	text, err := os.ReadFile(p.logFile)
	require.NoError(p.t, err)
	return string(text)
}

func (p *process) signal(signal os.Signal) {
	p.t.Helper()
	require.NoError(p.t, p.cmd.Process.Signal(signal))
}

func (p *process) requireExit(status int) {
	p.t.Helper()
	p.await("exit", p.hasExited)
	require.Equal(p.t, status, p.cmd.ProcessState.ExitCode(), p.log())
}

func (p *process) stop() {
	p.t.Helper()
	p.signal(syscall.SIGINT)
	p.requireExit(0)
}

// call makes a request that must end in that status, and returns the body.
func (p *process) call(method, path, body string, status int) string {
	p.t.Helper()
	request, err := http.NewRequestWithContext(p.t.Context(), method, "http://"+p.addr+path, strings.NewReader(body))
	require.NoError(p.t, err)
	request.Close = true
	response, err := http.DefaultClient.Do(request)
	require.NoError(p.t, err)
	answer, err := io.ReadAll(response.Body)
	require.NoError(p.t, err)
	require.NoError(p.t, response.Body.Close())
	require.Equal(p.t, status, response.StatusCode, "%s %s: %s", method, path, answer)
	return string(answer)
}
