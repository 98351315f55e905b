package analysis

// Result is what one analysis found.
type Result struct {
	Findings Findings // the reader's among them
}
