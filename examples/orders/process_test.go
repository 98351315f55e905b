//go:build unix

package orders_test

import (
	"context"
	"io"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials/insecure"
)

// patience only keeps a broken test from hanging.
const patience = time.Minute

// process is a running binary.
type process struct {
	t       *testing.T
	cmd     *exec.Cmd
	logFile string
	exited  chan struct{}

	// Both are set by serve.
	grpc     *grpc.ClientConn
	httpAddr string
}

// mount lays a token out as Kubernetes does, behind two links, and returns the folder.
func mount(t *testing.T, token string) string {
	t.Helper()
	dir := t.TempDir()
	require.NoError(t, os.Mkdir(filepath.Join(dir, "..v1"), 0o700))
	require.NoError(t, os.WriteFile(filepath.Join(dir, "..v1", "api.token"), []byte(token+"\n"), 0o600))
	require.NoError(t, os.Symlink("..v1", filepath.Join(dir, "..data")))
	require.NoError(t, os.Symlink("..data/api.token", filepath.Join(dir, "api.token")))
	return dir
}

// start runs a binary's command line in an empty folder, on free ports and with no Go toolchain. Each
// setting is a --flag or an environment variable.
func start(t *testing.T, binary []string, settings ...string) *process {
	t.Helper()
	ctx, kill := context.WithTimeout(t.Context(), patience)
	p := &process{t: t, cmd: exec.CommandContext(ctx, binary[0], binary[1:]...), logFile: filepath.Join(t.TempDir(), "log"), exited: make(chan struct{})}
	log, err := os.Create(p.logFile)
	require.NoError(t, err)
	p.cmd.Dir, p.cmd.Stdout, p.cmd.Stderr = t.TempDir(), log, log
	p.cmd.Env = []string{"PATH=", "GRPC_ADDR=127.0.0.1:0", "HTTP_ADDR=127.0.0.1:0"}
	for _, setting := range settings {
		if strings.HasPrefix(setting, "--") {
			p.cmd.Args = append(p.cmd.Args, setting)
		} else {
			p.cmd.Env = append(p.cmd.Env, setting)
		}
	}
	require.NoError(t, p.cmd.Start())
	require.NoError(t, log.Close())
	go func() {
		_ = p.cmd.Wait() // the tests look at the status
		close(p.exited)
	}()
	t.Cleanup(func() { kill(); <-p.exited })
	return p
}

// serve is start, and waits until the ports are open.
func serve(t *testing.T, binary []string, settings ...string) *process {
	t.Helper()
	p, listening := start(t, binary, settings...), regexp.MustCompile(`listening grpc=(\S+) http=(\S+)\n`)
	p.await(func() bool { return listening.MatchString(p.log()) })
	addrs := listening.FindStringSubmatch(p.log())
	conn, err := grpc.NewClient(addrs[1], grpc.WithTransportCredentials(insecure.NewCredentials()))
	require.NoError(t, err)
	t.Cleanup(func() { assert.NoError(t, conn.Close()) })
	p.grpc, p.httpAddr = conn, addrs[2]
	return p
}

func (p *process) await(done func() bool) {
	p.t.Helper()
	for !done() {
		select {
		case <-p.exited:
			require.FailNow(p.t, "the service has ended", p.log())
		case <-time.After(20 * time.Millisecond):
		}
	}
}

func (p *process) log() string {
	text, err := os.ReadFile(p.logFile)
	require.NoError(p.t, err)
	return string(text)
}

func (p *process) requireExit(status int) {
	p.t.Helper()
	<-p.exited
	require.Equal(p.t, status, p.cmd.ProcessState.ExitCode(), p.log())
}

func (p *process) stop() {
	p.t.Helper()
	require.NoError(p.t, p.cmd.Process.Signal(syscall.SIGTERM))
	p.requireExit(0)
}

// get makes a request that must end in that status, and returns the body.
func (p *process) get(path string, status int) string {
	p.t.Helper()
	response, err := http.Get("http://" + p.httpAddr + path)
	require.NoError(p.t, err)
	body, err := io.ReadAll(response.Body)
	require.NoError(p.t, err)
	require.NoError(p.t, response.Body.Close())
	require.Equal(p.t, status, response.StatusCode, "%s: %s", path, body)
	return string(body)
}
