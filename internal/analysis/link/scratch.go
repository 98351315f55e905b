package link

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"strings"

	"github.com/beanrun/beanrun/internal/analysis/link/bincache"
	"github.com/beanrun/beanrun/internal/analysis/link/stamp"
)

const makeModule = `make one: "go mod init example.com/app", then "` + addTool + `"`

// home returns the workspace in which to build a program that imports package runner.
func (w *workspace) home(ctx context.Context, cache *bincache.Cache) (*workspace, error) {
	if w.hasSelf() {
		return w, nil
	}
	if !w.outside() {
		return nil, fmt.Errorf("the module %s lacks beanrun, which linking needs; add it:\n    %s", w.modules[0].Path, addTool)
	}
	tool := w.tool.withEnv("GOWORK=off")
	dir, err := scratchModule(ctx, tool, cache, ownOrigin())
	if err != nil {
		return nil, fmt.Errorf("there is no Go module here, and none could be made for the run: %w\n    %s", err, makeModule)
	}
	tool.dir = dir
	return openWorkspace(ctx, tool.withFlags("-mod=readonly"))
}

// origin says where the source of this very beanrun can be had.
type origin struct {
	dir, goMod string
	version    string
}

func ownOrigin() origin {
	var o origin
	if _, file, _, ok := runtime.Caller(0); ok && filepath.IsAbs(file) {
		dir := filepath.Join(file, "..", "..", "..", "..")
		if text, err := os.ReadFile(filepath.Join(dir, "go.mod")); err == nil && strings.Contains(string(text), "module "+selfModule) {
			o.dir, o.goMod = dir, string(text)
		}
	}
	if info, ok := debug.ReadBuildInfo(); ok && strings.HasPrefix(info.Main.Version, "v") && !strings.HasSuffix(info.Main.Version, "+dirty") {
		o.version = info.Main.Version
	}
	return o
}

// scratchModule returns the folder of a module that requires beanrun. The folder
// that beanrun was built from comes before its version, since it needs no network; after
// "go install ...@version" that folder is in the module cache.
func scratchModule(ctx context.Context, tool goTool, cache *bincache.Cache, from origin) (string, error) {
	const header = "module beanrun.scratch"
	files := map[string]string{}
	switch {
	case from.dir != "":
		// With beanrun's own requirements, the go command need not work out any, or fetch their go.mod.
		files["go.mod"] = strings.Replace(from.goMod, "module "+selfModule, header, 1) +
			fmt.Sprintf("\nrequire %s v0.0.0\n\nreplace %[1]s => %q\n", selfModule, from.dir)
		sums, _ := os.ReadFile(filepath.Join(from.dir, "go.sum")) // without it the go command fetches the sums
		files["go.sum"] = string(sums)
	case from.version != "":
		files["go.mod"] = fmt.Sprintf("%s\n\nrequire %s %s\n", header, selfModule, from.version)
	default:
		return "", errors.New("this beanrun has no version, and the folder that it was built from is gone")
	}
	name := "module-" + stamp.Key(files)
	if dir, ok := cache.Use(name); ok {
		return dir, nil
	}
	shop, err := openWorkshop(cache)
	if err != nil {
		return "", err
	}
	defer shop.close()
	for file, text := range files {
		if err := os.WriteFile(shop.path(file), []byte(text), 0o600); err != nil {
			return "", err
		}
	}
	tool.dir = shop.dir
	if _, err := tool.withFlags("-mod=mod").run(ctx, "list", "-deps", runnerPackage); err != nil {
		return "", err
	}
	return cache.Keep(name, shop.dir)
}
