package report

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/definition"
	"github.com/beanrun/beanrun/internal/problem/redact"
)

// bean renders a definition as the container has it, which is after placeholders and post-processors
// have changed it. Secret says that it stands under a secret's name.
func (c *censor) bean(name string, def *beans.Definition, secret bool) *element {
	if def.Element == "context" && def.Synthetic {
		return newElement("go:context", "id", name) // as a <bean> it would have no class
	}
	e := beanTag(name, def)
	if def.Description != "" {
		e.add(newElement("description").withText(strings.Join(strings.Fields(def.Description), " ")))
	}
	// A bean named like a secret may be the secret itself, as a string is, or just deal with some.
	named := redact.IsSecret(name)
	for _, arg := range def.Args {
		e.add(c.arg(arg, secret || named && arg.Name == "" || c.secretArg(def, arg)))
	}
	for _, p := range def.Properties {
		hide := secret || named && def.Element != "" || redact.IsSecret(p.Name)
		e.add(c.holding(newElement("property", "name", p.Name), p.Value, hide))
	}
	for _, call := range def.Calls {
		e.add(c.call("go:call", call, secret))
	}
	if run := definition.Run(def); run != nil {
		e.add(c.call("go:run", *run, secret))
	}
	for _, lookup := range def.Lookups {
		e.add(newElement("lookup-method", "name", lookup.Name, "bean", lookup.Bean))
	}
	for _, replaced := range def.Replacements {
		e.add(newElement("replaced-method", "name", replaced.Name, "replacer", replaced.Replacer))
	}
	for _, q := range def.Qualifiers {
		e.add(newElement("qualifier", "type", q.Type, "value", q.Value).add(c.pairs("attribute", q.Attributes)...))
	}
	return e.add(c.pairs("meta", def.Meta)...)
}

func beanTag(name string, def *beans.Definition) *element {
	e := newElement("bean", "id", name, "class", def.Class, "parent", def.Parent, "scope", def.Scope,
		"factory-bean", def.FactoryBean, "factory-method", def.FactoryMethod,
		"depends-on", strings.Join(def.DependsOn, ","),
		"abstract", when(def.Abstract, "true"), "lazy-init", when(def.Lazy, "true"),
		"primary", when(def.Primary, "true"), "autowire-candidate", when(def.NotAutowireCandidate, "false"),
		"autowire", definition.AutowireName(def), "dependency-check", definition.DependencyCheckName(def))
	if def.Init.Name != "" || def.Init.None {
		e.set("init-method", def.Init.Name)
	}
	if def.Destroy.Name != "" || def.Destroy.None {
		e.set("destroy-method", def.Destroy.Name)
	}
	if s := def.Service; s != nil {
		e.attrs = append(e.attrs, newElement("", "go:start-method", s.StartMethod,
			"go:run-method", s.RunMethod, "go:stop-method", s.StopMethod, "go:health-method", s.HealthMethod).attrs...)
		if s.Phase != nil {
			e.set("go:phase", strconv.Itoa(*s.Phase))
		}
	}
	return e
}

func when(condition bool, text string) string {
	if condition {
		return text
	}
	return ""
}

func (c *censor) arg(arg beans.Arg, secret bool) *element {
	e := newElement("constructor-arg", "index", when(arg.Indexed, strconv.Itoa(arg.Index)), "name", arg.Name, "type", arg.Type)
	return c.holding(e, arg.Value, secret)
}

// call takes the arguments after one such as "X-Api-Key" to be its value.
func (c *censor) call(tag string, call beans.Call, secret bool) *element {
	e := newElement(tag, "method", call.Method, "func", call.Func)
	secret = secret || redact.IsSecret(call.Method) || redact.IsSecret(call.Func)
	for i, arg := range call.Args {
		e.add(c.value(arg.Value, secret || c.secretParam(call.Func, i+1)))
		secret = secret || isSecretKey(arg.Value)
	}
	return e
}

func isSecretKey(key beans.Value) bool {
	text, ok := key.(beans.Text)
	return ok && redact.IsSecret(text.Value)
}

func (c *censor) pairs(tag string, values map[string]string) []*element {
	var all []*element
	for _, key := range slices.Sorted(maps.Keys(values)) {
		all = append(all, newElement(tag, "key", key).set("value", c.text(beans.Text{Value: values[key]}, redact.IsSecret(key))))
	}
	return all
}
