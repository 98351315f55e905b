//go:build !race

package support_test

const sizeChain, sizeReduced = 20_000, false
