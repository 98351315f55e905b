package compile

import (
	"strconv"
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/analysis"
	"github.com/beanrun/beanrun/internal/definition"
	"github.com/beanrun/beanrun/internal/rules/wording"
)

// isDynamic reports whether the runtime initialises the bean: it has post-processors to go through, or
// callbacks that its type does not show.
func (f *function) isDynamic() bool { return f.processed || f.u.isOpen() }

func (f *function) initialize() {
	u := f.u
	if u.RunCall != nil {
		f.beginPart(definition.ByCall, len(u.Calls))
		f.at(u.RunCall.Pos, wording.Part("run", u.RunCall.Func.Name))
		f.hint = "arg"
		f.runArgs = mapped(u.RunCall.Args, f.value)
		f.fetchPart()
	}
	if len(u.Aware) > 0 && !u.isOpen() {
		f.line("%s.SetBeanName(%q)", f.self, u.name) // the others are refused
	}
	if u.PostConstruct != nil && !f.isDynamic() {
		f.callNow(*u.PostConstruct)
	}
	for _, init := range u.Init {
		if f.isDynamic() {
			f.on("Init", &init)
		} else {
			f.callNow(init)
		}
	}
}

func (f *function) callNow(c analysis.Callback) {
	f.at(f.u.Written.Pos, c.Name)
	f.perform(f.apply(f.self+"."+c.Name, c.Signature, nil, false), c.Signature)
}

// manage hands the runtime the methods that it calls later.
func (f *function) manage() {
	u := f.u
	if u.isSingleton() {
		f.on("Ready", u.Ready)
		f.on("Start", u.Start)
		if u.Run != nil && u.Run.TakesContext() {
			f.on("RunWithContext", u.Run)
		} else {
			f.on("Run", u.Run)
		}
		f.on("Stop", u.Stop)
		f.on("Health", u.Health)
		if spec := u.Definition.Service; spec != nil && spec.Phase != nil {
			f.line("b.Phase(%d)", *spec.Phase)
		}
	}
	if u.scope == beans.ScopePrototype {
		return
	}
	if !f.isDynamic() {
		f.on("Destroy", u.PreDestroy)
	}
	for _, destroy := range u.Destroy {
		// An open bean that closes may turn out to have DestroyBean too, which takes the place of that.
		if named := u.Definition.Destroy.Name; !u.isOpen() || named != "" && named != beans.InferredDestroy {
			f.on("Destroy", &destroy)
		}
	}
}

// on has a callback, which may be nil, called at a stage.
func (f *function) on(stage string, c *analysis.Callback) {
	if c == nil {
		return
	}
	f.callsBack = true
	var args []operand
	packed := false
	if run := f.u.RunCall; run != nil && c == f.u.Run {
		args, packed = f.runArgs, run.Packed
	}
	f.at(c.Pos, c.Name)
	code := f.apply(f.self+"."+c.Name, c.Signature, args, packed)
	body := f.stageBody(stage, code, c.Signature)
	ctx, label := "ctx "+f.contextType(), f.compiled(stage)+", "+strconv.Quote(c.Name)
	if !f.processed || stage == "Destroy" {
		if !c.TakesContext() {
			ctx = f.contextType()
		}
		f.line("b.On(%s, func(%s) error {%s})", label, ctx, block(body))
		return
	}
	// It is called on what the post-processors have made of the bean.
	if !f.canSpellSignature(c.Signature) {
		f.refuse("a post-processor may replace the bean, and the types of this method cannot be named outside their package", "export them")
	}
	f.line("%s(b, %s, func(%s, %s %s) error {\n%s\n})", f.compiled("Bind"), label, ctx, f.self, f.interfaceOf(*c.Method), body)
}

// block keeps a single statement on the line of its braces.
func block(body string) string {
	if strings.Contains(body, "\n") {
		return "\n" + body + "\n"
	}
	return " " + body + " "
}
