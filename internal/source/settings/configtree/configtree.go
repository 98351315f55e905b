// Package configtree reads a folder in which each file is a setting, as Docker and Kubernetes mount secrets.
package configtree

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/beanrun/beanrun/internal/base/limit"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/source/keyval"
)

const (
	mostNames = 10_000 // of files and folders; links can multiply them
	mostDepth = 32
	// current is Kubernetes' link to the folder that holds the files. An update replaces the link.
	current  = "..data"
	attempts = 3
)

// Read returns an entry for each file, sorted: db/user and db.user both have the key db.user. Name is
// the folder as a user would open it.
func Read(folder fs.FS, name string) ([]keyval.Entry, error) {
	for attempt := 1; ; attempt++ {
		before, _ := fs.ReadLink(folder, current) // only Kubernetes has it
		w := walk{folder: folder, name: name}
		err := w.visit(".", nil)
		switch after, _ := fs.ReadLink(folder, current); {
		case after == before:
			return w.entries, err
		case attempt == attempts: // a new user name with an old password is worse than an error
			return nil, fault.New(fault.ErrNoSuchResource, "cannot read %s: it keeps changing", name)
		}
	}
}

type walk struct {
	folder       fs.FS
	name         string
	names, bytes int
	entries      []keyval.Entry
}

func (w *walk) visit(name string, parents []fs.FileInfo) error {
	if w.names++; w.names > mostNames || len(parents) > mostDepth || w.bytes > limit.FileSize {
		return fault.New(fault.ErrLimit, "%s is past the limit of %d files, %d levels or %d MiB for a mount",
			w.name, mostNames, mostDepth, limit.FileSize>>20)
	}
	info, err := fs.Stat(w.folder, name)
	switch {
	case err != nil:
		return w.unreadable(name, err)
	case info.Mode().IsRegular():
		return w.read(name)
	case !info.IsDir(): // to open a pipe would wait for ever
		return w.unreadable(name, errors.New("it is neither a file nor a folder"))
	case slices.ContainsFunc(parents, func(parent fs.FileInfo) bool { return os.SameFile(parent, info) }):
		return w.unreadable(name, errors.New("it links to a folder that it is in"))
	}
	children, err := fs.ReadDir(w.folder, name)
	if err != nil {
		return w.unreadable(name, err)
	}
	for _, child := range children {
		if strings.HasPrefix(child.Name(), "..") { // Kubernetes' own, reached through the links beside them
			continue
		}
		if err := w.visit(path.Join(name, child.Name()), append(parents, info)); err != nil {
			return err
		}
	}
	return nil
}

func (w *walk) read(name string) error {
	file, err := w.folder.Open(name)
	if err != nil {
		return w.unreadable(name, err)
	}
	defer func() { _ = file.Close() }() // nothing was written
	data, err := io.ReadAll(io.LimitReader(file, limit.Expansion+1))
	if err != nil {
		return w.unreadable(name, err)
	}
	if w.bytes += len(data); len(data) > limit.Expansion {
		return fault.New(fault.ErrLimit, "%s is larger than the limit of %d MiB for a value", w.shown(name), limit.Expansion>>20)
	}
	value, endsLine := strings.CutSuffix(string(data), "\n")
	if endsLine {
		value = strings.TrimSuffix(value, "\r")
	}
	w.entries = append(w.entries, keyval.Entry{Key: strings.ReplaceAll(name, "/", "."), Value: value, File: w.shown(name), Line: 1, Literal: true})
	return nil
}

func (w *walk) shown(name string) string { return filepath.Join(w.name, filepath.FromSlash(name)) }

// unreadable has no cause, lest a broken link pass for a mount that is optional and absent.
func (w *walk) unreadable(name string, err error) error {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathError.Err
	}
	return fault.New(fault.ErrNoSuchResource, "cannot read %s: %v", w.shown(name), err)
}
