package xmlconfig

import (
	"context"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/definition"
)

func (e Element) goRun(def *beans.Definition) error {
	e.check("method")
	method, named := e.required("method")
	args, ok := e.callArgs()
	if def.Service == nil {
		def.Service = &beans.Service{}
	}
	if def.Service.RunMethod != "" || def.Service.Run != nil {
		return badDefinition("the bean has a run method already").Hint("keep one <go:run>, or else go:run-method")
	}
	if ok && named {
		def.Service.Run = &beans.Call{Method: trim(method), Args: args, Pos: e.Position()}
	}
	return nil
}

// goContext defines a bean that the application context supplies. It is no candidate for autowiring,
// or it would turn up wherever an io.Closer is wanted; a *appctx.Context is autowired without it.
func (e Element) goContext() {
	e.checkEmpty("id")
	if id, ok := e.required("id"); ok {
		e.Register(trim(id), &beans.Definition{
			Type: definition.ContextType(),
			Supplier: func(context.Context) (any, error) {
				return nil, badDefinition("a plain factory has no application context").Hint("load the file with appctx.Load")
			},
			Destroy: beans.Callback{None: true}, Synthetic: true, NotAutowireCandidate: true,
			Element: e.Name(), Pos: e.Position(),
		})
	}
}
