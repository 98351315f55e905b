package link

import (
	"path/filepath"
	"strings"
)

// linkFolder is where generated packages seem to be. It exists only in the go command's overlay.
const linkFolder = "beanrun_link"

// program is the source of a binary: a main package, and a bridge for each tree of internal
// packages that main may not import. A bridge lies inside its tree, and registers from there.
type program struct {
	ws    *workspace
	main  string           // its import path
	units map[string]*unit // by import path
}

// unit is one generated package.
type unit struct {
	path, dir string
	packages  []*plannedPackage
	comments  []txComment
	bridges   []string
}

func newProgram(ws *workspace, p *plan) *program {
	home := ws.modules[0]
	main := &unit{path: home.Path + "/" + linkFolder + "/beanrun", dir: filepath.Join(home.Dir, linkFolder, "beanrun"), comments: p.comments}
	prog := &program{ws: ws, main: main.path, units: map[string]*unit{main.path: main}}
	for _, pkg := range sortedValues(p.packages) {
		u := prog.importerOf(pkg.path)
		u.packages = append(u.packages, pkg)
	}
	return prog
}

// importerOf returns a unit that may import the package. A new bridge needs an importer in turn,
// and has one "internal" less in its path.
func (prog *program) importerOf(path string) *unit {
	owner, own := prog.ws.owner(path)
	if !own || mayImport(prog.main, path) {
		return prog.units[prog.main]
	}
	root, _ := internalRoot(path)
	if !within(root, owner.Path) {
		return prog.units[prog.main] // the module's own path is internal: the go command will say so
	}
	bridge := root + "/" + linkFolder
	if prog.units[bridge] == nil {
		prog.units[bridge] = &unit{path: bridge, dir: filepath.Join(owner.Dir, strings.TrimPrefix(bridge, owner.Path))}
		importer := prog.importerOf(bridge)
		importer.bridges = append(importer.bridges, bridge)
	}
	return prog.units[bridge]
}

// files generates the program's source, by the paths at which the files seem to be.
func (prog *program) files(target Target) (map[string][]byte, error) {
	files := map[string][]byte{}
	for _, u := range prog.units {
		f := newGoFile(linkFolder, u.path)
		if u.path == prog.main {
			f.name = "main"
			f.printf("func main() {\ntypes := %s()\n%s(types)\n%s\n}\n\n", f.beans("NewTypeRegistry"), registerFunc, target.mainCall(f))
		}
		f.register(u.packages, u.comments, u.bridges)
		text, err := f.source()
		if err != nil {
			return nil, err
		}
		files[filepath.Join(u.dir, "register.go")] = text
	}
	return files, nil
}
