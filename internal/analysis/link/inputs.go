package link

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/beanrun/beanrun/internal/analysis/link/stamp"
)

// setting is all that decides a build, but for the content of the user's files.
type setting struct {
	Self      string        // the beginning of this executable, which holds its build ID
	Go        []stamp.Stamp // the go command and the file of "go env -w"
	Env       []string
	Compilers []string          // the C compilers on the PATH: without one, cgo is off by default
	Shimmed   map[string]string // what the go command says of itself, if it is a version manager's shim
	Mod       string            // the go.mod that the go command will find
	Work      string            // and the go.work
	Relative  string            // the working directory, if a pattern depends on it
}

// setting runs the go command only if that is a shim, which may choose another Go at any time.
func (l Linker) setting(ctx context.Context, include []string) (s setting, err error) {
	dir, _ := filepath.Abs(l.Dir) // if this fails, so will the go command
	s = setting{Self: selfID(), Mod: above(dir, "go.mod"), Work: above(dir, "go.work")}
	if len(include) > 0 {
		s.Relative = dir
	}
	goCommand, _ := exec.LookPath("go")
	goCommand, _ = filepath.EvalSymlinks(goCommand)
	config, _ := os.UserConfigDir()
	s.Go = take(stamp.File, goCommand, cmp.Or(os.Getenv("GOENV"), filepath.Join(config, "go", "env")))
	names := strings.Fields(`GOFLAGS GOWORK GOROOT GOPATH GOMODCACHE GOTOOLCHAIN GOEXPERIMENT GOFIPS140 GO_EXTLINK_ENABLED
		GO386 GOAMD64 GOARM GOARM64 GOMIPS GOMIPS64 GOPPC64 GORISCV64 CC CXX FC AR PKG_CONFIG PKG_CONFIG_PATH
		CGO_ENABLED CGO_CFLAGS CGO_CPPFLAGS CGO_CXXFLAGS CGO_FFLAGS CGO_LDFLAGS`)
	for _, name := range names {
		s.Env = append(s.Env, os.Getenv(name))
	}
	for _, name := range []string{"gcc", "clang"} {
		path, _ := exec.LookPath(name)
		s.Compilers = append(s.Compilers, path)
	}
	if isShim(goCommand) {
		s.Shimmed, err = goObject[map[string]string](ctx, l.newGoTool(true), append([]string{"env", "-json", "GOVERSION"}, names...)...)
	}
	return s, err
}

// isShim reports whether a go command lies outside the folder bin of a Go installation.
func isShim(goCommand string) bool {
	_, err := os.Stat(filepath.Join(goCommand, "..", "..", "pkg", "tool"))
	return err != nil
}

func selfID() string {
	head := make([]byte, 32<<10)
	path, _ := os.Executable()
	file, err := os.Open(path)
	if err != nil {
		return ""
	}
	defer file.Close() //nolint:errcheck // only read
	n, _ := io.ReadFull(file, head)
	size, _ := file.Seek(0, io.SeekEnd)
	return stamp.Key(string(head[:n]), size)
}

// above returns the nearest file of that name in dir or over it, or "".
func above(dir, name string) string {
	for ; ; dir = filepath.Dir(dir) {
		if info, err := os.Stat(filepath.Join(dir, name)); err == nil && !info.IsDir() {
			return filepath.Join(dir, name)
		}
		if dir == filepath.Dir(dir) {
			return ""
		}
	}
}

func take(kind stamp.Kind, paths ...string) []stamp.Stamp {
	stamps := make([]stamp.Stamp, len(paths))
	for i, path := range paths {
		stamps[i] = stamp.Stamp{Kind: kind, Path: path}.Take()
	}
	return stamps
}

// versionStamps cover what picks the toolchain and the versions of modules.
func (w *workspace) versionStamps() []stamp.Stamp {
	paths := []string{filepath.Join(w.env.GOROOT, "VERSION"), filepath.Join(w.env.GOROOT, "go.env"), w.vendorList()}
	if w.env.GOWORK != "" {
		paths = append(paths, w.env.GOWORK)
	}
	for _, m := range w.modules {
		paths = append(paths, m.GoMod, filepath.Join(m.Dir, "go.sum"))
	}
	return take(stamp.File, paths...)
}

// nameStamps cover what a name can come to mean: a new package or type may match it better, or at all.
func (w *workspace) nameStamps() []stamp.Stamp {
	return take(stamp.Module, w.editable...)
}

// dependency is a package that a program is built from.
type dependency struct {
	ImportPath, Dir string
	Standard        bool
	EmbedPatterns   []string
	Module          *struct{ Dir, GoMod string }
	Error           *struct{ Err string }
}

// sourceStamps cover the packages of a program that can change: not those of the standard library
// or the module cache, which versionStamps pin.
func (w *workspace) sourceStamps(ctx context.Context, tool goTool, main string) ([]stamp.Stamp, error) {
	deps, err := goJSON[dependency](ctx, tool, "list", "-e", "-deps", "-json=ImportPath,Dir,Standard,EmbedPatterns,Module,Error", main)
	if err != nil {
		return nil, err
	}
	var stamps []stamp.Stamp
	var goMods []string
	for _, dep := range deps {
		switch {
		case dep.Error != nil && dep.Dir == "":
			// The user's packages have been loaded, so it is one of beanrun's own that is missing.
			return nil, fmt.Errorf("the module has only a part of beanrun: %s\n    add the rest, and run \"go mod vendor\" if you vendor:\n    %s",
				strings.TrimSuffix(faultLines(dep.Error.Err + "\n-")[0], "; to add:"), addTool)
		case dep.Standard, dep.Module == nil, strings.HasPrefix(dep.Dir, w.env.GOMODCACHE+string(filepath.Separator)):
			continue
		case dep.Module.Dir == "":
			stamps = append(stamps, take(stamp.Vendor, dep.Dir)...)
		default:
			stamps, goMods = append(stamps, take(stamp.Package, dep.Dir)...), append(goMods, dep.Module.GoMod)
		}
		for _, pattern := range dep.EmbedPatterns {
			stamps = append(stamps, stamp.Stamp{Kind: stamp.Embed, Path: dep.Dir, Pattern: pattern}.Take())
		}
	}
	slices.Sort(goMods)
	return append(stamps, take(stamp.File, slices.Compact(goMods)...)...), nil
}
