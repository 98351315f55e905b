// Package cliflags holds what the beanrun command and a linked binary share: the flags, the exit
// statuses and the way in which errors are printed. It does not use cobra, because a module that
// has beanrun only as a library must be able to build package runner.
package cliflags

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/beanrun/beanrun/beans"
)

// Flag describes one flag. A pointer to it is a pflag.Value.
type Flag struct {
	Name, Short string
	Operand     string // what the help calls its value; empty for a switch
	Usage       string
	set         func(string) error
}

// Set records one use of the flag.
func (f *Flag) Set(value string) error { return f.set(value) }

// String returns nothing, so that help shows no default.
func (f *Flag) String() string { return "" }

// Type names the flag's value in help.
func (f *Flag) Type() string {
	if f.Operand == "" {
		return "bool"
	}
	return f.Operand
}

// Common holds the flags of every command that reads bean files.
type Common struct {
	Profiles   []string
	Properties map[string]string
	Classpath  []string // folders
	Include    []string // package patterns
	Trace      bool
}

// Flags returns the flags that fill c.
func (c *Common) Flags() []*Flag {
	return []*Flag{
		{"profile", "", "NAME", "activate a profile; repeat it, or separate names with commas", commaList(&c.Profiles)},
		{"define", "D", "key=value", "set a property, above environment variables and files", c.define},
		{"classpath", "", "DIR", "add a classpath root (default: the first file's folder, then the working directory)", c.addRoots},
		{"include", "", "PACKAGES", "also link these packages, such as ./plugins/...", commaList(&c.Include)},
		Switch("trace", "print each step to standard error", &c.Trace),
	}
}

// Environment returns the profiles and properties that the flags give.
func (c *Common) Environment() beans.Environment {
	return beans.Environment{Profiles: c.Profiles, Properties: c.Properties}
}

// Args spells the flags again for a linked binary, which has no use for Include.
func (c *Common) Args() []string {
	var args []string
	for _, profile := range c.Profiles {
		args = append(args, "--profile="+profile)
	}
	for _, key := range slices.Sorted(maps.Keys(c.Properties)) {
		args = append(args, "--define="+key+"="+c.Properties[key])
	}
	for _, dir := range c.Classpath {
		args = append(args, "--classpath="+dir)
	}
	if c.Trace {
		args = append(args, "--trace")
	}
	return args
}

// CheckClasspath refuses a classpath root that is no folder.
func (c *Common) CheckClasspath() error {
	for _, dir := range c.Classpath {
		if info, err := os.Stat(dir); err != nil || !info.IsDir() {
			return fmt.Errorf("--classpath %q: no such folder", dir)
		}
	}
	return nil
}

func (c *Common) define(pair string) error {
	key, value, ok := strings.Cut(pair, "=")
	if !ok || key == "" {
		return errors.New("want key=value")
	}
	if c.Properties == nil {
		c.Properties = map[string]string{}
	}
	c.Properties[key] = value
	return nil
}

// addRoots takes one folder, or several in the form of PATH.
func (c *Common) addRoots(list string) error {
	dirs := []string{list}
	if _, err := os.Stat(list); err != nil {
		dirs = strings.Split(list, string(os.PathListSeparator))
	}
	if slices.Contains(dirs, "") {
		return errors.New("want a folder")
	}
	c.Classpath = append(c.Classpath, dirs...)
	return nil
}

// JSON returns the --json flag of dump.
func JSON(on *bool) *Flag { return Switch("json", "print JSON instead of a table", on) }

// Output returns a -o flag.
func Output(operand, usage string, path *string) *Flag {
	return &Flag{"output", "o", operand, usage, func(text string) error {
		if text == "" {
			return errors.New("want a path")
		}
		*path = text
		return nil
	}}
}

// Switch returns a flag that needs no value.
func Switch(name, usage string, on *bool) *Flag {
	return &Flag{Name: name, Usage: usage, set: func(text string) (err error) {
		if *on, err = strconv.ParseBool(text); err != nil {
			return errors.New("want true or false")
		}
		return nil
	}}
}

func commaList(list *[]string) func(string) error {
	return func(text string) error {
		for item := range strings.SplitSeq(text, ",") {
			if item = strings.TrimSpace(item); item == "" {
				return errors.New("a name is empty")
			}
			*list = append(*list, item)
		}
		return nil
	}
}
