package command

import (
	"os"
	"regexp"
	"testing"

	"github.com/spf13/pflag"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/internal/cli/cliflags"
)

func TestEveryCommandHasAnExample(t *testing.T) {
	root := newRoot(new(cliflags.Common))
	root.InitDefaultHelpCmd()
	for _, cmd := range root.Commands() {
		assert.Contains(t, cmd.Example, "beanrun "+cmd.Name())
		assert.NotEmpty(t, cmd.Short, cmd.Name())
	}
}

func TestTheManualHasEveryCommandAndFlag(t *testing.T) {
	text, err := os.ReadFile("../../../docs/commands.md")
	require.NoError(t, err)
	page := string(text)

	root := newRoot(new(cliflags.Common))
	flags := map[string]bool{"--help": true, "--version": true} // cobra adds these when it runs
	collect := func(flag *pflag.Flag) { flags["--"+flag.Name] = true }
	root.PersistentFlags().VisitAll(collect)
	for _, cmd := range root.Commands() {
		assert.Regexp(t, `(?m)^## .*\b`+cmd.Name()+`\b`, page)
		cmd.Flags().VisitAll(collect)
	}
	documented := map[string]bool{}
	for _, flag := range regexp.MustCompile(`--[a-z][a-z-]*`).FindAllString(page, -1) {
		documented[flag] = true
	}
	assert.Equal(t, flags, documented)
}
