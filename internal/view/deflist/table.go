package deflist

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/definition"
	"github.com/beanrun/beanrun/internal/problem/redact"
)

// Table writes a row for each bean, and under it one for each argument, property and call.
func Table(w io.Writer, registry Registry) error {
	buffered := bufio.NewWriter(w)
	table := tabwriter.NewWriter(buffered, 0, 0, 2, ' ', 0)
	row := func(name, position, text string) {
		fmt.Fprintf(table, "%s\t%s\t%s\n", redact.Plain(name), redact.Plain(position), redact.Plain(text))
	}
	row("NAME", "POSITION", "DEFINITION")
	for _, e := range entries(registry) {
		row(e.name, e.def.Pos.String(), strings.Join(traits(e.def, e.aliases), " "))
		for _, m := range members(e.def) {
			row("  "+m.name, "", m.text)
		}
	}
	if err := table.Flush(); err != nil {
		return err
	}
	return buffered.Flush()
}

// traits returns the class, and then the settings that are not the defaults.
func traits(def *beans.Definition, aliases []string) []string {
	all := []string{def.Class}
	if def.Element != "" {
		all = []string{"<" + def.Element + ">"}
	}
	setting := func(name, value string) {
		if value != "" {
			all = append(all, name+"="+value)
		}
	}
	setting("parent", def.Parent)
	setting("factory-bean", def.FactoryBean)
	setting("factory-method", def.FactoryMethod)
	setting("aliases", strings.Join(aliases, ","))
	setting("scope", def.Scope)
	setting("autowire", definition.AutowireName(def))
	setting("dependency-check", definition.DependencyCheckName(def))
	setting("depends-on", strings.Join(def.DependsOn, ","))
	setting("init-method", def.Init.Name)
	setting("destroy-method", def.Destroy.Name)
	if s := def.Service; s != nil {
		setting("start-method", s.StartMethod)
		setting("run-method", s.RunMethod)
		setting("stop-method", s.StopMethod)
		setting("health-method", s.HealthMethod)
		if s.Phase != nil {
			setting("phase", strconv.Itoa(*s.Phase))
		}
	}
	all = append(all, word(def.Abstract, "abstract"), word(def.Lazy, "lazy"), word(def.Primary, "primary"),
		word(def.NotAutowireCandidate, "autowire-candidate=false"))
	return slices.DeleteFunc(all, func(trait string) bool { return trait == "" })
}

func word(holds bool, text string) string {
	if holds {
		return text
	}
	return ""
}

type member struct {
	name, text string
}

func members(def *beans.Definition) []member {
	var all []member
	for _, arg := range def.Args {
		name := "arg"
		if arg.Indexed {
			name += " " + strconv.Itoa(arg.Index)
		}
		all = append(all, member{strings.TrimSpace(name + " " + arg.Name), typed(describe(arg.Value), arg.Type)})
	}
	for _, p := range def.Properties {
		all = append(all, member{p.Name, describe(p.Value)})
	}
	for _, c := range def.Calls {
		all = append(all, member{"call " + cmp.Or(c.Func, c.Method), describeArgs(c.Args)})
	}
	if run := definition.Run(def); run != nil {
		all = append(all, member{"run " + run.Method, describeArgs(run.Args)})
	}
	for _, m := range def.Lookups {
		all = append(all, member{m.Name, strings.TrimSpace("lookup " + m.Bean)})
	}
	for _, m := range def.Replacements {
		all = append(all, member{m.Name, "replaced by " + m.Replacer})
	}
	return all
}

func describeArgs(args []beans.Arg) string {
	values := make([]beans.Value, len(args))
	for i, arg := range args {
		values[i] = arg.Value
	}
	return "(" + describeAll(values) + ")"
}

func describe(value beans.Value) string {
	switch v := value.(type) {
	case beans.Text:
		return typed(strconv.Quote(v.Value), v.Type)
	case beans.Ref:
		return word(v.Parent, "parent ") + "ref " + v.Name
	case beans.IDRef:
		return "idref " + v.Name
	case beans.Null:
		return "null"
	case beans.BoundMethod:
		return "method " + v.Bean + "." + v.Method
	case beans.List:
		kind := word(v.Kind == beans.KindSet, "set ") + word(v.Kind == beans.KindArray, "array ")
		return word(v.Merge, "merge ") + kind + "[" + describeAll(v.Items) + "]"
	case beans.Map:
		parts := make([]string, len(v.Entries))
		for i, entry := range v.Entries {
			parts[i] = describe(entry.Key) + ": " + describe(entry.Value)
		}
		return word(v.Merge, "merge ") + "{" + strings.Join(parts, ", ") + "}"
	case beans.Inner:
		var parts []string
		for _, m := range members(v.Definition) {
			parts = append(parts, m.name+": "+m.text)
		}
		return strings.Join(traits(v.Definition, nil), " ") + "(" + strings.Join(parts, ", ") + ")"
	}
	return fmt.Sprintf("%T", value) // no file can say it
}

func describeAll(values []beans.Value) string {
	parts := make([]string, len(values))
	for i, value := range values {
		parts[i] = describe(value)
	}
	return strings.Join(parts, ", ")
}

func typed(text, typeName string) string { return text + word(typeName != "", " as "+typeName) }
