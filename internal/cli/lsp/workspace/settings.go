package workspace

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
)

// Settings are what the flags are to "beanrun check".
type Settings struct {
	// Roots has, for each application, the bean files that it loads together.
	Roots      Roots             `json:"roots"`
	Profiles   []string          `json:"profiles"`
	Properties map[string]string `json:"properties"`
	Classpath  []string          `json:"classpath"`
	Include    []string          `json:"include"`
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

// With returns the settings after those that an editor has sent, alone or under the key "beanrun".
// Their paths start at dir. An error tells what cannot be used of them; the rest counts all the same.
func (s Settings) With(sent []byte, dir string) (Settings, error) {
	var sections map[string]json.RawMessage
	_ = json.Unmarshal(sent, &sections) // an editor may send an empty table as a list
	if section, ok := sections["beanrun"]; ok {
		sent = section
	}
	var given Settings
	var errs []error
	if bytes.HasPrefix(bytes.TrimSpace(sent), []byte("{")) {
		errs = append(errs, json.Unmarshal(sent, &given))
	}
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
