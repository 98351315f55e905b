package link

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"runtime"
	"slices"
	"strings"
	"time"
)

// goTool runs the go command.
type goTool struct {
	dir   string   // empty for the working directory
	env   []string // beyond the process's own
	flags []string // for list and build
	// overlay holds the files that it sees in place of those on disk, as in an overlayFile.
	overlay map[string]string
	trace   func(format string, args ...any)
}

// newGoTool returns the go command as the user has set it up. What is to run here is built for this
// machine, whatever GOOS and GOARCH say.
func (l Linker) newGoTool(native bool) goTool {
	tool := goTool{dir: l.Dir, env: []string{"GO111MODULE=on", "GOPACKAGESDRIVER=off"}, flags: []string{"-buildvcs=false"}, trace: l.trace}
	if native {
		tool.env = append(tool.env, "GOOS="+runtime.GOOS, "GOARCH="+runtime.GOARCH)
	}
	return tool
}

func (g goTool) withFlags(flags ...string) goTool {
	g.flags = slices.Concat(g.flags, flags)
	return g
}

func (g goTool) withEnv(env ...string) goTool {
	g.env = slices.Concat(g.env, env)
	return g
}

func (g goTool) run(ctx context.Context, args ...string) ([]byte, error) {
	if args[0] == "list" || args[0] == "build" {
		args = slices.Concat(args[:1], g.flags, args[1:])
	}
	g.trace("go %s", strings.Join(args, " "))
	var stderr bytes.Buffer
	cmd := exec.CommandContext(ctx, "go", args...)
	cmd.Dir, cmd.Stderr = g.dir, &stderr
	cmd.Env = append(cmd.Environ(), g.env...)
	cmd.Cancel = func() error { return cmd.Process.Signal(os.Interrupt) }
	cmd.WaitDelay = time.Second
	stdout, err := cmd.Output()
	switch said := strings.TrimSpace(stderr.String()); {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case errors.Is(err, exec.ErrNotFound):
		return nil, errors.New(`linking needs the go command, which is not on the PATH
    install Go, or run a binary that "beanrun build" has made elsewhere`)
	case err != nil && said != "":
		return nil, fmt.Errorf("go %s failed:\n    %s", args[0], strings.ReplaceAll(said, "\n", "\n    "))
	case err != nil && !errors.Is(err, exec.ErrWaitDelay):
		return nil, fmt.Errorf("go %s failed: %w", args[0], err)
	}
	return stdout, nil
}

// goJSON runs a go command that prints a series of JSON objects.
func goJSON[T any](ctx context.Context, g goTool, args ...string) ([]T, error) {
	stdout, err := g.run(ctx, args...)
	if err != nil {
		return nil, err
	}
	var all []T
	for decoder := json.NewDecoder(bytes.NewReader(stdout)); ; {
		var one T
		if err := decoder.Decode(&one); errors.Is(err, io.EOF) {
			return all, nil
		} else if err != nil {
			return nil, fmt.Errorf("reading the output of go %s: %w", args[0], err)
		}
		all = append(all, one)
	}
}

// goObject runs a go command that prints one JSON object.
func goObject[T any](ctx context.Context, g goTool, args ...string) (object T, err error) {
	all, err := goJSON[T](ctx, g, args...)
	if err != nil {
		return object, err
	}
	if len(all) != 1 {
		return object, fmt.Errorf("go %s printed %d objects, not one", args[0], len(all))
	}
	return all[0], nil
}
