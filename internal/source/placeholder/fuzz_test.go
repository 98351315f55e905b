package placeholder_test

import (
	"errors"
	"flag"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/base/limit"
	"github.com/beanrun/beanrun/internal/source/placeholder"
)

func FuzzResolve(f *testing.F) {
	f.Add("${a} ${b:${c:x}}", "${b}${b}", "1", "", "", "")
	f.Add(`\${a} ${${a}\::{}} ${`, "${a}", `\`, "", "", "")
	f.Add("@a@ @b?c@", "@b@", "", "@", "@", "?")
	f.Add("[[a]] [[x::[[b]]]]", "]]", "[[", "[[", "]]", "::")
	f.Fuzz(func(t *testing.T, text, a, b, prefix, suffix, separator string) {
		r := over(map[string]string{"a": a, "b": b})
		r.Prefix, r.Suffix, r.Separator = prefix, suffix, separator
		strict, err := r.Resolve(beans.Text{Value: text})
		if err != nil {
			require.True(t, errors.Is(err, beans.ErrPlaceholder) || errors.Is(err, beans.ErrLimit), err)
			require.Equal(t, text, strict.Value)
		}
		r.IgnoreUnresolvable = true
		lenient, lenientErr := r.Resolve(beans.Text{Value: text})
		require.LessOrEqual(t, len(lenient.Value), len(text)+limit.Expansion)
		if err == nil {
			require.NoError(t, lenientErr)
			require.Equal(t, strict, lenient)
		}
	})
}

// writer draws a text together with what it must resolve to, and the keys that it needs.
type writer struct {
	t      *rapid.T
	values map[string]string
	known  map[string]string // the resolved values
	keys   []string
}

func (w *writer) text(depth int) (written, resolved string) {
	for range rapid.IntRange(0, 3).Draw(w.t, "parts") {
		text, value := w.part(depth)
		written, resolved = written+text, resolved+value
	}
	return written, resolved
}

func (w *writer) part(depth int) (written, resolved string) {
	switch kind := rapid.IntRange(0, min(depth*2, 5)).Draw(w.t, "kind"); {
	case kind == 1:
		return `\${x}`, "${x}"
	case kind == 2:
		text, value := w.text(depth - 1)
		return "${missing:" + text + "}", value
	case kind == 3:
		text, value := w.text(depth - 1)
		key := "k" + strings.Repeat("i", len(w.keys))
		w.values[key], w.known[key], w.keys = text, value, append(w.keys, key)
		return "${" + key + "}", value
	case kind > 3 && len(w.keys) > 0:
		key := rapid.SampledFrom(w.keys).Draw(w.t, "key")
		return "${${missing:k}" + key[1:] + ":${unused}}", w.known[key]
	default:
		text := rapid.SampledFrom([]string{"a", ":", " ", "é", "-{}", `\n`, "$ "}).Draw(w.t, "literal")
		return text, text
	}
}

func TestResolvesWhatWasWritten(t *testing.T) {
	if flag.Lookup("rapid.seed").Value.String() == "0" {
		require.NoError(t, flag.Set("rapid.seed", "1"))
	}
	rapid.Check(t, func(t *rapid.T) {
		w := writer{t: t, values: map[string]string{}, known: map[string]string{}}
		written, want := w.text(5)
		got, err := placeholder.Resolver{Find: over(w.values).Find}.Resolve(beans.Text{Value: written})
		require.NoError(t, err)
		require.Equal(t, want, got.Value)
	})
}
