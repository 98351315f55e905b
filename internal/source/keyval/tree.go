package keyval

import (
	"slices"
	"strconv"
	"strings"

	"github.com/beanrun/beanrun/internal/base/limit"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/problem/redact"
)

// Kind is what a Node holds.
type Kind uint8

// The kinds of node. A null is an empty Scalar.
const (
	Scalar Kind = iota
	List
	Mapping
)

// Node is a part of a nested document. Several members may share one, as YAML's aliases do.
type Node struct {
	Kind    Kind
	Text    string   // of a Scalar
	Members []Member // of a List or a Mapping
}

// Member is an item of a list, or a key of a mapping.
type Member struct {
	Key  string
	Line int
	*Node
}

// MostDepth is how deep mappings and lists may nest.
const MostDepth = 100

// TooDeep is the error past MostDepth.
func TooDeep(line int) error {
	return &Error{line, fault.New(fault.ErrLimit, "the settings nest past the limit of %d levels", MostDepth)}
}

// Shared nodes and long keys multiply, so the size of a file does not bound what it flattens to.
const (
	mostMembers = 250_000
	mostBytes   = limit.FileSize
)

// TooMany is the error for a file that has, or expands to, too many keys.
func TooMany(line int) error {
	return &Error{line, fault.New(fault.ErrLimit, "the settings expand past the limit of %d keys or %d MiB", mostMembers, mostBytes>>20)}
}

// Budget counts the members that a reader has made or copied.
type Budget struct{ members, bytes int }

// Spend counts one member of the given size, and reports whether that is within the limits.
func (b *Budget) Spend(size int) bool {
	b.members, b.bytes = b.members+1, b.bytes+size
	return b.members <= mostMembers && b.bytes <= mostBytes
}

// Flatten returns the scalars of some documents under keys such as a.b and a[0], in order.
func Flatten(documents ...Member) ([]Entry, error) {
	var f flattening
	for _, document := range documents {
		if document.Kind != Mapping {
			return nil, Mistake(document.Line, "the top level must be keys with values",
				"a file of key=value lines needs the extension .properties or .env")
		}
		if err := f.mapping("", document.Members, 0); err != nil {
			return nil, err
		}
	}
	return f.entries, nil
}

type flattening struct {
	Budget
	entries []Entry
}

func (f *flattening) member(key string, m Member, depth int) error {
	switch {
	case depth > MostDepth:
		return TooDeep(m.Line)
	case !f.Spend(len(key) + len(m.Text)):
		return TooMany(m.Line)
	case m.Kind == Mapping:
		return f.mapping(key, m.Members, depth)
	case m.Kind == List:
		return f.list(key, m, depth)
	}
	f.entries = append(f.entries, Entry{Key: key, Value: m.Text, Line: m.Line})
	return nil
}

func (f *flattening) mapping(path string, members []Member, depth int) error {
	lines := make(map[string]int, len(members))
	for _, m := range members {
		key := path + m.Key
		if path != "" && !strings.HasPrefix(m.Key, "[") {
			key = path + "." + m.Key
		}
		if first, repeated := lines[m.Key]; repeated {
			return Mistake(m.Line, "the key "+redact.Quote(key)+" is already on line "+strconv.Itoa(first))
		}
		lines[m.Key] = m.Line
		if err := f.member(key, m, depth+1); err != nil {
			return err
		}
	}
	return nil
}

func (f *flattening) list(key string, list Member, depth int) error {
	scalars := !slices.ContainsFunc(list.Members, func(m Member) bool { return m.Kind != Scalar })
	items := []string{}
	for i, m := range list.Members {
		if err := f.member(key+"["+strconv.Itoa(i)+"]", m, depth+1); err != nil {
			return err
		}
		if scalars {
			f.entries[len(f.entries)-1].Item, items = true, append(items, m.Text)
		}
	}
	if scalars {
		f.entries = append(f.entries, Entry{Key: key, Value: strings.Join(items, ","), Line: list.Line, Items: items})
	}
	return nil
}
