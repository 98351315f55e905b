package resource

import (
	"errors"
	"io/fs"
	"path/filepath"

	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/problem/redact"
)

// ResolveFolder returns the folder that a location names, and the files in it. An absolute path is
// looked for on disk alone, and no path in a [Bundle].
func (l Loader) ResolveFolder(location string) (Resource, fs.FS, error) {
	if location == "" || isPattern(location) {
		return Resource{}, nil, fault.New(fault.ErrNoSuchResource, "%s does not name one folder", redact.Quote(location)).
			Hint("name each folder in full; the folders inside it are read too")
	}
	if l.Classpath, _ = WithoutBundle(l.Classpath); filepath.IsAbs(location) {
		l.Classpath = nil
	}
	found, err := l.Resolve(location)
	if err == nil && len(found) == 0 {
		err = missing(location, nil)
	}
	if err != nil {
		return Resource{}, nil, err
	}
	files := folder(found[0])
	if info, err := found[0].stat(); err != nil || !info.IsDir() || files == nil {
		return Resource{}, nil, found[0].unreadable(errors.New("it is not a folder"))
	}
	return found[0], files, nil
}
