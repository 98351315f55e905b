package analysis_test

import (
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/internal/probe"
	"github.com/beanrun/beanrun/internal/rules/advice"
)

// TestAdviceIsSprings compares the predicted advice with the order in which Spring entered it, on the
// way to the method of each call.
func TestAdviceIsSprings(t *testing.T) {
	entering, compared := regexp.MustCompile(`^(\w+)\.(?:enter|before)\(`), 0
	forEachCase(t, func(t *testing.T, c probe.Case, archive []byte) {
		log, _ := probe.Recorded(archive)
		calls := strings.Split(log, "> call ")[1:]
		if len(calls) == 0 || regexp.MustCompile(`"(veto|skip)"|MANDATORY|NEVER`).MatchString(fileText(c)) {
			t.Skip("no call is sure to reach its method")
		}
		result := checkCase(t, c)
		for _, call := range calls {
			lines, want := strings.Split(call, "\n"), []string{}
			name, method, _ := strings.Cut(lines[0], " ")
			for _, line := range lines[1:] {
				if found := entering.FindStringSubmatch(line); found != nil {
					want = append(want, found[1])
				} else if strings.Contains(line, "."+method+"(") {
					break
				}
			}
			got := []string{}
			for b := result.Bean(name); b != nil && b.Proxy != nil; b = b.Proxy.Target {
				got = append(got, enteredOn(b.Proxy.Methods, method)...)
				if !b.Proxy.Scoped {
					break
				}
			}
			compared++
			assert.Equal(t, want, got, lines[0])
		}
	})
	require.Greater(t, compared, 50)
}

func enteredOn(methods []advice.Method, name string) (beans []string) {
	for _, m := range methods {
		for _, link := range m.Links {
			enters := link.Kind == advice.Before || link.Kind == advice.Around || link.Kind == advice.Interceptor && link.Attribute == nil
			if enters && strings.EqualFold(m.Name, name) {
				beans = append(beans, link.Bean)
			}
		}
	}
	return beans
}
