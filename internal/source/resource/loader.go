package resource

import (
	"errors"
	"io/fs"
	"net/url"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/problem/redact"
	"github.com/beanrun/beanrun/internal/problem/suggest"
)

// Loader turns locations into resources.
type Loader struct {
	// Classpath holds the roots. If it is empty, "classpath:" looks in the working directory.
	Classpath []fs.FS
}

// Resolve returns the files that a location names:
//
//	a/b.xml             the first in the classpath, or else the one on disk
//	classpath:a/b.xml   the first in the classpath
//	classpath*:a/b.xml  the one in each root, if any
//	file:a/b.xml        the one on disk
//
// Each form takes an Ant pattern, which may match nothing. A missing file is both
// fault.ErrNoSuchResource and fs.ErrNotExist; a URL, which is refused, is only the former.
func (l Loader) Resolve(location string) ([]Resource, error) {
	location = strings.TrimSpace(location)
	switch scheme, rest := splitScheme(location); scheme {
	case "":
		places := inRoots(l.Classpath, rest)
		if given, bundle := WithoutBundle(l.Classpath); bundle != nil && !bundle.Preferred {
			places = slices.Concat(inRoots(given, rest), []Resource{OnDisk(rest)}, places)
		}
		return first(location, append(places, l.anywhere(rest, false)...))
	case "classpath":
		return first(location, inRoots(l.roots(), rest))
	case "classpath*":
		return every(inRoots(l.roots(), rest))
	case "file":
		if places := l.fileURL(rest); places != nil {
			return first(location, places)
		}
	}
	return nil, fault.New(fault.ErrNoSuchResource, "the URL %s is refused: nothing is ever fetched", redact.Quote(location)).
		Hint(`name a local file, by its path or with "classpath:" or "file:"`)
}

// ResolveFrom is Resolve for a location written in the file base: one without a prefix is relative
// to that file. As in Spring this holds even if it starts with a slash, but if there is no such file
// it is tried as an absolute path.
func (l Loader) ResolveFrom(base Resource, location string) ([]Resource, error) {
	location = strings.TrimSpace(location)
	if scheme, _ := splitScheme(location); scheme != "" {
		return l.Resolve(location)
	}
	relative := path.Join(path.Dir(base.path), slashes(location))
	places := []Resource{at(base.root, base.rootIndex, relative)}
	switch carried, isBundled := base.root.(bundled); {
	case base.anyRoot && !isPattern(location):
		places = inRoots(l.roots(), relative)
	case base.root == nil, isBundled:
		places = l.anywhere(filepath.Join(carried.path, relative), false)
	}
	if filepath.IsAbs(location) {
		places = append(places, l.anywhere(location, true)...)
	}
	return first(location, places)
}

func (l Loader) roots() []fs.FS {
	if len(l.Classpath) == 0 {
		return []fs.FS{Dir(".")}
	}
	return l.Classpath
}

// splitScheme returns no scheme for a drive letter, or for a file name that just has a colon in it.
func splitScheme(location string) (scheme, rest string) {
	scheme, rest, found := strings.Cut(location, ":")
	scheme = strings.ToLower(scheme)
	switch {
	case !found, len(scheme) < 2, strings.ContainsAny(scheme, `/\ `):
		return "", location
	case strings.HasPrefix(rest, "/"), slices.Contains([]string{"classpath", "classpath*", "file", "jar", "war", "data"}, scheme):
		return scheme, rest
	}
	return "", location
}

// fileURL returns the places that the rest of a "file:" location may mean, or nil if it names a host.
func (l Loader) fileURL(rest string) []Resource {
	if authority, ok := strings.CutPrefix(rest, "//"); ok {
		host, tail, _ := strings.Cut(authority, "/")
		if host != "" && host != "localhost" {
			return nil
		}
		rest = "/" + tail
	}
	if drive := strings.TrimPrefix(rest, "/"); filepath.VolumeName(drive) != "" {
		rest = drive
	}
	places := l.anywhere(rest, true)
	if decoded, err := url.PathUnescape(rest); err == nil && decoded != rest {
		places = append(places, l.anywhere(decoded, true)...)
	}
	return places
}

func slashes(name string) string { return strings.ReplaceAll(name, `\`, "/") }

func inRoots(roots []fs.FS, name string) []Resource {
	name = path.Clean(strings.TrimLeft(slashes(name), "/"))
	var places []Resource
	for i, root := range roots {
		if bundle, ok := root.(*Bundle); ok {
			for _, folder := range bundle.Roots {
				places = append(places, at(bundled{bundle.FS, folder}, i, name))
			}
		} else if root != nil {
			places = append(places, at(root, i, name))
		}
	}
	for i := range places {
		places[i].anyRoot = true
	}
	return places
}

// first returns what the first place that has anything has.
func first(location string, places []Resource) ([]Resource, error) {
	for _, place := range places {
		if found, err := find(place); err != nil || len(found) > 0 {
			return found, err
		}
	}
	if isPattern(location) {
		return nil, nil
	}
	return nil, missing(location, places)
}

// every returns what all the places have. Roots may overlap, so it drops repeats.
func every(places []Resource) ([]Resource, error) {
	var all []Resource
	seen := map[string]bool{}
	for _, place := range places {
		place.anyRoot = false
		found, err := find(place)
		if err != nil {
			return nil, err
		}
		for _, file := range found {
			if id := file.ID(); !seen[id] {
				seen[id], all = true, append(all, file)
			}
		}
	}
	return all, nil
}

func find(place Resource) ([]Resource, error) {
	_, isOpen := place.unsaved()
	_, err := place.stat()
	switch {
	case err == nil, isOpen:
		return []Resource{place}, nil
	case isPattern(place.path):
		return glob(place)
	case errors.Is(err, fs.ErrPermission):
		return nil, place.unreadable(err)
	}
	return nil, nil
}

func missing(location string, places []Resource) error {
	problem := fault.New(fault.ErrNoSuchResource, "cannot find the file %s", redact.Quote(location)).Because(fs.ErrNotExist)
	var tried, neighbours []string
	for _, place := range places {
		if !slices.Contains(tried, place.Name) {
			tried = append(tried, place.Name)
		}
		neighbours = append(neighbours, siblings(place)...)
	}
	if len(places) > 0 {
		problem = problem.Hint(suggest.Hint(path.Base(places[0].path), neighbours))
	}
	if len(tried) > 1 || len(tried) == 1 && tried[0] != location {
		problem = problem.Hint("looked for " + suggest.List(tried))
	}
	return problem
}
