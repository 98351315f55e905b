//go:build race

package support_test

// The race detector makes deep stacks slow. A chain of this length still spans several goroutines.
const sizeChain, sizeReduced = 1_500, true
