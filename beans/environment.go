package beans

import (
	"slices"
	"strings"

	"github.com/beanrun/beanrun/internal/source/expand"
)

// Environment is what an application is told from outside: its profiles and its properties. The
// zero value knows the process's environment variables only.
type Environment struct {
	// Profiles are the active profiles. If there are none, the properties choose them.
	Profiles []string
	// Properties beat environment variables, which beat property files.
	Properties map[string]string
}

// Property looks a key up in Properties, then among the environment variables: as it is, with
// underscores for dots and dashes, and in upper case, so that DB_URL answers for db.url.
//
// The placeholders in the value are replaced from the same sources, as far as they have values. A
// variable whose name looks like that of a secret is returned as it is.
func (e Environment) Property(key string) (string, bool) {
	given := expand.Environment(e.Properties)
	resolver := given.Resolver()
	resolver.IgnoreUnresolvable = true
	value, found, err := resolver.Value(key)
	if err != nil {
		return given.Lookup(key)
	}
	return value.Text, found
}

// ActiveProfiles returns the first of these that names a profile: Profiles, the property
// spring.profiles.active, the property spring.profiles.default, and "default".
func (e Environment) ActiveProfiles() []string {
	active, _ := e.Property("spring.profiles.active")
	fallback, _ := e.Property("spring.profiles.default")
	for _, list := range []string{strings.Join(e.Profiles, ","), active, fallback} {
		var profiles []string
		for profile := range strings.SplitSeq(list, ",") {
			if profile = strings.TrimSpace(profile); profile != "" && !slices.Contains(profiles, profile) {
				profiles = append(profiles, profile)
			}
		}
		if len(profiles) > 0 {
			return profiles
		}
	}
	return []string{"default"}
}
