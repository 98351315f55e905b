package link

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/builtin"
	"github.com/beanrun/beanrun/internal/definition"
	"github.com/beanrun/beanrun/internal/source/resource"
	"github.com/beanrun/beanrun/internal/source/settings"
)

// Embedded is the files that a binary is to carry.
type Embedded struct {
	Files map[string]string // the contents, by the paths at which they were found
	// Left has the settings that belong to one deployment: .env files, mounts and absolute paths.
	Left []string
}

// Embed returns the bean files and their settings files, those of every profile. It passes over
// mistakes in them, which are for a check to find.
func Embed(ctx context.Context, source Source) (*Embedded, error) {
	log := new(settings.Log)
	ctx = settings.WithLog(ctx, log)
	all := source.read(true)
	variants := all.variants()
	paths := slices.Concat(all.Files, source.read(false).loadSettings(ctx).Files)
	for _, configurer := range all.configurers() {
		source.read(true).configuredBy(ctx, configurer).tryLoaders(ctx)
	}
	all.loadSettings(ctx)

	e := &Embedded{Files: map[string]string{}}
	for _, file := range slices.Concat(log.Files(), variants) {
		if file.Format.Private() || settings.IsPrivate(file.Name) || file.NamedAbsolutely() {
			e.Left = append(e.Left, file.Name)
		} else {
			paths = append(paths, file.Name)
		}
	}
	slices.Sort(e.Left)
	slices.Sort(paths)
	e.Left = slices.Compact(e.Left)
	var errs []error
	for _, path := range slices.Compact(paths) {
		text, err := resource.OnDisk(path).ReadString()
		e.Files[path], errs = text, append(errs, err)
	}
	return e, errors.Join(errs...)
}

// loadSettings has all settings files read, and so entered in the context's log.
func (r *reading) loadSettings(ctx context.Context) *reading {
	r.configure(ctx)
	r.tryLoaders(ctx)
	return r
}

func (r *reading) tryLoaders(ctx context.Context) {
	r.loaders(func(name string, def *beans.Definition) { _ = r.Try(ctx, name, def) })
}

// loaders visits the definitions, inner ones too, that read settings files.
func (r *reading) loaders(visit func(name string, def *beans.Definition)) {
	for _, name := range r.DefinitionNames() {
		definition.Nested(r.Definition(name), func(def *beans.Definition) {
			if def = r.merged(name, def); builtin.ReadsSettings(def.Class) {
				visit(name, def)
			}
		})
	}
}

// variants returns the files that a location such as app-${stage}.yaml may name when the binary runs.
// One that starts with a placeholder could name anything, and so has none.
func (r *reading) variants() (files []settings.File) {
	loader := resource.Loader{Classpath: r.Classpath()}
	r.loaders(func(_ string, def *beans.Definition) {
		definition.Values(def, func(site definition.Site, v beans.Value) bool {
			text, ok := v.(beans.Text)
			if !ok || !strings.HasPrefix(strings.ToLower(site.Key), "location") {
				return true
			}
			for _, pattern := range variantPatterns(text.Value) {
				found, _ := loader.Resolve(pattern)
				for _, file := range found {
					files = append(files, settings.File{Resource: file, Format: settings.FormatOf(file.Name)})
				}
			}
			return true
		})
	})
	return files
}

// variantPatterns returns the locations in a list that have placeholders between a fixed start and a
// fixed extension, with a star for each.
func variantPatterns(locations string) (patterns []string) {
	const hole = "\x00"
	innermost := regexp.MustCompile(`\$\{[^{}]*\}`)
	for innermost.MatchString(locations) {
		locations = innermost.ReplaceAllString(locations, hole)
	}
	for location := range strings.SplitSeq(locations, ",") {
		location = strings.TrimSpace(location)
		path := strings.TrimLeft(location[strings.IndexByte(location, ':')+1:], "./")
		if extension := filepath.Ext(path); strings.Index(path, hole) > 0 && extension != "" && !strings.Contains(extension, hole) {
			patterns = append(patterns, strings.ReplaceAll(location, hole, "*"))
		}
	}
	return patterns
}

// literal spells the files as a Go expression of a type that is an fs.FS.
func (e *Embedded) literal(f *goFile) string {
	var text strings.Builder
	fmt.Fprintf(&text, "%sMapFS{\n", f.qualifier("testing/fstest", "fstest"))
	written := map[string]bool{}
	for _, path := range slices.Sorted(maps.Keys(e.Files)) {
		if key := resource.BundleKey(path); !written[key] {
			written[key] = true
			fmt.Fprintf(&text, "%q: {Data: []byte(%q)},\n", key, e.Files[path])
		}
	}
	return text.String() + "}"
}

// mainCall spells the call of package runner with which the binary's main ends.
func (t Target) mainCall(f *goFile) string {
	main, args := "Main", []string{"types"}
	if t.Embedded != nil {
		main, args = "MainFS", append(args, t.Embedded.literal(f))
	}
	return call(f.qualifier(runnerPackage, "runner")+main, append(args, quoted(t.Defaults)...)...)
}
