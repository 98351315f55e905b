package cliflags

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/beanrun/beanrun/internal/problem/redact"
	"github.com/beanrun/beanrun/internal/problem/suggest"
)

// Parse sets the flags that args give and returns the other arguments. It takes the forms that the
// beanrun command takes: --name value, --name=value, -D value, -Dvalue, in any place before "--".
func Parse(flags []*Flag, args []string) (operands []string, err error) {
	for len(args) > 0 {
		arg := args[0]
		args = args[1:]
		if arg == "--" {
			return append(operands, args...), nil
		}
		if len(arg) < 2 || arg[0] != '-' {
			operands = append(operands, arg)
			continue
		}
		name, value, attached := splitFlag(arg)
		at := slices.IndexFunc(flags, func(f *Flag) bool { return name == "--"+f.Name || name == "-"+f.Short })
		switch {
		case at < 0:
			return nil, unknownFlag(name, flags)
		case attached:
		case flags[at].Operand == "":
			value = "true"
		case len(args) == 0:
			return nil, Usagef("%s needs a value", name)
		default:
			value, args = args[0], args[1:]
		}
		if err := flags[at].Set(value); err != nil {
			return nil, Usagef("invalid argument %s for %s: %v", redact.Quote(value), name, err)
		}
	}
	return operands, nil
}

func splitFlag(arg string) (name, value string, attached bool) {
	if strings.HasPrefix(arg, "--") {
		return strings.Cut(arg, "=")
	}
	return arg[:2], strings.TrimPrefix(arg[2:], "="), len(arg) > 2
}

func unknownFlag(name string, flags []*Flag) error {
	var known []string
	for _, f := range flags {
		known = append(known, "--"+f.Name)
	}
	return Unknown("flag", name, known)
}

// Unknown is the usage error for a misspelt command or flag.
func Unknown(what, name string, known []string) error {
	if hint := suggest.Hint(name, known); hint != "" {
		return Usagef("unknown %s %q: %s", what, name, hint)
	}
	return Usagef("unknown %s %q", what, name)
}

// Describe lists the flags for a help text.
func Describe(w io.Writer, flags []*Flag) error {
	table := tabwriter.NewWriter(w, 0, 0, 3, ' ', 0)
	for _, f := range flags {
		short := "    "
		if f.Short != "" {
			short = "-" + f.Short + ", "
		}
		fmt.Fprintf(table, "  %s--%s %s\t%s\n", short, f.Name, f.Operand, f.Usage)
	}
	return table.Flush()
}
