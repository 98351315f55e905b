// Package compile writes what an analysis has found as Go: a function for each bean, and the App that
// holds the beans. The code runs on package compiled.
//
// It decides nothing about a bean file itself. Which constructor is called, what is autowired and how
// a text is parsed all stand in the [analysis.Result]; this package only spells them. What the result
// does not know, or Go cannot say, it refuses.
package compile

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/analysis"
	"github.com/beanrun/beanrun/internal/analysis/proxygen"
	"github.com/beanrun/beanrun/internal/problem/locate"
	"github.com/beanrun/beanrun/internal/rules/catalog"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

const (
	selfModule      = "github.com/beanrun/beanrun"
	compiledPackage = selfModule + "/compiled"
	// ContextPackage is the interpreter's, whose events a listener may know.
	ContextPackage = selfModule + "/context"
)

// Input is what to compile.
type Input struct {
	// Result comes from an analysis that has kept the values' placeholders, with Classes.
	Result  *analysis.Result
	Classes catalog.Stack
	Files   []string // the bean files that were named
	// Shorten spells the path of a bean file for comments and errors. It may be nil.
	Shorten func(path string) string
	// Classpath has the folders in which the program looks for settings files.
	Classpath     []string
	Profiles      []string // the active ones
	NamesProfiles bool     // the command line has, so that the environment has no say
	// Warn is told of what is compiled, but may be a surprise. It may be nil.
	Warn func(*beans.Error)
	// LinksContext says that the beans' own code imports ContextPackage.
	LinksContext bool
	// WriteProxy adds a proxy to the file. It is called once for each that is needed.
	WriteProxy func(*catalog.Proxy) proxygen.Proxy
	// Command asks for a main function in place of NewApp.
	Command bool
}

// program is one file being written.
type program struct {
	Input
	file   proxygen.File
	units  []*unit
	named  map[*analysis.Bean]*unit
	groups []fieldGroup

	// processed is set if there is a post-processor, which may put anything in the place of any bean.
	processed   bool
	annotations bool
	// handles is set if a bean is given a way into the container, and fetchers if that gets beans.
	handles, fetchers bool
	// callsBack is set once a function has left the runtime something to call later.
	callsBack bool

	appType        string // App, unless the package has one of its own
	plan, builders string // the names of the two tables
	imported       map[string]bool
	helpers        map[string]string // the name of each helper in declarations, by what it is for
	declarations   strings.Builder
	settings       settingsTable
	proxies        map[typedesc.Type]proxygen.Proxy // by the Type of their catalog.Proxy
	refusals       map[string]*beans.Error
}

// Source returns the declarations of a file, unformatted. Its error joins the mistakes that the analysis
// has found or, if there are none, a [*beans.Error] for each thing that cannot be compiled.
func Source(file proxygen.File, in Input) (string, error) {
	if mistakes, _ := in.Result.Findings.Split(); mistakes != nil {
		return "", locate.Join(mistakes)
	}
	p := &program{
		Input: in, file: file, named: map[*analysis.Bean]*unit{},
		imported: map[string]bool{}, helpers: map[string]string{}, refusals: map[string]*beans.Error{},
	}
	if err := p.reserveNames(); err != nil {
		return "", err
	}
	p.surveySettings()
	p.collectUnits()
	p.refuseUnknowns()
	p.nameUnits()
	p.declareProxies()
	var functions strings.Builder
	for _, u := range p.inBuildOrder() {
		functions.WriteString(p.functions(u))
	}
	text := p.app() + functions.String() + p.tables() + p.declarations.String()
	if len(p.refusals) > 0 {
		return "", p.refused()
	}
	p.warn()
	return text, nil
}

func (p *program) reserveNames() error {
	if p.file.Declare("NewApp") != "NewApp" {
		return errors.New("the package declares NewApp already: rename that, or compile into a package of its own")
	}
	if p.appType = p.file.Declare("App"); p.appType != "App" {
		p.appType = p.file.Declare("CompiledApp")
	}
	for _, parameter := range fixedLocals {
		p.file.Declare(parameter) // so that no import takes the name
	}
	p.plan, p.builders = p.file.Declare("plan"), p.file.Declare("builders")
	return nil
}

// qualified refers to something that a package exports.
func (p *program) qualified(path, pkg, name string) string {
	qualifier := p.file.Import(path, pkg)
	if qualifier == "" {
		p.imported[name] = true
		return name
	}
	p.imported[qualifier] = true
	return qualifier + "." + name
}

// std is qualified for a package whose name is the end of its path.
func (p *program) std(path, name string) string {
	return p.qualified(path, path[strings.LastIndexByte(path, '/')+1:], name)
}

func (p *program) compiled(name string) string { return p.std(compiledPackage, name) }
func (p *program) values(name string) string   { return p.std(compiledPackage+"/values", name) }
func (p *program) beans(name string) string    { return p.std(selfModule+"/beans", name) }
func (p *program) contextType() string         { return p.std("context", "Context") }

// place spells a position for generated code.
func (p *program) place(pos beans.Position) string {
	if p.Shorten != nil && pos.File != "" {
		pos.File = p.Shorten(pos.File)
	}
	return pos.String()
}

// helper returns the name of a generic function or an alias, and declares it on first use. The source has %[1]s for the name.
func (p *program) helper(name, source string) string {
	if p.helpers[source] == "" {
		p.helpers[source] = p.file.Declare(name)
		p.imported[p.helpers[source]] = true
		fmt.Fprintf(&p.declarations, "\n"+source+"\n", p.helpers[source])
	}
	return p.helpers[source]
}

func call(function string, args ...string) string {
	return function + "(" + strings.Join(args, ", ") + ")"
}

func mapped[T, U any](items []T, f func(T) U) []U {
	results := slices.Grow([]U(nil), len(items))
	for _, item := range items {
		results = append(results, f(item))
	}
	return results
}
