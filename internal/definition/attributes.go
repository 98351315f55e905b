package definition

import "github.com/beanrun/beanrun/beans"

// AutowireName spells the autowire attribute, and is empty for the default.
func AutowireName(def *beans.Definition) string {
	if def.Autowire == beans.AutowireNo {
		return ""
	}
	return def.Autowire.String()
}

// DependencyCheckName spells the dependency-check attribute, and is empty for the default.
func DependencyCheckName(def *beans.Definition) string {
	return map[beans.DependencyCheck]string{beans.CheckObjects: "objects", beans.CheckSimple: "simple", beans.CheckAll: "all"}[def.DependencyCheck]
}
