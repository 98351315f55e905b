// Package settings reads what a properties location names: it finds the files, decodes them, and
// hands each to the package for its format.
package settings

import (
	"errors"
	"fmt"
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/problem/locate"
	"github.com/beanrun/beanrun/internal/source/keyval"
	"github.com/beanrun/beanrun/internal/source/resource"
	"github.com/beanrun/beanrun/internal/source/settings/configtree"
)

// Set is what some locations hold.
type Set struct {
	// Parsers has one for each format that may be met. A compiled program links only those that it needs.
	Parsers map[Format]Parser

	Entries  []keyval.Entry // weakest first
	Files    []File         // those with a mistake too
	Warnings []*beans.Error
}

// File is a file, or the folder of a mount, that was found.
type File struct {
	resource.Resource
	Format   Format
	Location string // that named it
}

// MountPath returns the folder that a "configtree:" location names.
func MountPath(location string) (path string, isMount bool) {
	scheme, path, found := strings.Cut(strings.TrimSpace(location), ":")
	return strings.TrimSpace(path), found && strings.EqualFold(scheme, "configtree")
}

// Read adds the files of one location. The encoding may be empty. The error matches fs.ErrNotExist
// if the location names nothing.
func (s *Set) Read(loader resource.Loader, location, encoding string) error {
	if path, isMount := MountPath(location); isMount {
		folder, files, err := loader.ResolveFolder(path)
		if err != nil {
			return err
		}
		entries, err := configtree.Read(files, folder.Name)
		s.Files, s.Entries = append(s.Files, File{folder, Mount, location}), append(s.Entries, entries...)
		return err
	}
	files, err := loader.Resolve(location)
	if err != nil {
		return err
	}
	for _, file := range files {
		s.Files = append(s.Files, File{file, FormatOf(file.Name), location})
		data, err := file.Read()
		if err == nil {
			err = s.Parse(file.Name, data, encoding)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// Parse adds the entries in a file's bytes. An error is a *beans.Error with its place.
func (s *Set) Parse(file string, data []byte, encoding string) error {
	format := FormatOf(file)
	text, err := s.decode(file, format, data, encoding)
	if err != nil {
		return err
	}
	parse := s.Parsers[format]
	if parse == nil {
		return locate.At(beans.Position{File: file}, "", "", fault.New(fault.ErrNoSuchResource, "the program was compiled without the parser of this format").
			Hint("end the location in the bean file with this extension, and compile again"))
	}
	entries, err := parse(text)
	if mistake, ok := errors.AsType[*keyval.Error](err); ok {
		if at := strings.Index(text, "\u00a0"); at >= 0 && !strings.Contains(mistake.Message, "U+00A0") {
			mistake.Hints = append(mistake.Hints, fmt.Sprintf("line %d has a no-break space (U+00A0), which only looks like a space", keyval.LineAt(text, at)))
		}
		return locate.At(beans.Position{File: file, Line: mistake.Line}, "", "", mistake.Problem)
	}
	if format == Properties {
		s.warnIfNotProperties(file, text, entries)
	}
	for _, entry := range entries {
		entry.File = file
		s.Entries = append(s.Entries, entry)
	}
	return err
}
