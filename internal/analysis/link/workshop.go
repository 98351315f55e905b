package link

import (
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"path/filepath"

	"github.com/beanrun/beanrun/internal/analysis/link/bincache"
)

// workshop is a temporary folder in the cache.
type workshop struct{ dir string }

func openWorkshop(cache *bincache.Cache) (workshop, error) {
	dir, err := cache.Workshop()
	return workshop{dir}, err
}

func (s workshop) path(name string) string { return filepath.Join(s.dir, name) }

func (s workshop) close() { _ = os.RemoveAll(s.dir) } // the cache trims what is left

// overlay returns a go command that sees files, by their paths, though they are not on disk. It does not
// see one whose text is nil.
func (s workshop) overlay(tool goTool, files map[string][]byte) (goTool, error) {
	replace := map[string]string{}
	maps.Copy(replace, tool.overlay) // the go command heeds only the last -overlay
	for path, text := range files {
		if text == nil {
			replace[path] = ""
			continue
		}
		replace[path] = s.path(fmt.Sprintf("%d.go", len(replace)))
		if err := os.WriteFile(replace[path], text, 0o600); err != nil {
			return tool, err
		}
	}
	index, err := json.Marshal(overlayFile{replace})
	if err != nil {
		return tool, err
	}
	tool.overlay = replace
	return tool.withFlags("-overlay=" + s.path("overlay.json")), os.WriteFile(s.path("overlay.json"), index, 0o600)
}
