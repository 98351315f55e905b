package xmldoc

import (
	"slices"
	"sync"

	"github.com/beevik/etree"
)

// Parser is a registry that has the reader parse its files in another way than by [Parse].
type Parser interface {
	ParseXML(file, data string) *Document
}

// Cache parses a file that is being edited: each text once, and of a new text only the chunks that
// have changed. It is safe for concurrent use. The zero value is ready.
type Cache struct {
	mu sync.Mutex
	// All guarded by mu.
	data    string
	scanned *Document
	trees   map[string]*etree.Element // of the last text that was well formed, by their chunks' XML
}

// Parse is [Parse] with the conventional prefixes.
func (c *Cache) Parse(file, data string) *Document {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.scanned == nil || c.scanned.file != file || c.data != data {
		c.data, c.scanned = data, scan(file, data, editedChunkSize)
		c.fillLocked(c.scanned.rest)
	}
	d := *c.scanned
	d.rest = slices.Clone(d.rest)
	d.begin(ConventionalPrefixes())
	return &d
}

// fillLocked gives the chunks their trees. One that etree refuses is left for its document to report.
func (c *Cache) fillLocked(chunks []chunk) {
	if chunks == nil {
		return
	}
	trees := make(map[string]*etree.Element, len(chunks))
	for i, tree := range Ahead(len(chunks), func(i int) *etree.Element {
		tree := c.trees[string(chunks[i].xml)]
		if tree == nil {
			tree, _ = chunks[i].parse()
		}
		return tree
	}) {
		chunks[i].tree, trees[string(chunks[i].xml)] = tree, tree
	}
	c.trees = trees
}
