package runner

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/beanrun/beanrun/internal/cli/cliflags"
)

var errHelp = errors.New("help is wanted")

// invocation is a parsed command line.
type invocation struct {
	cliflags.Common
	cliflags.Boot
	command string
	files   []string
	json    bool
	page    string // of report, which serves "beanrun report" and is left out of the help
	help    bool

	namesFiles, namesRoots bool // the command line does, so the defaults are not used
}

// flags leaves out --include, since it is too late to link.
func (call *invocation) flags() []*cliflags.Flag {
	flags := slices.DeleteFunc(call.Common.Flags(), func(f *cliflags.Flag) bool { return f.Name == "include" })
	help := cliflags.Switch("help", "print this text", &call.help)
	help.Short = "h"
	return append(append(flags, call.Boot.Flags()...), cliflags.JSON(&call.json), help)
}

func (p process) parse(args []string) (*invocation, error) {
	call := new(invocation)
	operands, err := cliflags.Parse(append(call.flags(), cliflags.Output("PAGE", "", &call.page)), args)
	switch {
	case err != nil:
		return nil, err
	case call.help || len(operands) > 0 && operands[0] == "help":
		return nil, errHelp
	case len(operands) == 0:
		return nil, errors.Join(p.usage(p.Stderr), cliflags.Usagef("name a command: run or dump"))
	}
	call.command, call.files = operands[0], operands[1:]
	call.namesFiles, call.namesRoots = len(call.files) > 0, len(call.Classpath) > 0
	call.assume(p.defaults)
	switch {
	case !slices.Contains([]string{"run", "dump", "report"}, call.command):
		return nil, cliflags.Unknown("command", call.command, []string{"run", "dump"})
	case call.json && call.command != "dump":
		return nil, cliflags.Usagef("only dump takes --json")
	case (call.page != "") != (call.command == "report"):
		return nil, cliflags.Usagef("report needs -o PAGE, and no other command takes it")
	case len(call.files) == 0:
		return nil, cliflags.Usagef("name at least one bean file")
	case p.files != nil && !call.namesRoots:
		return call, nil // the default roots are in the binary
	}
	return call, call.CheckClasspath()
}

func (call *invocation) assume(defaults []string) {
	var files, roots []string
	for _, arg := range defaults {
		if dir, ok := strings.CutPrefix(arg, "--classpath="); ok {
			roots = append(roots, dir)
		} else {
			files = append(files, arg)
		}
	}
	if len(call.files) == 0 {
		call.files = files
	}
	if len(call.Classpath) == 0 {
		call.Classpath = roots
	}
}

func (p process) usage(w io.Writer) error {
	var assumed invocation
	assumed.assume(p.defaults)
	files, example := "FILE...", " applicationContext.xml"
	if len(assumed.files) > 0 {
		files, example = "[FILE...]", ""
	}
	fmt.Fprintf(w, `Usage:
  %[1]s run %[2]s    boot; wait for a signal if a lifecycle bean is running; shut down
  %[1]s dump %[2]s   boot, print the beans, shut down

Examples:
  %[1]s run --profile prod -D server.port=8081%[3]s
  %[1]s dump --json%[3]s

`, p.Name, files, example)
	if len(p.defaults) > 0 {
		fmt.Fprintf(w, "Unless it is told otherwise, it assumes: %q\n\n", p.defaults)
	}
	if p.files != nil {
		fmt.Fprint(w, "It carries its files. Those on disk come first if FILE or --classpath is given.\n\n")
	}
	fmt.Fprintln(w, "Flags:")
	return cliflags.Describe(w, new(invocation).flags())
}
