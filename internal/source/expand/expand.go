package expand

import (
	"strings"

	"github.com/beanrun/beanrun/internal/base/limit"
	"github.com/beanrun/beanrun/internal/problem/redact"
)

// The size of the result does not bound the work: keys are built and thrown away, and a value may
// be empty. These do.
const (
	deepest  = 10_000               // placeholders in placeholders, and values that name other keys
	mostWork = 16 * limit.Expansion // bytes written for one text, those of keys included
	spanCost = 16                   // what finding a placeholder counts as
)

// longestKey is how much of a key is shown, and is searched for the words that mark a secret.
const longestKey = 200

// expansion is the work on one text.
type expansion struct {
	Resolver
	work, depth int
	// path holds the keys whose values are being expanded, as errors may show them.
	path []string
	// values holds the keys whose values have placeholders, so that each is expanded once.
	values  map[string]value
	missing []missingKey
	// forSecret is set within a secret's value that is one placeholder, as in password=${PGX}.
	forSecret bool
}

// value is a key's expanded value, or a mark that it is under way.
type value struct {
	buffer
	done  bool
	place int // in path, while under way
	start int // the offset that its literals count from
}

// buffer is only ever appended to, so a part of it stays valid.
type buffer struct {
	bytes      []byte
	room       int
	outermost  bool // what is written now is the text's own, which needs no room
	secret     bool
	incomplete bool // a placeholder in it had no value
	literals   []stretch
}

// stretch is where a literal value stands in a text.
type stretch struct{ from, to int }

// addLiterals notes stretches of another buffer, moved by an offset.
func (b *buffer) addLiterals(stretches []stretch, offset int) {
	for _, s := range stretches {
		b.literals = append(b.literals, stretch{s.from + offset, s.to + offset})
	}
}

func looksSecret(name string) bool { return redact.IsSecret(redact.Shorten(name, longestKey)) }

// key is a name to look up.
type key struct {
	name   string
	hidden bool // made from a secret
}

func (k key) String() string {
	if k.hidden {
		return redact.Hidden
	}
	return redact.Shorten(k.name, longestKey)
}

func (e *expansion) spend(work int) error {
	if e.work += work; e.work > mostWork {
		return tooMuchWork()
	}
	return nil
}

// reserve must be called before n bytes are added to out.
func (e *expansion) reserve(out *buffer, n int) error {
	if out.outermost {
		return nil
	}
	if out.room -= n; out.room < 0 {
		return e.tooLong()
	}
	return e.spend(n)
}

func (e *expansion) write(out *buffer, text string) error {
	err := e.reserve(out, len(text))
	if err == nil {
		out.bytes = append(out.bytes, text...)
	}
	return err
}

func (e *expansion) expandText(out *buffer, text string, secret bool) error {
	src, err := e.scan(text)
	if err != nil {
		return err
	}
	// A text that is one placeholder and nothing else only says where the secret is.
	whole := len(src.spans) > 0 && src.spans[0].start == 0 && src.spans[0].end+len(e.Suffix) == len(text)
	src.secret = secret && !whole
	defer func(outer bool) { e.forSecret = outer }(e.forSecret)
	e.forSecret = whole && (secret || e.forSecret)
	return e.expand(out, &src, section{to: len(text)}, false)
}

// expand writes a section with its placeholders replaced.
func (e *expansion) expand(out *buffer, src *source, part section, isKey bool) error {
	from := part.from
	for i := part.first; i < len(src.spans) && src.spans[i].start < part.to; i++ {
		s := src.spans[i]
		if !s.closed() {
			continue
		}
		before := src.text[from:s.start]
		if s.escaped {
			before = strings.TrimSuffix(before, e.Escape)
		}
		if err := e.write(out, e.unescaped(before, isKey)); err != nil {
			return err
		}
		if from = s.start; s.escaped {
			continue
		}
		if err := e.descend(out, src, section{s.start + len(e.Prefix), s.end, i + 1}); err != nil {
			return err
		}
		from, i = s.end+len(e.Suffix), s.next-1
	}
	return e.write(out, e.unescaped(src.text[from:part.to], isKey))
}

// unescaped drops the escapes of the separators in a key.
func (e *expansion) unescaped(text string, isKey bool) string {
	if !isKey || e.Separator == "" || e.Escape == "" || !strings.Contains(text, e.Escape) {
		return text
	}
	return strings.ReplaceAll(text, e.Escape+e.Separator, e.Separator)
}

func (e *expansion) descend(out *buffer, src *source, content section) error {
	if e.depth >= deepest {
		return tooDeep()
	}
	outermost := out.outermost
	e.depth, out.outermost = e.depth+1, false
	err := e.replace(out, src, content)
	e.depth, out.outermost = e.depth-1, outermost
	return err
}

// replace writes what the placeholder with this content stands for.
func (e *expansion) replace(out *buffer, src *source, content section) error {
	name, fallback, hasFallback := e.split(src, content)
	k, complete, err := e.buildKey(src, name)
	if err != nil || !complete {
		out.incomplete = true
		return err
	}
	namesSecret := looksSecret(k.name)
	secret := k.hidden || namesSecret
	k.hidden = k.hidden || src.secret && !namesSecret
	// A key may have the separator in it. What follows that may as well be a secret default.
	if whole := src.text[content.from:content.to]; !src.nests(content) && whole != k.name {
		if found, err := e.writeValue(out, key{name: whole, hidden: true}, secret); found {
			out.secret = out.secret || looksSecret(whole)
			return err
		}
	}
	if found, err := e.writeValue(out, k, secret); found {
		return err
	}
	switch {
	case hasFallback:
		out.secret = out.secret || secret
		return e.expand(out, src, fallback, false)
	case e.IgnoreUnresolvable:
		out.secret = out.secret || k.hidden
		return e.write(out, e.Prefix+k.name+e.Suffix)
	default:
		out.incomplete = true
		e.miss(k)
		return nil
	}
}

// buildKey replaces the placeholders in a key. It is not complete if one of them has no value.
func (e *expansion) buildKey(src *source, name section) (k key, complete bool, err error) {
	if !src.nests(name) {
		return key{name: e.unescaped(src.text[name.from:name.to], true)}, true, nil
	}
	built := buffer{room: limit.Expansion}
	err = e.expand(&built, src, name, true)
	return key{name: string(built.bytes), hidden: built.secret}, !built.incomplete, err
}

func (src *source) nests(part section) bool {
	return part.first < len(src.spans) && src.spans[part.first].start < part.to
}

// writeValue writes the key's value if it has one. There is no error unless it has.
func (e *expansion) writeValue(out *buffer, k key, secret bool) (found bool, err error) {
	if known, ok := e.values[k.name]; ok {
		return true, e.writeAgain(out, known, secret)
	}
	if e.Find == nil {
		return false, nil
	}
	entry, found := e.Find(k.name)
	if !found {
		return false, nil
	}
	out.secret = out.secret || secret
	e.path = append(e.path, k.String())
	switch text := entry.Value; {
	case entry.Literal && text != "", entry.Variable && e.forSecret && strings.Contains(text, "{"):
		out.secret, out.literals = true, append(out.literals, stretch{len(out.bytes), len(out.bytes) + len(text)})
		err = e.write(out, text)
	case strings.Contains(text, e.Prefix):
		err = e.expandValue(out, k.name, text, secret)
	default:
		err = e.write(out, text)
	}
	e.path = e.path[:len(e.path)-1]
	return true, err
}

// expandValue writes a value that has placeholders, and remembers the result.
func (e *expansion) expandValue(out *buffer, name, text string, secret bool) error {
	if e.values == nil {
		e.values = map[string]value{}
	}
	e.values[name] = value{place: len(e.path) - 1}
	own := buffer{bytes: out.bytes, room: out.room}
	err := e.expandText(&own, text, secret)
	start := len(out.bytes)
	out.bytes, out.room = own.bytes, own.room
	out.secret, out.incomplete = out.secret || own.secret, out.incomplete || own.incomplete
	out.addLiterals(own.literals, 0)
	own.bytes = own.bytes[start:]
	e.values[name] = value{buffer: own, done: true, start: start}
	return err
}

func (e *expansion) writeAgain(out *buffer, known value, secret bool) error {
	if !known.done {
		return loop(e.path[known.place:])
	}
	err := e.reserve(out, len(known.bytes))
	if err == nil {
		out.addLiterals(known.literals, len(out.bytes)-known.start)
		out.bytes = append(out.bytes, known.bytes...)
		out.secret, out.incomplete = out.secret || known.secret || secret, out.incomplete || known.incomplete
	}
	return err
}
