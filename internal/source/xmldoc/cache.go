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
	// Of the last text that was well formed: its chunks by their start, and their trees by their XML.
	known map[Place]chunk
	trees map[string]*etree.Element
}

// Parse is [Parse] with the conventional prefixes.
func (c *Cache) Parse(file, data string) *Document {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.scanned == nil || c.scanned.file != file || c.data != data {
		c.data, c.scanned = data, scan(file, data, editedChunkSize, c.known)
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
	known, trees := make(map[Place]chunk, len(chunks)), make(map[string]*etree.Element, len(chunks))
	for i, tree := range Ahead(len(chunks), func(i int) *etree.Element {
		tree := c.trees[string(chunks[i].xml)]
		if tree == nil {
			tree, _ = chunks[i].parse()
		}
		return tree
	}) {
		chunks[i].tree, trees[string(chunks[i].xml)] = tree, tree
		known[chunks[i].start] = chunks[i]
	}
	c.known, c.trees = known, trees
}

// skipKnown follows the cut after a child of the root. It notes where the chunk came from, and passes
// over the known ones that come next.
func (s *scanner) skipKnown() {
	if len(s.open) != 1 || len(s.entities.declared) > 0 || s.recovered != nil || s.open[0].mark.text != (Place{}) {
		return // a chunk may then have done more than to write itself
	}
	if ended := &s.chunks[len(s.chunks)-1]; s.from > 0 {
		ended.source = s.src[s.from:s.at]
	}
	for {
		s.from, s.chunk.start = s.at, s.placeOf(s.at)
		same := s.known[s.chunk.start]
		if same.source == "" || !s.has(same.source) {
			return
		}
		s.at += len(same.source)
		same.source = s.src[s.from:s.at] // so that the old text can go
		s.chunks = append(s.chunks, same)
	}
}
