package link

import (
	"cmp"
	"fmt"
	"go/format"
	"go/types"
	"maps"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/beanrun/beanrun/beans"
)

const (
	beansPackage  = selfModule + "/beans"
	runnerPackage = selfModule + "/runner"
	// registerFunc is the function that a generated file declares.
	registerFunc = "RegisterTypes"
)

// goFile is one file of generated code. Text from a bean file enters it only through strconv.Quote;
// all else is identifiers and import paths that the go command has accepted.
type goFile struct {
	command    string // of beanrun, that writes it
	name       string // of its package
	importPath string // of its package, whose objects need no qualifier
	taken      map[string]bool
	neighbours []string          // the imports of the package's other files, whose names only an import may share
	imports    map[string]string // the name for each import path
	declared   map[string]string // the name that each of those packages declares
	body       strings.Builder
}

// newGoFile starts a file in a package that already declares the names in taken.
func newGoFile(name, importPath string, taken ...string) *goFile {
	f := &goFile{command: "gen", name: name, importPath: importPath, taken: map[string]bool{}, imports: map[string]string{}, declared: map[string]string{}}
	for _, word := range slices.Concat(taken, types.Universe.Names(), []string{"types", "init", "main", registerFunc}) {
		f.taken[word] = true
	}
	f.qualifier(beansPackage, "beans")
	return f
}

func (f *goFile) printf(format string, args ...any) { fmt.Fprintf(&f.body, format, args...) }

// qualifier imports a package, under a name that is free, and returns "name.".
func (f *goFile) qualifier(importPath, name string) string {
	if importPath == f.importPath {
		return ""
	}
	if f.imports[importPath] == "" || f.imports[importPath] == "_" {
		free := name
		for n := 2; f.taken[free]; n++ {
			free = name + strconv.Itoa(n)
		}
		f.imports[importPath], f.declared[importPath], f.taken[free] = free, name, true
	}
	return f.imports[importPath] + "."
}

func (f *goFile) refer(object types.Object) string {
	return f.qualifier(object.Pkg().Path(), object.Pkg().Name()) + object.Name()
}

func (f *goFile) spell(t types.Type) string {
	return types.TypeString(t, func(pkg *types.Package) string { return strings.TrimSuffix(f.qualifier(pkg.Path(), pkg.Name()), ".") })
}

// instance refers to a function with its type arguments, if it has any.
func (f *goFile) instance(object types.Object, args []types.Type) string {
	return f.refer(object) + bracketed(args, f.spell)
}

func (f *goFile) constructor(c plannedFunc) string {
	if c.inferFrom == nil {
		return f.instance(c.fn, c.args)
	}
	return fmt.Sprintf("func() %s { return %s }()", f.spell(c.inferFrom), f.refer(c.fn))
}

func (f *goFile) beans(name string) string { return f.qualifier(beansPackage, "beans") + name }

// register declares the function that registers the packages, and then calls that of each bridge.
func (f *goFile) register(packages []*plannedPackage, comments []txComment, bridges []string) {
	f.printf("// %s registers what the bean files name.\nfunc %[1]s(types *%s) {", registerFunc, f.beans("TypeRegistry"))
	for _, pkg := range packages {
		if len(pkg.classes)+len(pkg.members) == 0 {
			if f.imports[pkg.path] == "" && pkg.path != f.importPath && len(pkg.proxies) == 0 {
				f.imports[pkg.path] = "_"
			}
			continue
		}
		f.printf("\n// %s\n", cmp.Or(pkg.path, "Predeclared types"))
		for _, class := range sortedValues(pkg.classes) {
			f.class(class)
		}
		for _, member := range sortedValues(pkg.members) {
			f.member(member)
		}
	}
	f.registerComments(comments)
	proxies := f.registerProxies(packages)
	for _, bridge := range bridges {
		f.printf("\n%s%s(types)\n", f.qualifier(bridge, linkFolder), registerFunc)
	}
	f.printf("}\n%s", proxies)
}

func (f *goFile) class(class *plannedClass) {
	args := []string{"types"}
	if class.exact {
		args = append(args, f.beans("ExactName()"))
	}
	if class.apart {
		args = append(args, f.beans("Alias()"))
	}
	for _, name := range class.names {
		args = append(args, call(f.beans("Named"), strconv.Quote(name)))
	}
	for _, c := range class.constructors {
		option := f.beans("Constructor")
		if c.fallback {
			option = f.beans("FallbackConstructor")
		}
		args = append(args, call(option, append([]string{f.constructor(c.plannedFunc)}, quoted(paramNames(c.signature))...)...))
	}
	if len(class.madeBy) > 0 {
		args = append(args, call(f.beans("MadeBy"), quoted(class.madeBy)...))
	}
	if class.component != nil {
		args = append(args, call(f.beans("Component"), f.beans("ComponentOptions")+componentFields(*class.component)))
	}
	separator := ", "
	if len(args) > 2 || len(args) == 2 && !class.exact {
		separator = ",\n"
	}
	f.printf("%s[%s](%s)\n", f.beans("Register"), f.spell(class.typ), strings.Join(args, separator))
}

func componentFields(o beans.ComponentOptions) string {
	var fields []string
	for _, field := range [][2]string{{"Name", o.Name}, {"Scope", o.Scope}, {"Profile", o.Profile}} {
		if field[1] != "" {
			fields = append(fields, field[0]+": "+strconv.Quote(field[1]))
		}
	}
	if o.Lazy {
		fields = append(fields, "Lazy: true")
	}
	if o.Primary {
		fields = append(fields, "Primary: true")
	}
	return "{" + strings.Join(fields, ", ") + "}"
}

func (f *goFile) member(m plannedMember) {
	function, values := "RegisterConst", []string{f.instance(m.object, m.args)}
	switch object := m.object.(type) {
	case *types.Func:
		function, values = "RegisterFunc", append(values, quoted(paramNames(m.typ.(*types.Signature)))...)
	case *types.Var:
		function, values[0] = "RegisterVar", "&"+values[0]
	case *types.Const:
		// An untyped integer is spelt with the type that holds it on this system.
		if !types.Identical(m.typ, types.Default(object.Type())) {
			function += "[" + m.typ.String() + "]"
		}
	}
	f.printf("%s\n", call(f.beans(function), append([]string{"types", strconv.Quote(m.owner + "." + m.name)}, values...)...))
}

// source returns the finished file, with the standard library's imports in a group of their own.
func (f *goFile) source() ([]byte, error) {
	var standard, others strings.Builder
	for _, importPath := range slices.Sorted(maps.Keys(f.imports)) {
		group, name := &others, f.imports[importPath]
		if !hasDomain(importPath) {
			group = &standard
		}
		if name == f.declared[importPath] && name == path.Base(importPath) {
			name = ""
		}
		fmt.Fprintf(group, "%s %q\n", name, importPath)
	}
	return format.Source(fmt.Appendf(nil, "// Code generated by beanrun %s. DO NOT EDIT.\n\npackage %s\n\nimport (\n%s\n%s)\n\n%s", f.command, f.name, &standard, &others, &f.body))
}

func call(function string, args ...string) string {
	return function + "(" + strings.Join(args, ", ") + ")"
}

func quoted(texts []string) []string {
	literals := make([]string, len(texts))
	for i, text := range texts {
		literals[i] = strconv.Quote(text)
	}
	return literals
}
