package definition

import "github.com/beanrun/beanrun/beans"

// NameStem returns what Spring starts the generated name of a definition with, or "" if it has nothing.
func NameStem(def *beans.Definition) string {
	switch {
	case def.Class != "":
		return def.Class
	case def.Parent != "":
		return def.Parent + "$child"
	case def.FactoryBean != "":
		return def.FactoryBean + "$created"
	}
	return ""
}
