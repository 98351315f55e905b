package proxy

import "github.com/beanrun/beanrun/beans"

// Expression returns the pointcut that a definition spells out, or "".
func Expression(def *beans.Definition) string {
	switch def.Class {
	case AdvisorClass:
		return Text(def, "pointcut")
	case PointcutClass:
		return Text(def, "expression")
	default:
		return ""
	}
}

// TargetOf returns the bean that a definition makes a proxy of, as a reference or an inner bean. It
// returns nil for a definition that is of no such FactoryBean, or has no target.
func TargetOf(def *beans.Definition) beans.Value {
	name := ""
	switch def.Class {
	case ScopedClass:
		name = Text(def, "targetBeanName")
	case TransactionFactoryClass:
		return Property(def, "target")
	case FactoryClass:
		if target := Property(def, "target"); target != nil {
			return target
		}
		name = Text(def, "targetName")
		if names := Texts(def, "interceptorNames"); name == "" && len(names) > 0 {
			name = names[len(names)-1]
		}
	}
	if name == "" {
		return nil
	}
	return beans.Ref{Name: name, Pos: def.Pos}
}
