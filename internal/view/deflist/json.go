package deflist

import (
	"io"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/definition"
	"github.com/beanrun/beanrun/internal/view/jsonout"
)

type bean struct {
	Name                 string            `json:"name,omitempty"`
	Aliases              []string          `json:"aliases,omitempty"`
	Element              string            `json:"element,omitempty"`
	Class                string            `json:"class,omitempty"`
	Parent               string            `json:"parent,omitempty"`
	Scope                string            `json:"scope,omitempty"`
	Abstract             bool              `json:"abstract,omitempty"`
	LazyInit             bool              `json:"lazyInit,omitempty"`
	Autowire             string            `json:"autowire,omitempty"`
	NotAutowireCandidate bool              `json:"notAutowireCandidate,omitempty"`
	Primary              bool              `json:"primary,omitempty"`
	DependsOn            []string          `json:"dependsOn,omitempty"`
	DependencyCheck      string            `json:"dependencyCheck,omitempty"`
	InitMethod           string            `json:"initMethod,omitempty"`
	DestroyMethod        string            `json:"destroyMethod,omitempty"`
	FactoryBean          string            `json:"factoryBean,omitempty"`
	FactoryMethod        string            `json:"factoryMethod,omitempty"`
	Service              *service          `json:"service,omitempty"`
	Args                 []argument        `json:"args,omitempty"`
	Properties           []argument        `json:"properties,omitempty"`
	Calls                []call            `json:"calls,omitempty"`
	LookupMethods        []method          `json:"lookupMethods,omitempty"`
	ReplacedMethods      []method          `json:"replacedMethods,omitempty"`
	Qualifiers           []qualifier       `json:"qualifiers,omitempty"`
	Meta                 map[string]string `json:"meta,omitempty"`
	Description          string            `json:"description,omitempty"`
	Position             string            `json:"position,omitempty"`
}

type service struct {
	StartMethod  string     `json:"startMethod,omitempty"`
	RunMethod    string     `json:"runMethod,omitempty"`
	RunArgs      []argument `json:"runArgs,omitempty"`
	StopMethod   string     `json:"stopMethod,omitempty"`
	HealthMethod string     `json:"healthMethod,omitempty"`
	Phase        *int       `json:"phase,omitempty"`
}

type argument struct {
	Index *int   `json:"index,omitempty"`
	Name  string `json:"name,omitempty"`
	Type  string `json:"type,omitempty"`
	Value value  `json:"value"`
}

type call struct {
	Method string     `json:"method,omitempty"`
	Func   string     `json:"func,omitempty"`
	Args   []argument `json:"args,omitempty"`
}

type method struct {
	Name string `json:"name"`
	Bean string `json:"bean,omitempty"`
}

type qualifier struct {
	Type       string            `json:"type,omitempty"`
	Value      string            `json:"value,omitempty"`
	Attributes map[string]string `json:"attributes,omitempty"`
}

// JSON writes {"beans": [...]}, in definition order.
func JSON(w io.Writer, registry Registry) error {
	var document struct {
		Beans []*bean `json:"beans"`
	}
	document.Beans = []*bean{}
	for _, e := range entries(registry) {
		b := newBean(e.name, e.def)
		b.Aliases = e.aliases
		document.Beans = append(document.Beans, b)
	}
	return jsonout.Write(w, document)
}

func newBean(name string, def *beans.Definition) *bean {
	b := &bean{
		Name: name, Element: def.Element, Class: def.Class, Parent: def.Parent, Scope: def.Scope,
		Abstract: def.Abstract, LazyInit: def.Lazy, Autowire: definition.AutowireName(def),
		NotAutowireCandidate: def.NotAutowireCandidate, Primary: def.Primary,
		DependsOn: def.DependsOn, DependencyCheck: definition.DependencyCheckName(def),
		InitMethod: def.Init.Name, DestroyMethod: def.Destroy.Name,
		FactoryBean: def.FactoryBean, FactoryMethod: def.FactoryMethod,
		Service: newService(def.Service), Args: newArguments(def.Args),
		Meta: def.Meta, Description: def.Description, Position: def.Pos.String(),
	}
	for _, p := range def.Properties {
		b.Properties = append(b.Properties, argument{Name: p.Name, Value: newValue(p.Value)})
	}
	for _, c := range def.Calls {
		b.Calls = append(b.Calls, call{Method: c.Method, Func: c.Func, Args: newArguments(c.Args)})
	}
	for _, m := range def.Lookups {
		b.LookupMethods = append(b.LookupMethods, method{Name: m.Name, Bean: m.Bean})
	}
	for _, m := range def.Replacements {
		b.ReplacedMethods = append(b.ReplacedMethods, method{Name: m.Name, Bean: m.Replacer})
	}
	for _, q := range def.Qualifiers {
		b.Qualifiers = append(b.Qualifiers, qualifier(q))
	}
	return b
}

func newService(s *beans.Service) *service {
	if s == nil {
		return nil
	}
	listed := &service{StartMethod: s.StartMethod, RunMethod: s.RunMethod, StopMethod: s.StopMethod, HealthMethod: s.HealthMethod, Phase: s.Phase}
	if s.Run != nil {
		listed.RunMethod, listed.RunArgs = s.Run.Method, newArguments(s.Run.Args)
	}
	return listed
}

func newArguments(args []beans.Arg) []argument {
	var all []argument
	for _, arg := range args {
		a := argument{Name: arg.Name, Type: arg.Type, Value: newValue(arg.Value)}
		if arg.Indexed {
			a.Index = &arg.Index
		}
		all = append(all, a)
	}
	return all
}
