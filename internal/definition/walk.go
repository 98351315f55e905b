package definition

import "github.com/beanrun/beanrun/beans"

// Site is where in a definition a value stands.
type Site struct {
	Owner    *beans.Definition // the definition, inner or not, that the value belongs to
	Arg      *beans.Arg        // set for an argument of the constructor or of Call
	Property *beans.Property   // set for a property
	Call     *beans.Call       // set for an argument of a call or of the run method
	// Key is the name that the value goes by: that of its property or argument or, inside a map,
	// its entry's key. It is what decides whether the value is a secret.
	Key string
	// Nested is set for a value inside a collection.
	Nested bool
}

// Values calls visit for each value of a definition, in the order in which a factory resolves them:
// arguments, properties, calls, the run method's arguments. If visit returns true, it goes on into that
// value's items, entries or inner bean.
func Values(def *beans.Definition, visit func(Site, beans.Value) bool) {
	for i := range def.Args {
		arg := &def.Args[i]
		value(Site{Owner: def, Arg: arg, Key: arg.Name}, arg.Value, visit)
	}
	for i := range def.Properties {
		property := &def.Properties[i]
		value(Site{Owner: def, Property: property, Key: property.Name}, property.Value, visit)
	}
	for i := range def.Calls {
		callValues(def, &def.Calls[i], visit)
	}
	if run := Run(def); run != nil {
		callValues(def, run, visit)
	}
}

func callValues(def *beans.Definition, call *beans.Call, visit func(Site, beans.Value) bool) {
	for i := range call.Args {
		arg := &call.Args[i]
		value(Site{Owner: def, Call: call, Arg: arg, Key: call.Method}, arg.Value, visit)
	}
}

// Nested calls visit for def and for each inner bean in it, at any depth.
func Nested(def *beans.Definition, visit func(*beans.Definition)) {
	visit(def)
	Values(def, func(_ Site, v beans.Value) bool {
		if inner, ok := v.(beans.Inner); ok && inner.Definition != nil {
			visit(inner.Definition)
		}
		return true
	})
}

func value(site Site, v beans.Value, visit func(Site, beans.Value) bool) {
	if v == nil || !visit(site, v) {
		return
	}
	site.Nested = true
	switch v := v.(type) {
	case beans.Inner:
		if v.Definition != nil {
			Values(v.Definition, visit)
		}
	case beans.List:
		for _, item := range v.Items {
			value(site, item, visit)
		}
	case beans.Map:
		for _, entry := range v.Entries {
			value(site, entry.Key, visit)
			entrySite := site
			if key, ok := entry.Key.(beans.Text); ok {
				entrySite.Key = site.Key + "." + key.Value
			}
			value(entrySite, entry.Value, visit)
		}
	}
}
