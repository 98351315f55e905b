package profile

import (
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/problem/locate"
	"github.com/beanrun/beanrun/internal/source/expand"
)

// Check returns an error if the property that chooses the profiles has a placeholder without a value.
// Environment.ActiveProfiles leaves that as it is written, and the wrong beans would be built.
func Check(environment beans.Environment) *beans.Error {
	chosen := strings.Join(environment.Profiles, "")
	for _, key := range [...]string{"spring.profiles.active", "spring.profiles.default"} {
		if strings.Trim(chosen, ", \t\r\n") != "" {
			break
		}
		value, _, err := expand.Environment(environment.Properties).Resolver().Value(key)
		if err != nil {
			return locate.At(beans.Position{}, "", "the property "+key, err)
		}
		chosen = value.Text
	}
	return nil
}
