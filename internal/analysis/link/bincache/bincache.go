// Package bincache keeps linked binaries and the records that lead to them. Several processes may
// use one cache at once: an entry appears by a rename, whole or not at all.
package bincache

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"time"
)

// Cache is a folder of entries, which are dropped in the order of their last use.
type Cache struct {
	Dir        string
	MaxBytes   int64
	MaxEntries int
}

// Open returns the user's cache: below $BEANRUN_CACHE, the user's cache folder or $GOCACHE.
func Open() (*Cache, error) {
	base := os.Getenv("BEANRUN_CACHE")
	if base == "" {
		parent, err := os.UserCacheDir()
		if err != nil || os.MkdirAll(parent, 0o700) != nil {
			parent = os.Getenv("GOCACHE")
		}
		if parent == "" {
			return nil, errors.New("there is no folder for linked binaries: set BEANRUN_CACHE to one")
		}
		base = filepath.Join(parent, "beanrun")
	}
	// The entries have a folder to themselves, so that trimming can remove nothing else.
	dir, err := filepath.Abs(filepath.Join(base, "linked-v1"))
	if err == nil {
		err = os.MkdirAll(dir, 0o700)
	}
	if err != nil {
		return nil, fmt.Errorf("making the folder for linked binaries, which BEANRUN_CACHE can move: %w", err)
	}
	return &Cache{Dir: dir, MaxBytes: 512 << 20, MaxEntries: 500}, nil
}

// Use returns the path of an entry and whether it exists, and marks it as just used.
func (c *Cache) Use(name string) (path string, ok bool) {
	path = filepath.Join(c.Dir, name)
	if os.Chtimes(path, time.Time{}, time.Now()) == nil {
		return path, true
	}
	_, err := os.Stat(path) // a read-only cache still serves
	return path, err == nil
}

// Workshop makes a folder in which to prepare entries. The caller removes it.
func (c *Cache) Workshop() (string, error) { return os.MkdirTemp(c.Dir, "tmp-") }

// Keep moves a file or folder from a workshop into the cache, and returns its new path. The name
// must stand for the content: if another process has got there first, its entry will do.
func (c *Cache) Keep(name, from string) (string, error) {
	err := os.Rename(from, filepath.Join(c.Dir, name))
	if path, ok := c.Use(name); ok {
		return path, nil
	}
	return "", fmt.Errorf("keeping %s in the cache: %w", name, err)
}

// Load fills record from an entry, and reports whether there was a sound one.
func (c *Cache) Load(name string, record any) bool {
	path, _ := c.Use(name)
	data, err := os.ReadFile(path)
	return err == nil && json.Unmarshal(data, record) == nil
}

// Store writes a record, replacing the one of that name.
func (c *Cache) Store(name string, record any) error {
	file, err := os.CreateTemp(c.Dir, "tmp-")
	if err != nil {
		return err
	}
	if err := errors.Join(json.NewEncoder(file).Encode(record), file.Close()); err != nil {
		return err
	}
	return os.Rename(file.Name(), filepath.Join(c.Dir, name))
}

// Trim drops the entries that pass the cache's bounds, and any that has not been used for a month.
func (c *Cache) Trim() {
	const (
		month = 30 * 24 * time.Hour
		inUse = time.Minute // another process may be about to start it
		busy  = time.Hour   // another process may be building in it
	)
	var bytes int64
	for i, entry := range c.newestFirst() {
		bytes += entry.Size()
		age := time.Since(entry.ModTime())
		excess := bytes > c.MaxBytes || i >= c.MaxEntries
		if age > month || excess && (age > busy || age > inUse && !entry.IsDir()) {
			_ = os.RemoveAll(filepath.Join(c.Dir, entry.Name())) // what is locked now goes next time
		}
	}
}

func (c *Cache) newestFirst() []fs.FileInfo {
	entries, _ := os.ReadDir(c.Dir) // what cannot be listed cannot be trimmed
	var infos []fs.FileInfo
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil {
			infos = append(infos, info)
		}
	}
	slices.SortFunc(infos, func(a, b fs.FileInfo) int { return b.ModTime().Compare(a.ModTime()) })
	return infos
}
