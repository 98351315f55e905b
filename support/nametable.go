package support

import (
	"hash/maphash"
	"sync/atomic"

	"github.com/beanrun/beanrun/internal/base/slab"
)

// nameTable finds entries without a lock while others are added: an open-addressing table whose
// slots are filled once, and which is replaced by a larger copy when it is half full.
type nameTable struct {
	seed  maphash.Seed
	slots atomic.Pointer[slots]

	// Both guarded by definitionMap.mu.
	all     []*entry
	entries slab.Of[entry]
}

type slots []slot

// slot keeps the name's hash, so that neither a search nor growing has to visit the entries of other
// names. The hash is written first, and read only once the entry is seen.
type slot struct {
	hash  uint64
	entry atomic.Pointer[entry]
}

func (t *nameTable) init() {
	t.seed = maphash.MakeSeed()
	t.slots.Store(new(make(slots, 64)))
}

func (t *nameTable) find(name string) *entry {
	hash, table := maphash.String(t.seed, name), *t.slots.Load()
	for i := hash; ; i++ {
		s := table.at(i)
		if e := s.entry.Load(); e == nil || s.hash == hash && e.name == name {
			return e
		}
	}
}

// internLocked returns the entry of a name, and adds one if there is none.
func (t *nameTable) internLocked(name string) *entry {
	if e := t.find(name); e != nil {
		return e
	}
	e := t.entries.New()
	e.name = name
	t.all = append(t.all, e)
	if table := *t.slots.Load(); 2*len(t.all) > len(table) {
		t.slots.Store(new(table.doubled()))
	}
	t.slots.Load().place(maphash.String(t.seed, name), e)
	return e
}

func (table slots) at(i uint64) *slot { return &table[i&uint64(len(table)-1)] }

func (table slots) place(hash uint64, e *entry) {
	i := hash
	for table.at(i).entry.Load() != nil {
		i++
	}
	table.at(i).hash = hash
	table.at(i).entry.Store(e)
}

func (table slots) doubled() slots {
	larger := make(slots, 2*len(table))
	for i := range table {
		if e := table[i].entry.Load(); e != nil {
			larger.place(table[i].hash, e)
		}
	}
	return larger
}
