package xmlconfig

import (
	"slices"
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/problem/redact"
	"github.com/beanrun/beanrun/internal/problem/suggest"
)

var (
	goElements   = []string{"call", "context", "func", "import", "method", "run"}
	goAttributes = []string{"start-method", "run-method", "stop-method", "health-method", "phase"}
)

// goHandler is the namespace urn:beanrun:go, which wires ordinary Go packages.
type goHandler struct{ BaseHandler }

func (h goHandler) ReadDefinition(e Element) error {
	switch e.among(goElements...) {
	case "":
		return nil
	case "context":
		e.goContext()
		return nil
	case "import":
		return e.goImport()
	case "func":
		if def, name := e.constant("name"); def != nil {
			return e.registerHelper(def, name)
		}
		e.registerStandIn()
		return nil
	}
	return h.BaseHandler.ReadDefinition(e)
}

func (h goHandler) ReadValue(e Element) (beans.Value, error) {
	switch e.among(goElements...) {
	case "":
		return e.innerHelper(nil), nil
	case "func":
		def, _ := e.constant("name")
		return e.innerHelper(def), nil
	case "method":
		e.checkEmpty("bean", "name")
		bean, hasBean := e.required("bean")
		name, hasName := e.required("name")
		if !hasBean || !hasName {
			return e.innerHelper(nil), nil
		}
		return beans.BoundMethod{Bean: bean, Method: name, Pos: e.Position()}, nil
	}
	return h.BaseHandler.ReadValue(e)
}

func (h goHandler) DecorateByElement(def *beans.Definition, e Element) error {
	switch e.among(goElements...) {
	case "":
		return nil
	case "call":
		e.goCall(def)
		return nil
	case "run":
		return e.goRun(def)
	}
	return h.BaseHandler.DecorateByElement(def, e)
}

func (goHandler) DecorateByAttribute(def *beans.Definition, _ Element, attribute Attribute) error {
	name, value := attribute.Name, trim(attribute.Value)
	if !slices.Contains(goAttributes, name) {
		return badDefinition("unknown attribute %q of the go namespace", name).
			Hint(suggest.Hint(name, goAttributes), "it has "+strings.Join(goAttributes, ", "))
	}
	if value == "" {
		return badDefinition("the attribute %q is empty", name)
	}
	if def.Service == nil {
		def.Service = &beans.Service{}
	}
	switch name {
	case "start-method":
		def.Service.StartMethod = value
	case "run-method":
		def.Service.RunMethod = value
	case "stop-method":
		def.Service.StopMethod = value
	case "health-method":
		def.Service.HealthMethod = value
	case "phase":
		phase, err := wholeNumber(name, value)
		if err != nil {
			return err
		}
		def.Service.Phase = &phase
	}
	return nil
}

func (e Element) goImport() error {
	e.checkEmpty("package")
	path, ok := e.required("package")
	if path = trim(path); !ok || e.block.inactive {
		return nil
	}
	if strings.ContainsAny(path, " \t\n\r\"'`\\*") || strings.ContainsAny(path[:1], "-./") || strings.Contains(path, "...") {
		return badDefinition("%s is not the import path of a Go package", redact.Quote(path))
	}
	if imported := (Package{Path: path, Pos: e.Position()}); !slices.Contains(e.block.packages, imported) {
		e.block.packages = append(e.block.packages, imported)
	}
	return nil
}

func (e Element) goCall(def *beans.Definition) {
	e.check("method", "func")
	named := false
	switch {
	case e.has("method") && e.has("func"):
		e.Report(badDefinition(`<%s> takes either "method" or "func", not both`, e.node.FullName()))
	case e.has("func"):
		_, named = e.required("func")
	default:
		_, named = e.required("method")
	}
	if args, ok := e.callArgs(); ok && named {
		def.Calls = append(def.Calls, beans.Call{Method: trim(e.attr("method")), Func: trim(e.attr("func")), Args: args, Pos: e.Position()})
	}
}

// callArgs reads the values inside a <go:call> or a <go:run>, and reports whether all could be read.
func (e Element) callArgs() (args []beans.Arg, ok bool) {
	ok = true
	for child := range e.children {
		kind := e.item(child, itemElements)
		if kind == "description" {
			continue
		}
		var value beans.Value
		if kind != "" {
			value = child.value("")
		}
		ok = ok && value != nil
		args = append(args, beans.Arg{Value: value, Pos: child.Position()})
	}
	return args, ok
}
