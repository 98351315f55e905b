package profile_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/source/profile"
)

func TestMatches(t *testing.T) {
	for expression, want := range map[string]bool{
		"": true, " , ": true,
		"dev": true, "prod": false, "Dev": false, "!dev": false, "!prod": true, "!!dev": true, "! prod": true,
		"prod, dev": true, "prod;test": false, "prod dev": true, "prod !dev": false, "prod,!test": true,
		"dev & eu": true, "dev&prod": false, "dev & eu & !prod": true, "prod | eu": true, "prod|test": false,
		"dev & (prod | eu)": true, "!(dev & eu)": false, "(prod & eu) | (dev & eu)": true, "prod & eu, dev": true,
	} {
		got, err := profile.Matches(expression, []string{"dev", "eu"})
		require.NoError(t, err, expression)
		assert.Equal(t, want, got, expression)
	}
}

func TestMalformedExpressions(t *testing.T) {
	for expression, want := range map[string]string{
		"a & b | c": "need parentheses",
		"(a":        `")" is missing`,
		"a)":        `missing before ")"`,
		"a &":       "missing at the end",
		"!":         "missing at the end",
		"a && b":    `missing before "&"`,
		"()":        `missing before ")"`,
	} {
		_, err := profile.Matches(expression, nil)
		require.ErrorIs(t, err, fault.ErrBadDefinition, expression)
		assert.ErrorContains(t, err, want)
	}
}

func TestNestingIsLimited(t *testing.T) {
	_, err := profile.Matches(strings.Repeat("(", 1<<20), nil)
	require.ErrorIs(t, err, fault.ErrLimit)
}
