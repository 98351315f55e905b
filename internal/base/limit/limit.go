// Package limit holds the bounds past which input is refused.
package limit

const (
	// FileSize is the most bytes that one bean or property file may have.
	FileSize = 64 << 20
	// ElementDepth is how deep XML elements may nest.
	ElementDepth = 256
	// ImportDepth is how deep imports may nest.
	ImportDepth = 64
	// Expansion is the most bytes that one placeholder, entity or expression may expand to.
	Expansion = 1 << 20
	// Chain is how many beans may be under construction, each for the one before it.
	Chain = 50_000
)
