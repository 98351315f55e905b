package beans

import (
	"os"
	"slices"
	"strings"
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
func (e Environment) Property(key string) (string, bool) {
	if value, ok := e.Properties[key]; ok {
		return value, true
	}
	for _, name := range [...]string{key, strings.ToUpper(key)} {
		noDots := strings.ReplaceAll(name, ".", "_")
		for _, form := range [...]string{name, noDots, strings.ReplaceAll(name, "-", "_"), strings.ReplaceAll(noDots, "-", "_")} {
			if value, ok := os.LookupEnv(form); ok {
				return value, true
			}
		}
	}
	return "", false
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
