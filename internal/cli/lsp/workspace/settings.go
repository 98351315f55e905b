package workspace

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/beanrun/beanrun/internal/problem/suggest"
)

// Settings are what the flags are to "beanrun check".
type Settings struct {
	// Roots has, for each application, the bean files that it loads together.
	Roots      Roots
	Profiles   []string
	Properties map[string]string
	Classpath  []string
	Include    []string
}

// Roots is written as a list of lists or, for one application, as a list.
type Roots [][]string

// UnmarshalJSON takes both forms.
func (r *Roots) UnmarshalJSON(data []byte) error {
	var one []string
	if json.Unmarshal(data, &one) == nil {
		*r = Roots{one}
		return nil
	}
	return json.Unmarshal(data, (*[][]string)(r))
}

const section = "beanrun"

// forms says how each setting is written.
var forms = map[string]string{
	"roots": "a list of files, or a list of such lists", "profiles": "a list of names", "properties": "an object whose values are strings",
	"classpath": "a list of folders", "include": "a list of packages",
}

// entries returns nil for what is no object, as an editor may send an empty table as a list.
func entries(sent []byte) (all map[string]json.RawMessage) {
	_ = json.Unmarshal(sent, &all)
	return all
}

// HasSettings reports whether anything that an editor has sent is meant for this server.
func HasSettings(sent []byte) bool {
	for key := range entries(sent) {
		if key == section || forms[key] != "" || misspelt(key) != "" {
			return true
		}
	}
	return false
}

func misspelt(key string) string { return suggest.Hint(key, slices.Collect(maps.Keys(forms))) }

// decodeSettings passes over a key that is near none of ours: it is the editor's own.
func decodeSettings(sent []byte) (given Settings, errs []error) {
	all := entries(sent)
	if own, ok := all[section]; ok {
		all = entries(own)
	}
	targets := map[string]any{"roots": &given.Roots, "profiles": &given.Profiles, "properties": &given.Properties, "classpath": &given.Classpath, "include": &given.Include}
	for _, key := range slices.Sorted(maps.Keys(all)) {
		switch target := targets[key]; {
		case target == nil && misspelt(key) != "":
			errs = append(errs, fmt.Errorf("unknown setting %q: %s", key, misspelt(key)))
		case target != nil && string(all[key]) != "[]" && json.Unmarshal(all[key], target) != nil:
			errs = append(errs, fmt.Errorf("%s must be %s", key, forms[key]))
		}
	}
	return given, errs
}

// With returns the settings after those that an editor has sent, alone or under the key "beanrun".
// Their paths start at dir. An error tells what cannot be used of them; the rest counts all the same.
func (s Settings) With(sent []byte, dir string) (Settings, error) {
	given, errs := decodeSettings(sent)
	existing := func(setting string, paths []string) (found []string) {
		for _, path := range paths {
			if !filepath.IsAbs(path) {
				path = filepath.Join(dir, path)
			}
			if _, err := os.Stat(path); err != nil {
				errs = append(errs, fmt.Errorf("%s: cannot find %s", setting, path))
			}
			found = append(found, filepath.Clean(path))
		}
		return found
	}
	merged := Settings{
		Profiles: slices.Concat(s.Profiles, given.Profiles), Include: slices.Concat(s.Include, given.Include),
		Classpath: existing("classpath", slices.Concat(s.Classpath, given.Classpath)), Properties: map[string]string{},
	}
	maps.Copy(merged.Properties, s.Properties)
	maps.Copy(merged.Properties, given.Properties)
	for _, files := range slices.Concat(s.Roots, given.Roots) {
		if len(files) > 0 {
			merged.Roots = append(merged.Roots, existing("roots", files))
		}
	}
	return merged, errors.Join(errs...)
}
