package catalog

import "regexp"

// IsUnregistered reports whether a message has the words with which a [Stack] fails to find a class or
// a member, as against the members of a type that it has found.
func IsUnregistered(message string) bool {
	return regexp.MustCompile(`unknown class "| has no (constant, variable or )?function "`).MatchString(message)
}
