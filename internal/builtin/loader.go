package builtin

import (
	"errors"
	"io/fs"
	"maps"
	"slices"
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/problem/redact"
	"github.com/beanrun/beanrun/internal/source/placeholder"
	"github.com/beanrun/beanrun/internal/source/propfile"
	"github.com/beanrun/beanrun/internal/source/resource"
)

// propertyLoader gathers properties from files and from its own definition.
type propertyLoader struct {
	helper
	// Location and Locations take a list, or text with commas.
	Location, Locations any
	// Properties, and each of PropertiesArray, is a map or the text of a property file.
	Properties             any
	PropertiesArray        []any
	FileEncoding           string
	IgnoreResourceNotFound bool
	// LocalOverride lets Properties beat the files.
	LocalOverride bool
}

// entries returns the properties, weakest first. On failure it returns all that could be read.
func (l *propertyLoader) entries() ([]propfile.Entry, error) {
	var files, local []propfile.Entry
	var errs []error
	for _, location := range slices.Concat(spread(l.Location), spread(l.Locations)) {
		entries, err := l.readLocation(location)
		files, errs = append(files, entries...), append(errs, err)
	}
	for _, source := range append([]any{l.Properties}, l.PropertiesArray...) {
		entries, err := localEntries(source)
		local, errs = append(local, entries...), append(errs, l.placed("properties", err))
	}
	if l.LocalOverride {
		return append(files, local...), join(errs)
	}
	return append(local, files...), join(errs)
}

// readLocation reads what one item of Locations names. Its placeholders have only the environment to
// draw on, and may stand for several locations.
func (l *propertyLoader) readLocation(location any) ([]propfile.Entry, error) {
	written, ok := location.(string)
	if !ok {
		return nil, l.placed("locations", fault.New(fault.ErrConversion, "a location must be text, not %T", location))
	}
	resolver := placeholder.Resolver{Lookup: l.factory.Environment().Property}
	resolved, err := resolver.Resolve(beans.Text{Value: written})
	switch {
	case errors.Is(err, fault.ErrPlaceholder) && l.IgnoreResourceNotFound:
		return nil, nil
	case errors.Is(err, fault.ErrPlaceholder):
		return nil, l.placed("locations", fault.New(fault.ErrNoSuchResource, "cannot find %s: %v", redact.Quote(written), err).
			Hint("a location is resolved before the files are read: set the property with -D or an environment variable"))
	case err != nil:
		return nil, l.placed("locations", err)
	}
	var all []propfile.Entry
	var errs []error
	for one := range strings.SplitSeq(resolved.Value, ",") {
		if one = strings.TrimSpace(one); one != "" {
			entries, err := l.readFiles(one)
			all, errs = append(all, entries...), append(errs, l.placed("locations", err))
		}
	}
	return all, join(errs)
}

func (l *propertyLoader) readFiles(location string) ([]propfile.Entry, error) {
	files, err := resource.Loader{Classpath: l.factory.Classpath()}.Resolve(location)
	if err != nil && (!l.IgnoreResourceNotFound || !errors.Is(err, fs.ErrNotExist)) {
		return nil, err
	}
	var all []propfile.Entry
	for _, file := range files {
		data, err := file.Read()
		if err != nil {
			return all, err
		}
		entries, err := propfile.Load(file.Name, data, l.FileEncoding)
		if err != nil {
			return all, err
		}
		all = append(all, entries...)
	}
	return all, nil
}

// localEntries returns the entries of a map, sorted, or of text. They have no position.
func localEntries(source any) ([]propfile.Entry, error) {
	if text, ok := source.(string); ok {
		entries, err := propfile.Parse("", text)
		if failure, ok := errors.AsType[*beans.Error](err); ok {
			return nil, fault.New(failure.Kind, "line %d: %s", failure.Pos.Line, failure.Message).Hint(failure.Hints...)
		}
		for i := range entries {
			entries[i].Pos = beans.Position{}
		}
		return entries, err
	}
	values, err := textMap(source)
	entries := make([]propfile.Entry, 0, len(values))
	for _, key := range slices.Sorted(maps.Keys(values)) {
		entries = append(entries, propfile.Entry{Key: key, Value: values[key]})
	}
	return entries, err
}

// spread returns the items of a list, and any other value as the only item.
func spread(value any) []any {
	switch v := value.(type) {
	case nil:
		return nil
	case []any:
		return v
	case []string:
		items := make([]any, len(v))
		for i, text := range v {
			items[i] = text
		}
		return items
	default:
		return []any{value}
	}
}
