package command_test

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/beanrun/beanrun/internal/cli/command"
)

// The conformance cases say something of the generator only while their proxies are what it writes.
func TestTheProbesProxiesAreUpToDate(t *testing.T) {
	jobs := filepath.Join("..", "..", "probe", "jobs")
	var out strings.Builder
	status := command.Main([]string{"gen", "--check", "-o", filepath.Join(jobs, "beans_gen.go"), filepath.Join(jobs, "jobs.xml")}, &out, &out)
	assert.Zero(t, status, "%s\nrun go generate ./internal/probe/jobs", &out)
}
