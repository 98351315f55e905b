package main

import (
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func Example() {
	main()
	// Output: Hello, Ada!
}

func TestTheReadmeShowsThisProgram(t *testing.T) {
	read := func(path string) string {
		data, err := os.ReadFile(path)
		require.NoError(t, err)
		return strings.ReplaceAll(string(data), "\r\n", "\n")
	}
	readme, source := read("../../README.md"), read("main.go")
	assert.Contains(t, readme, read("applicationContext.xml"))
	_, run, found := strings.Cut(source, "func run(")
	require.True(t, found)
	assert.Contains(t, readme, run)
}
