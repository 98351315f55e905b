// Package runner gives a binary that has its types linked in the commands run and dump, as beanrun
// has them. "beanrun run" and "beanrun build" generate such a binary; to make one yourself, write
// the registration with "beanrun gen" or by hand, and call [Main].
package runner

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/cli/handoff"
	"github.com/beanrun/beanrun/internal/cli/serve"
)

// Main carries out the process's command line and exits; it does not return.
//
//	run [FILE...]    boot; wait for a signal if a lifecycle bean is running; shut down
//	dump [FILE...]   boot, print the beans, shut down
//
// Both take --profile, -D, --classpath, --parallel, --start-timeout, --stop-timeout, --log and --trace,
// and dump takes --json. SIGINT, SIGTERM or SIGHUP shuts the application down in order, and a second
// signal ends the process at once. The exit status is 0 for success, 1 for a failure and 2 for wrong usage.
//
// The defaults are the bean files to read if the command line names none, and "--classpath=DIR" for
// each root to use if it gives none.
func Main(types *beans.TypeRegistry, defaults ...string) { MainFS(types, nil, defaults...) }

// MainFS is [Main] for a binary that carries its bean and settings files, as in an embed.FS. The files
// are looked up as if they lay in the working directory, and what is not among them is read from disk.
// The disk comes first for a "file:" location, and if the command line names a bean file or a
// classpath. A "configtree:" folder is always on disk.
func MainFS(types *beans.TypeRegistry, files fs.FS, defaults ...string) {
	p := process{
		types: types, files: files, defaults: defaults,
		stdout: os.Stdout, Process: serve.Process{Name: filepath.Base(os.Args[0]), Stderr: handoff.Messages()}, handoff: handoff.Receive(),
	}
	os.Exit(p.main(os.Args[1:]))
}

// process is a linked binary and its surroundings.
type process struct {
	serve.Process
	types    *beans.TypeRegistry
	files    fs.FS // those that the binary carries, or nil
	defaults []string
	stdout   io.Writer
	handoff  handoff.Handoff
}

func (p process) main(args []string) int {
	call, err := p.parse(args)
	switch {
	case errors.Is(err, errHelp):
		err = p.usage(p.stdout)
	case err == nil:
		p.Logger = serve.NewLogger(p.Stderr, call.Log)
		ctx, release := p.WatchSignals()
		defer release()
		err = p.explain(p.carryOut(ctx, call))
	}
	return p.Finish(err)
}
