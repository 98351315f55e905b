package command_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/internal/cli/command"
)

const selfModule = "github.com/beanrun/beanrun"

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){
		"beanrun": func() { os.Exit(command.Main(os.Args[1:], os.Stdout, os.Stderr)) },
	})
}

// TestScripts runs testdata/script. Beside testscript's own commands, a script has:
//
//	module PATH           write a go.mod and a go.sum that take beanrun from this checkout
//	status N PROGRAM...   run a program and expect that exit status
//	await FILE            wait until a background process has made the file
//	signal FILE INT|TERM  signal the process whose ID is in the file
func TestScripts(t *testing.T) {
	checkout, err := filepath.Abs(filepath.Join("..", "..", ".."))
	require.NoError(t, err)
	caches, err := exec.Command("go", "env", "GOCACHE", "GOMODCACHE").Output()
	require.NoError(t, err)
	buildCache, moduleCache, _ := strings.Cut(strings.TrimSpace(string(caches)), "\n")
	testscript.Run(t, testscript.Params{
		Dir:           filepath.Join("testdata", "script"),
		UpdateScripts: os.Getenv("UPDATE_SCRIPTS") != "",
		Setup: func(env *testscript.Env) error {
			env.Vars = append(env.Vars, "GOCACHE="+buildCache, "GOMODCACHE="+moduleCache, "GOPROXY=off", "GOSUMDB=off",
				"BEANRUN_CACHE="+filepath.Join(env.WorkDir, ".cache"))
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"module": func(ts *testscript.TestScript, _ bool, args []string) { writeModule(ts, checkout, args[0]) },
			"status": expectStatus,
			"await":  awaitFile,
			"signal": sendSignal,
		},
	})
}

func writeModule(ts *testscript.TestScript, checkout, path string) {
	goMod := strings.Replace(ts.ReadFile(filepath.Join(checkout, "go.mod")), "module "+selfModule, "module "+path, 1)
	goMod += fmt.Sprintf("\nrequire %s v0.0.0\n\nreplace %[1]s => %q\n", selfModule, checkout)
	ts.Check(os.WriteFile(ts.MkAbs("go.mod"), []byte(goMod), 0o600))
	ts.Check(os.WriteFile(ts.MkAbs("go.sum"), []byte(ts.ReadFile(filepath.Join(checkout, "go.sum"))), 0o600))
}

func expectStatus(ts *testscript.TestScript, _ bool, args []string) {
	got := "exit status 0"
	if err := ts.Exec(args[1], args[2:]...); err != nil {
		got = err.Error()
	}
	if got != "exit status "+args[0] {
		ts.Fatalf("want exit status %s, got %s", args[0], got)
	}
}

func awaitFile(ts *testscript.TestScript, _ bool, args []string) {
	const patience = 5 * time.Minute // a first link on a busy machine
	for start := time.Now(); time.Since(start) < patience; time.Sleep(10 * time.Millisecond) {
		if info, err := os.Stat(ts.MkAbs(args[0])); err == nil && info.Size() > 0 {
			return
		}
	}
	ts.Fatalf("%s never came", args[0])
}

func sendSignal(ts *testscript.TestScript, _ bool, args []string) {
	id, err := strconv.Atoi(strings.TrimSpace(ts.ReadFile(args[0])))
	ts.Check(err)
	process, err := os.FindProcess(id)
	ts.Check(err)
	ts.Check(process.Signal(map[string]os.Signal{"INT": os.Interrupt, "TERM": syscall.SIGTERM}[args[1]]))
}
