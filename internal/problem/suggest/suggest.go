// Package suggest finds what a misspelt name was meant to be.
package suggest

import (
	"fmt"
	"strings"
)

// longest bounds the quadratic comparison; nobody misspells a name this long by hand.
const longest = 256

// Closest returns the candidate that is the fewest edits from name, ignoring case, or "" if none is
// near. Ties go to the alphabetically first, so the candidates' order does not matter.
func Closest(name string, candidates []string) string {
	wanted := []rune(strings.ToLower(name))
	if len(wanted) > longest {
		return ""
	}
	best, bestDistance := "", min(max(len(wanted)/3, 1), 3)
	for _, candidate := range candidates {
		if candidate == name || candidate == "" {
			continue
		}
		other := []rune(strings.ToLower(candidate))
		if max(len(other)-len(wanted), len(wanted)-len(other)) > bestDistance {
			continue
		}
		d := distance(wanted, other)
		if d >= max(len(wanted), len(other)) {
			continue // nothing in common
		}
		if d < bestDistance || d == bestDistance && (best == "" || candidate < best) {
			best, bestDistance = candidate, d
		}
	}
	return best
}

// Hint returns `did you mean "x"?` for the closest candidate, or "".
func Hint(name string, candidates []string) string {
	if closest := Closest(name, candidates); closest != "" {
		return fmt.Sprintf("did you mean %q?", closest)
	}
	return ""
}

// List joins names with commas, and counts those past the first few.
func List(names []string) string {
	const most = 8
	if len(names) <= most {
		return strings.Join(names, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(names[:most], ", "), len(names)-most)
}

// Path joins names with arrows, and leaves out the middle of a long path.
func Path(names []string) string {
	const ends = 5
	if len(names) <= 2*ends+1 {
		return strings.Join(names, " -> ")
	}
	return fmt.Sprintf("%s -> (%d more) -> %s", Path(names[:ends]), len(names)-2*ends, Path(names[len(names)-ends:]))
}

// distance counts insertions, deletions, substitutions and swaps of neighbours.
func distance(a, b []rune) int {
	width := len(b) + 1
	cells := make([]int, 3*width)
	before, previous, row := cells[:width], cells[width:2*width], cells[2*width:]
	for j := range row {
		row[j] = j
	}
	for i := 1; i <= len(a); i++ {
		before, previous, row = previous, row, before
		row[0] = i
		for j := 1; j <= len(b); j++ {
			substitution := previous[j-1]
			if a[i-1] != b[j-1] {
				substitution++
			}
			row[j] = min(substitution, previous[j]+1, row[j-1]+1)
			if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
				row[j] = min(row[j], before[j-2]+1)
			}
		}
	}
	return row[len(b)]
}
