package builtin

import (
	"context"
	"errors"
	"io/fs"
	"maps"
	"slices"

	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/source/expand"
	"github.com/beanrun/beanrun/internal/source/keyval"
	"github.com/beanrun/beanrun/internal/source/propfile"
	"github.com/beanrun/beanrun/internal/source/resource"
	"github.com/beanrun/beanrun/internal/source/settings"
	"github.com/beanrun/beanrun/internal/source/settings/formats"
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

// ReadsSettings reports whether a class is a built-in one that has the property "locations".
func ReadsSettings(class string) bool {
	return slices.Contains([]string{sourcesConfigurerClass, legacyConfigurerClass, overrideClass, propertiesClass}, class)
}

// entries returns the properties, weakest first. On failure it returns all that could be read.
func (l *propertyLoader) entries(ctx context.Context) ([]keyval.Entry, error) {
	files := formats.NewSet()
	var local []keyval.Entry
	var errs []error
	for _, location := range slices.Concat(spread(l.Location), spread(l.Locations)) {
		errs = append(errs, l.readLocation(&files, location, allowsUnset(ctx)))
	}
	for _, source := range append([]any{l.Properties}, l.PropertiesArray...) {
		entries, err := localEntries(source)
		local, errs = append(local, entries...), append(errs, l.placed("properties", err))
	}
	log := settings.LogOf(ctx)
	log.Restore(local)
	log.Add(files)
	if l.LocalOverride {
		return append(files.Entries, local...), join(errs)
	}
	return append(local, files.Entries...), join(errs)
}

// readLocation reads what one item of Locations names.
func (l *propertyLoader) readLocation(into *settings.Set, location any, allowUnset bool) error {
	written, ok := location.(string)
	if !ok {
		return l.placed("locations", fault.New(fault.ErrConversion, "a location must be text, not %T", location))
	}
	locations, err := expand.Environment(l.factory.Environment().Properties).Locations(written, l.IgnoreResourceNotFound || allowUnset)
	if err != nil {
		return l.placed("locations", err)
	}
	var errs []error
	for _, one := range locations {
		err := into.Read(resource.Loader{Classpath: l.factory.Classpath()}, one, l.FileEncoding)
		if optional := l.IgnoreResourceNotFound || allowUnset && isOfDeployment(one); !optional || !errors.Is(err, fs.ErrNotExist) {
			errs = append(errs, l.placed("locations", err))
		}
	}
	return join(errs)
}

// localEntries returns the entries of a map, sorted, or of text. They have no file.
func localEntries(source any) ([]keyval.Entry, error) {
	if text, ok := source.(string); ok {
		entries, err := propfile.Parse(text)
		if mistake, ok := errors.AsType[*keyval.Error](err); ok {
			return nil, fault.New(mistake.Kind, "%v", mistake).Hint(mistake.Hints...)
		}
		return entries, err
	}
	values, err := textMap(source)
	entries := make([]keyval.Entry, 0, len(values))
	for _, key := range slices.Sorted(maps.Keys(values)) {
		entries = append(entries, keyval.Entry{Key: key, Value: values[key]})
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
