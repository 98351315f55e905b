// Package probe replays the conformance cases in testdata/conformance. A case's bean files name the
// types of this package, which log what the container does to them; Spring gave the expected log
// for Java classes of the same shape. The package uses beanrun's public API alone.
//
// The set of exported methods of each type is part of that shape: one more setter would be
// autowired, and one more callback would be called.
package probe

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"sync"
)

// Log is the record of one case. The zero value is ready for use.
type Log struct {
	mu    sync.Mutex
	lines []string // guarded by mu
	built int      // guarded by mu
}

// String returns the lines so far, each with its line break.
func (l *Log) String() string {
	l.mu.Lock()
	defer l.mu.Unlock()
	var text strings.Builder
	for _, line := range l.lines {
		text.WriteString(line + "\n")
	}
	return text.String()
}

func (l *Log) add(line string) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.lines = append(l.lines, line)
}

// nextID numbers probes in the order in which they are built, so that an id names an instance.
func (l *Log) nextID(kind string) string {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.built++
	return fmt.Sprintf("%s#%d", kind, l.built)
}

// show prints a probe as its id, text in quotes, sequences in order and maps sorted.
func show(value any) string {
	v := reflect.ValueOf(value)
	if isNull(v) {
		return "null"
	}
	if p, ok := value.(identified); ok {
		return p.identity()
	}
	switch kind := v.Kind(); {
	case kind == reflect.String:
		return `"` + strings.NewReplacer(`\`, `\\`, "\n", `\n`).Replace(v.String()) + `"`
	case v.CanFloat():
		return fmt.Sprintf("%.3f", v.Float())
	case v.CanInt(), v.CanUint(), kind == reflect.Bool:
		return fmt.Sprint(value)
	case kind == reflect.Map:
		return "{" + strings.Join(showEntries(v), ", ") + "}"
	case kind == reflect.Slice, kind == reflect.Array:
		return "[" + strings.Join(showItems(v), ", ") + "]"
	default:
		return "other"
	}
}

func isNull(v reflect.Value) bool {
	switch v.Kind() {
	case reflect.Invalid:
		return true
	case reflect.Pointer, reflect.Map, reflect.Slice:
		return v.IsNil()
	default:
		return false
	}
}

func showEntries(m reflect.Value) []string {
	var entries []string
	for key, value := range m.Seq2() {
		entries = append(entries, show(key.Interface())+": "+show(value.Interface()))
	}
	slices.Sort(entries)
	return entries
}

func showItems(list reflect.Value) []string {
	items := make([]string, list.Len())
	for i := range items {
		items[i] = show(list.Index(i).Interface())
	}
	return items
}

func showCall(name string, args ...any) string {
	return name + "(" + strings.Join(showItems(reflect.ValueOf(args)), ", ") + ")"
}

// stem is a bean's name without its generated "#..." ending.
func stem(beanName string) string {
	name, _, _ := strings.Cut(beanName, "#")
	return name
}
