package link

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
)

// flag returns the last value that GOFLAGS gives a flag, which is "true" for one that stands alone.
func (e goEnv) flag(name string) (value string) {
	for _, word := range regexp.MustCompile(`"[^"]*"|'[^']*'|\S+`).FindAllString(e.GOFLAGS, -1) {
		if len(word) > 1 && (word[0] == '"' || word[0] == '\'') {
			word = word[1 : len(word)-1]
		}
		if given, operand, has := strings.Cut(strings.TrimLeft(word, "-"), "="); given == name && has {
			value = operand
		} else if given == name {
			value = "true"
		}
	}
	return value
}

// hasHiddenInputs reports whether GOFLAGS brings files into the build that no stamp covers.
func (e goEnv) hasHiddenInputs() bool {
	return e.flag("modfile")+e.flag("overlay")+e.flag("pgo")+e.flag("toolexec") != ""
}

// refuseCoverage stands in for the go command's own complaint of a missing file: its cover tool
// reads past an overlay, in which the generated program is.
func (e goEnv) refuseCoverage() error {
	for _, name := range []string{"cover", "covermode", "coverpkg"} {
		if on, err := strconv.ParseBool(e.flag(name)); on || err != nil && e.flag(name) != "" {
			return fmt.Errorf(`GOFLAGS has -%s, and the go command cannot measure the coverage of a generated program
    take it out, or write the registration with "beanrun gen" and build your own main with "go build -cover"`, name)
		}
	}
	return nil
}

// overlayFile is what the go command's -overlay names.
type overlayFile struct {
	// Replace leads from a file's path to that of its content, which is empty for a file to leave out.
	Replace map[string]string
}

// readOverlay returns the replacements of the user's own -overlay, with absolute paths.
func (e goEnv) readOverlay(dir string) (map[string]string, error) {
	name := e.flag("overlay")
	if name == "" {
		return nil, nil
	}
	dir, err := filepath.Abs(dir)
	if err != nil {
		return nil, err
	}
	var file overlayFile
	text, err := os.ReadFile(startingAt(dir, name))
	if err == nil {
		err = json.Unmarshal(text, &file)
	}
	if err != nil {
		return nil, fmt.Errorf("-overlay=%s in GOFLAGS: %w", name, err)
	}
	replace := map[string]string{}
	for path, content := range file.Replace {
		if content != "" {
			content = startingAt(dir, content)
		}
		replace[startingAt(dir, path)] = content
	}
	return replace, nil
}

// startingAt returns what a path means in a folder.
func startingAt(dir, path string) string {
	if filepath.IsAbs(path) {
		return filepath.Clean(path)
	}
	return filepath.Join(dir, path)
}
