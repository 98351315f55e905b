package workspace

import (
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/beanrun/beanrun/internal/source/resource"
)

const (
	// mostEntries bounds the walk of one folder, which may be a whole home directory.
	mostEntries = 100_000
	// The disk is looked at every so often, but for no more than one part in pollShare of the time.
	pollInterval = time.Second
	pollShare    = 50
)

// stamp differs once a file has changed. It is zero for one that is missing.
type stamp struct {
	size, modified int64
	regular        bool
}

func stampOf(path string) stamp {
	info, err := os.Stat(path)
	if err != nil {
		return stamp{}
	}
	return stamp{info.Size(), info.ModTime().UnixNano(), info.Mode().IsRegular()}
}

// listing is what a folder holds. Only Go and XML files have a stamp.
type listing map[string]stamp

func isStamped(path string) bool { return isGo(path) || filepath.Ext(path) == ".xml" }

func list(folder string) listing {
	found := listing{}
	// The separator makes the walk enter a folder that is a link.
	_ = filepath.WalkDir(folder+string(filepath.Separator), func(path string, entry fs.DirEntry, err error) error {
		switch path = filepath.Clean(path); {
		case len(found) == mostEntries:
			return fs.SkipAll
		case err != nil:
		case path != folder && entry.IsDir() && (strings.HasPrefix(entry.Name(), ".") || entry.Name() == "node_modules" || entry.Name() == "vendor"):
			return fs.SkipDir
		case isStamped(path):
			found[path] = stampOf(path)
		default:
			found[path] = stamp{}
		}
		return nil //nolint:nilerr // the walk goes on past what cannot be read
	})
	return found
}

// disk is what is known of the files that are not open.
type disk struct {
	mu      sync.Mutex
	folders map[string]listing    // guarded by mu
	closed  map[string]closedFile // guarded by mu
}

type closedFile struct {
	stamp
	doc *Document
}

func newDisk() *disk { return &disk{folders: map[string]listing{}, closed: map[string]closedFile{}} }

func (d *disk) watch(folder string) {
	d.mu.Lock()
	defer d.mu.Unlock()
	for root, entries := range d.folders {
		if _, within := entries[folder]; within || root == folder {
			return
		}
	}
	d.folders[folder] = list(folder)
}

func (d *disk) xmlFiles() (paths []string) {
	d.mu.Lock()
	defer d.mu.Unlock()
	for _, entries := range d.folders {
		for path := range entries {
			if filepath.Ext(path) == ".xml" && d.mayHaveBeansLocked(path) {
				paths = append(paths, path)
			}
		}
	}
	return paths
}

// mayHaveBeansLocked keeps a workspace's other XML, which may be large, out of memory.
func (d *disk) mayHaveBeansLocked(path string) bool {
	now := stampOf(path)
	if known, ok := d.closed[path]; ok && known.stamp == now {
		return known.doc.IsBeanFile()
	}
	doc := read(path, now)
	if !doc.IsBeanFile() {
		doc = nil
	}
	d.closed[path] = closedFile{now, doc}
	return doc != nil
}

// document returns nil for what is no file, or cannot be read.
func (d *disk) document(path string) *Document {
	d.mu.Lock()
	defer d.mu.Unlock()
	now := stampOf(path)
	if known := d.closed[path]; known.doc != nil && known.stamp == now {
		return known.doc
	}
	doc := read(path, now)
	if delete(d.closed, path); doc != nil {
		d.closed[path] = closedFile{now, doc}
	}
	return doc
}

func read(path string, now stamp) *Document {
	if !now.regular { // a pipe would never end
		return nil
	}
	data, err := resource.OnDisk(path).ReadString()
	if err != nil {
		return nil
	}
	return closedDocument(path, data)
}

// refresh notes files that have changed, so that the next poll does not find them again.
func (d *disk) refresh(paths []string) {
	d.mu.Lock()
	defer d.mu.Unlock()
	for _, path := range paths {
		delete(d.closed, path)
		for root, entries := range d.folders {
			if !isStamped(path) || !strings.HasPrefix(path, root+string(filepath.Separator)) {
				continue
			}
			if entries[path] = stampOf(path); entries[path] == (stamp{}) {
				delete(entries, path)
			}
		}
	}
}

// changes lists what is new, gone or different in the watched folders.
func (d *disk) changes() (paths []string) {
	d.mu.Lock()
	folders := slices.Collect(maps.Keys(d.folders))
	d.mu.Unlock()
	for _, folder := range folders {
		now := list(folder)
		d.mu.Lock()
		for path, stamp := range now {
			if old, ok := d.folders[folder][path]; !ok || old != stamp {
				paths = append(paths, path)
			}
		}
		for path := range d.folders[folder] {
			if _, ok := now[path]; !ok {
				paths = append(paths, path)
			}
		}
		d.folders[folder] = now
		d.mu.Unlock()
	}
	return paths
}

// poll follows the disk for the editors that tell a server only of the files that they give it.
func (w *Workspace) poll() {
	for wait := pollInterval; ; {
		select {
		case <-w.ctx.Done():
			return
		case <-time.After(wait):
		}
		start := time.Now()
		changed := w.disk.changes()
		w.mu.Lock()
		snapshots := slices.Collect(maps.Values(w.latest))
		w.mu.Unlock()
		for _, snapshot := range snapshots {
			changed = append(changed, snapshot.inputs.changes()...)
		}
		if len(changed) > 0 {
			w.Changed(changed...)
		}
		wait = max(pollInterval, pollShare*time.Since(start))
	}
}

// inputs are the files that one analysis has looked for, wherever they are.
type inputs struct {
	mu     sync.Mutex
	stamps listing // guarded by mu
}

func (in *inputs) add(path string) {
	in.mu.Lock()
	defer in.mu.Unlock()
	if _, ok := in.stamps[path]; !ok {
		in.stamps[path] = stampOf(path)
	}
}

func (in *inputs) changes() (paths []string) {
	in.mu.Lock()
	defer in.mu.Unlock()
	for path, old := range in.stamps {
		if stampOf(path) != old {
			paths = append(paths, path)
		}
	}
	return paths
}
