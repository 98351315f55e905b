// Package analysis predicts what a container will do with bean definitions, without running any of
// the user's code.
//
// It goes through the steps that a factory takes to create a bean, with descriptions of values in
// place of the values, and by the factory's own rules: those of packages match, convert and
// autowire. What it cannot know is an unknown value, which fits everywhere. Whatever has been
// reported is unknown from then on, so that one mistake gives one finding.
package analysis

import (
	"context"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/base/slab"
	"github.com/beanrun/beanrun/internal/builtin"
	"github.com/beanrun/beanrun/internal/builtin/annotation"
	"github.com/beanrun/beanrun/internal/problem/locate"
	"github.com/beanrun/beanrun/internal/rules/catalog"
	"github.com/beanrun/beanrun/internal/rules/convert"
	"github.com/beanrun/beanrun/internal/rules/match"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
	"github.com/beanrun/beanrun/internal/rules/wording"
	"github.com/beanrun/beanrun/internal/source/placeholder"
	"github.com/beanrun/beanrun/internal/source/profile"
	"github.com/beanrun/beanrun/internal/source/settings"
	"github.com/beanrun/beanrun/xmlconfig"
)

// Input is what has been read.
type Input struct {
	// Sandbox holds the definitions. An analysis changes them as a refresh would, so an Input serves once.
	*builtin.Sandbox
	// Classes has the user's catalog first. It is nil for a check without types.
	Classes catalog.Stack
	// Errors and Warnings are the reader's.
	Errors, Warnings []*beans.Error
	// Profiles is what the reader has seen of profiles. It may be nil.
	Profiles *profile.Usage

	Files    []string            // the bean files
	Packages []xmlconfig.Package // of <go:import>

	NoCycles bool // singletons may not hold each other
	// Brief lets the result lack conversions and callbacks, and so an Order. Its findings are the same.
	Brief bool
	// Configured, if set, is called when the definitions have stopped changing. Other goroutines may then
	// read them through a copy of the registry, which itself writes as it merges.
	Configured func(Input)
}

// analyzer is the state of one run.
type analyzer struct {
	Input
	ctx   context.Context
	rules convert.Rules

	beans     []*bean // those of the factory's definitions, in order
	byName    map[string]*bean
	inner     map[*beans.Definition]*bean
	innerList []*bean
	written   map[beans.Position]*bean // the places in each definition that has children

	makers      map[makerKey]*maker
	shapes      map[typedesc.Type]*match.Shape
	paths       map[pathKey][]match.Member
	labels      map[string]label
	sound       map[callbackUse]bool // those that have no finding for each bean
	tagged      map[typedesc.Type]bool
	roles       map[typedesc.Type]Role
	conversions map[[2]typedesc.Type]*convert.Conversion
	index       typeIndex

	values slab.Of[Value]
	needs  slab.Of[Need]
	steps  slab.Of[Step]

	annotations bool
	// unresolved is set if a ${...} that is still there may yet get a value, or has been reported.
	unresolved bool
	// misconfigured is set if a configurer could not be applied.
	misconfigured bool
	scopes        []string
	doubts        doubts
	weaving       weaving
	reporter
}

// Run analyses every definition. Once ctx has ended, it leaves the remaining beans out.
func Run(ctx context.Context, in Input) *Result {
	c := &analyzer{
		Input: in, ctx: settings.EnsureLog(ctx), rules: convert.Rules{Classes: in.Classes, Unmarshaler: standardUnmarshaler},
		inner: map[*beans.Definition]*bean{}, written: map[beans.Position]*bean{},
		makers: map[makerKey]*maker{}, shapes: map[typedesc.Type]*match.Shape{}, tagged: map[typedesc.Type]bool{},
		roles: map[typedesc.Type]Role{}, conversions: map[[2]typedesc.Type]*convert.Conversion{},
		paths: map[pathKey][]match.Member{}, labels: map[string]label{}, sound: map[callbackUse]bool{}, reporter: newReporter(),
	}
	settings.LogOf(c.ctx).Warn = func(warning *beans.Error) { c.add(true, warning) }
	c.add(false, in.Errors...)
	c.add(true, in.Warnings...)
	if c.typed() && !c.hasParent() && c.Errors == nil { // else a profile's mention may be out of sight
		c.add(true, builtin.UnusedProfiles(c.Profiles, c.Sandbox, c.Classes)...)
	}
	c.scanComponents()
	if c.configure(); in.Configured != nil {
		in.Configured(in)
	}
	c.collectBeans()
	c.findDoubts()
	c.readAdvice()
	for _, b := range c.beans {
		if !b.raw.Abstract && ctx.Err() == nil {
			c.visit(b)
		}
	}
	c.checkAdvice()
	result := c.result()
	c.checkLoops(result)
	c.checkRequestScope()
	c.checkTransactions()
	c.warnOfPlaceholders()
	c.hideNames()
	result.Findings = c.findings.tidy()
	return result
}

// hideNames masks the names that came from a secret's key in any finding: an alias or a parent may
// have brought one to another bean.
func (c *analyzer) hideNames() {
	if names := placeholder.AllSecretNames(c.Sandbox); names != nil {
		for _, f := range c.findings {
			new(wording.Secrets).Scrub(f.Problem, names...)
		}
	}
}

func (c *analyzer) hasParent() bool { return c.Outer != nil }

func (c *analyzer) typed() bool { return c.Classes != nil }

// scanComponents does the work of each <context:component-scan>.
func (c *analyzer) scanComponents() {
	for _, name := range c.DefinitionNames() {
		def := c.Definition(name)
		c.annotations = c.annotations || def.Class == annotation.ProcessorClass
		if def.Class != annotation.ScannerClass {
			continue
		}
		if !c.typed() {
			c.doubts.adds = "the component scan may define it"
			continue
		}
		scan, err := annotation.ScanOf(def, c.ResolvePlaceholders)
		if err == nil {
			var components []annotation.Component
			components, err = scan.Components(c.Classes, c.Environment().ActiveProfiles(), def.Pos)
			c.add(false, locate.Split(annotation.Define(c.Sandbox, components))...)
		}
		if err != nil {
			c.add(false, locate.Split(err)...)
			c.doubts.unread = "the component scan that failed may define it"
		}
	}
}

// configure replaces placeholders and applies overrides.
func (c *analyzer) configure() {
	failed := false
	complete := c.Configure(c.ctx, func(failure *beans.Error) {
		// The sandbox knows none of the user's classes. They are looked up when the configurer is visited.
		if !failure.Is(beans.ErrNoSuchClass) {
			failed = true
			c.add(c.KeepValues && failure.Is(beans.ErrNoSuchResource), failure) // it may be there when the application starts
		}
	})
	c.misconfigured = !complete
	c.unresolved = !complete || failed || !c.typed()
}

// warnOfPlaceholders leaves out a warning whose placeholder has led to an error.
func (c *analyzer) warnOfPlaceholders() {
	taken := map[beans.Position]bool{}
	for _, f := range c.findings {
		taken[f.Problem.Pos] = true
	}
	for _, warning := range builtin.Unconfigured(c.Sandbox) {
		if !taken[warning.Pos] {
			c.add(true, warning)
		}
	}
}

func (c *analyzer) shapeOf(t typedesc.Type) *match.Shape {
	shape := c.shapes[t]
	if shape == nil {
		shape = match.ShapeOf(t)
		c.shapes[t] = shape
	}
	return shape
}
