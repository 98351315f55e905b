//go:build unix

package docs_test

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"net"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const (
	firstPage  = "first-service.md"
	selfModule = "github.com/beanrun/beanrun"
)

// The page is the only copy of its program. This test does what it tells its reader to.
func TestTheFirstService(t *testing.T) {
	if testing.Short() {
		t.Skip("it builds and links programs")
	}
	page, dir := read(t, firstPage), writeFirstService(t)
	beanrun := func(command string) (string, error) {
		require.Contains(t, page, "go tool beanrun "+command+"\n")
		cmd := exec.Command("go", strings.Fields("tool beanrun "+command)...)
		cmd.Dir, cmd.Env = dir, append(os.Environ(), "GOPROXY=off", "BEANRUN_CACHE="+filepath.Join(dir, ".cache"))
		output, err := cmd.CombinedOutput()
		return string(output), err
	}

	output, err := beanrun("build --embed -o hello app.xml")
	require.NoError(t, err, output)
	assert.NotContains(t, output, "warning")
	answer, log := visit(t, filepath.Join(dir, "hello"))
	assert.Contains(t, page, "```text\n"+answer+"```")
	assert.Regexp(t, `(?s)msg="bean stopped" bean=server.*report visits=1\n`, log)

	file := filepath.Join(dir, "app.xml")
	write(t, file, strings.Replace(read(t, file), `name="every"`, `name="evry"`, 1))
	output, err = beanrun("check app.xml")
	require.Error(t, err)
	finding := regexp.MustCompile(`app.xml:.*\n`).FindString(output)
	assert.True(t, strings.Contains(page, "```text\n"+finding+"```"), "the page does not show:\n%s", output)
}

// writeFirstService makes a module of the blocks that stand under a file's name. Its requirements are
// this module's, so that nothing has to be fetched.
func writeFirstService(t *testing.T) (dir string) {
	dir = t.TempDir()
	checkout, err := filepath.Abs("..")
	require.NoError(t, err)
	write(t, filepath.Join(dir, "go.sum"), read(t, "../go.sum"))
	write(t, filepath.Join(dir, "go.mod"), strings.Replace(read(t, "../go.mod"), "module "+selfModule, "module example.com/hello", 1)+
		fmt.Sprintf("require %s v0.0.0\nreplace %[1]s => %q\ntool %[1]s/cmd/beanrun\n", selfModule, checkout))
	caption := regexp.MustCompile("^`(\\S+)`:$")
	for _, b := range blocksOf(t, firstPage) {
		if name := caption.FindStringSubmatch(b.caption); name != nil {
			write(t, filepath.Join(dir, name[1]), b.text)
		}
	}
	return dir
}

func write(t *testing.T, path, text string) {
	require.NoError(t, os.MkdirAll(filepath.Dir(path), 0o700))
	require.NoError(t, os.WriteFile(path, []byte(text), 0o600))
}

// visit runs the binary in an empty folder for one request, and returns what it logs once it is ready.
func visit(t *testing.T, binary string) (answer, log string) {
	free, err := net.Listen("tcp", "127.0.0.1:0")
	require.NoError(t, err)
	require.NoError(t, free.Close())
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute) // only keeps a broken test from hanging
	defer cancel()
	cmd := exec.CommandContext(ctx, binary, "run", "--log", "text")
	cmd.Dir, cmd.Env = t.TempDir(), []string{"HTTP_ADDR=" + free.Addr().String()}
	pipe, err := cmd.StderrPipe()
	require.NoError(t, err)
	require.NoError(t, cmd.Start())
	stderr := bufio.NewReader(pipe)
	for before := ""; !strings.Contains(before, "application context: ready"); {
		line, err := stderr.ReadString('\n')
		require.NoError(t, err, before)
		before += line
	}

	response, err := http.Get("http://" + free.Addr().String() + "/hello/Ada")
	require.NoError(t, err)
	body, err := io.ReadAll(response.Body)
	require.NoError(t, err)
	require.NoError(t, response.Body.Close())

	require.NoError(t, cmd.Process.Signal(os.Interrupt))
	rest, err := io.ReadAll(stderr)
	require.NoError(t, err)
	require.NoError(t, cmd.Wait(), "%s", rest)
	return string(body), string(rest)
}
