package link

import (
	"cmp"
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"
)

// The module of beanrun itself, and the line that adds its command to another.
const (
	selfModule = "github.com/beanrun/beanrun"
	addTool    = "go get -tool " + selfModule + "/cmd/beanrun"
)

// workspace is where the go command finds itself: in a module, in a go.work, or outside both.
type workspace struct {
	tool     goTool
	env      goEnv
	modules  []module // the user's own, the current one first
	required []string // the paths of the modules that they require
	editable []string // the folders of the user's modules, and of those that a folder replaces
	cache    *Cache   // may be nil
	// unfinished is a package that may have type errors, since it uses what is yet to be generated.
	unfinished string
}

type goEnv struct{ GOROOT, GOMOD, GOWORK, GOMODCACHE, GOFLAGS, GOARCH, GOEXE string }

type module struct{ Path, Dir, GoMod string }

func openWorkspace(ctx context.Context, tool goTool) (*workspace, error) {
	env, err := goObject[goEnv](ctx, tool, "env", "-json", "GOROOT", "GOMOD", "GOWORK", "GOMODCACHE", "GOFLAGS", "GOARCH", "GOEXE")
	if err != nil {
		return nil, err
	}
	if tool.overlay, err = env.readOverlay(tool.dir); err != nil {
		return nil, err
	}
	if env.flag("mod") == "mod" {
		tool = tool.withFlags("-mod=readonly") // or a name in a bean file could be fetched into go.mod
	}
	if env.GOWORK == "off" {
		env.GOWORK = ""
	}
	w := &workspace{tool: tool, env: env}
	if env.GOMOD == os.DevNull && env.GOWORK == "" {
		return w, nil
	}
	if w.modules, err = goJSON[module](ctx, tool, "list", "-m", "-json=Path,Dir,GoMod"); err != nil {
		return nil, err
	}
	if current := slices.IndexFunc(w.modules, func(m module) bool { return m.GoMod == env.GOMOD }); current > 0 {
		w.modules[0], w.modules[current] = w.modules[current], w.modules[0]
	}
	for _, m := range w.modules {
		w.editable = append(w.editable, m.Dir)
		if err := w.readRequirements(ctx, "mod", cmp.Or(env.flag("modfile"), m.GoMod), m.Dir); err != nil {
			return nil, err
		}
	}
	if env.GOWORK != "" {
		err = w.readRequirements(ctx, "work", env.GOWORK, filepath.Dir(env.GOWORK))
	}
	return w, err
}

// readRequirements reads a go.mod or a go.work, whose relative paths start at dir.
func (w *workspace) readRequirements(ctx context.Context, kind, path, dir string) error {
	file, err := goObject[struct {
		Require []module
		Replace []struct {
			New struct{ Path, Version string }
		}
	}](ctx, w.tool, kind, "edit", "-json", path)
	for _, required := range file.Require {
		w.required = append(w.required, required.Path)
	}
	for _, replace := range file.Replace {
		if replace.New.Version == "" {
			w.editable = append(w.editable, startingAt(dir, replace.New.Path))
		}
	}
	return err
}

func (w *workspace) outside() bool { return len(w.modules) == 0 }

// vendorList returns the path of the list that "go mod vendor" or "go work vendor" writes.
func (w *workspace) vendorList() string {
	return filepath.Join(filepath.Dir(cmp.Or(w.env.GOWORK, w.env.GOMOD)), "vendor", "modules.txt")
}

func (w *workspace) isVendored() bool {
	_, err := os.Stat(w.vendorList())
	return err == nil && !w.outside()
}

func (w *workspace) hasSelf() bool {
	return slices.Contains(w.required, selfModule) || slices.ContainsFunc(w.modules, func(m module) bool { return m.Path == selfModule })
}

// owner returns the user's module that has the package at an import path, or would have it.
func (w *workspace) owner(path string) (owner module, ok bool) {
	for _, m := range w.modules {
		if within(path, m.Path) && len(m.Path) > len(owner.Path) {
			owner, ok = m, true
		}
	}
	nested := slices.ContainsFunc(w.required, func(other string) bool { return within(path, other) && len(other) > len(owner.Path) })
	return owner, ok && !nested
}

// provides reports whether the standard library or a module in go.mod could have the package. No
// other name is shown to the go command, which so has no cause to look for anything on the network,
// and none to take a name for a flag, a file or a pattern.
func (w *workspace) provides(path string) bool {
	if !isImportPath(path) {
		return false
	}
	if _, own := w.owner(path); own || slices.ContainsFunc(w.required, func(m string) bool { return within(path, m) }) {
		return true
	}
	first, _, _ := strings.Cut(path, "/")
	if slices.Contains([]string{"builtin", "cmd", "unsafe", "vendor"}, first) {
		return false
	}
	info, err := os.Stat(filepath.Join(w.env.GOROOT, "src", path))
	return err == nil && info.IsDir()
}

func isImportPath(path string) bool {
	for element := range strings.SplitSeq(path, "/") {
		if element == "" || element[0] == '.' || element[0] == '-' || strings.Contains(element, "...") {
			return false
		}
	}
	return !strings.ContainsFunc(path, func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("/.-_~+", r)
	})
}

func hasDomain(path string) bool {
	first, _, _ := strings.Cut(path, "/")
	return strings.Contains(first, ".")
}

// within reports whether path is root or lies below it.
func within(path, root string) bool { return path == root || strings.HasPrefix(path, root+"/") }

// internalRoot returns the tree from which an internal package may be imported.
func internalRoot(path string) (root string, internal bool) {
	at := strings.LastIndex("/"+path+"/", "/internal/")
	if at < 0 {
		return "", false
	}
	return strings.TrimSuffix(path[:at], "/"), true
}

// mayImport applies the go command's rule for internal packages.
func mayImport(importer, path string) bool {
	root, internal := internalRoot(path)
	return !internal || root != "" && within(importer, root)
}
