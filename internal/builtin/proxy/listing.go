package proxy

import (
	"cmp"
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/beanrun/beanrun/aop"
	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/rules/advice"
	"github.com/beanrun/beanrun/internal/rules/pointcut"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

// plans maps the name of a bean to its methods that have advice.
type plans map[string][]advice.Method

// planner is any bean of this package that makes proxies.
type planner interface{ plans() plans }

// Plans returns the advice on the beans of a factory, by their names. For a bean that has not been
// built, that is what its class tells of the advice of <aop:config>. It builds nothing.
func Plans(factory beans.Factory) map[string][]advice.Method {
	f := factory.(container)
	var processors []planner
	made := plans{}
	for _, name := range f.DefinitionNames() {
		bean, _ := f.Singleton(name)
		if p, ok := bean.(planner); !ok {
			continue
		} else if _, ok := bean.(beans.Ordered); ok {
			processors = append(processors, p)
		} else {
			maps.Copy(made, p.plans())
		}
	}
	slices.SortStableFunc(processors, func(a, b planner) int {
		return cmp.Compare(a.(beans.Ordered).BeanOrder(), b.(beans.Ordered).BeanOrder())
	})
	all := plans{}
	for _, p := range processors {
		for name, plan := range p.plans() {
			all[name] = advice.Nest(plan, all[name])
		}
	}
	for len(made) > 0 {
		all.addProduct(f, slices.Min(slices.Collect(maps.Keys(made))), made)
	}
	return all
}

// addProduct moves the plan of a FactoryBean's proxy from made to all, with that of its target inside it.
func (all plans) addProduct(defs Definitions, name string, made plans) {
	own, waits := made[name]
	def, _ := defs.MergedDefinition(name)
	if delete(made, name); !waits || def == nil {
		return
	}
	var inner []advice.Method
	switch target := TargetOf(def).(type) {
	case beans.Ref:
		for _, each := range append(defs.Aliases(target.Name), target.Name) {
			all.addProduct(defs, each, made)
			inner = advice.Nest(all[each], inner)
		}
	case beans.Inner:
		for each, plan := range all {
			if each == target.Name || strings.HasSuffix(each, "#"+name+".1") {
				inner = plan
			}
		}
	}
	all[name] = advice.Nest(all[name], advice.Nest(own, inner))
}

func (w *weaver) plans() plans {
	all := plans{}
	for name, plan := range w.planned.Range {
		all[name.(string)] = plan.([]advice.Method)
	}
	return all
}

// plans also knows the proxy that nothing has asked for yet.
func (f *Factory) plans() plans {
	all, t := f.weaver.plans(), typedesc.Of(reflect.TypeOf(aop.Target(f.Target)))
	if t == nil {
		t = f.typeOf(f.TargetName)
	}
	if len(all) == 0 && t != nil {
		all[f.name], _ = advice.Plan(f.matcher(), f.advisors, pointcut.Bean{Names: Names(f.factory, f.name), Type: t}, advice.Methods(t))
	}
	return all
}
