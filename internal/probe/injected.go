package probe

// Looker has the func fields that lookup-method and replaced-method fill.
type Looker struct {
	probe
	Next  func() (Part, error)
	Greet func(who string) (string, error)
}

func (l *Log) newLooker() *Looker {
	return &Looker{
		probe: l.newProbe("Looker"),
		Next:  func() (Part, error) { return nil, nil },
		Greet: func(who string) (string, error) { return "hello " + who, nil },
	}
}

// Replacer answers every call with "replaced".
type Replacer struct{ probe }

// ReimplementMethod implements [beans.MethodReplacer].
func (r *Replacer) ReimplementMethod(target any, _ string, args []any) (any, error) {
	return "replaced", r.did("reimplement", target, args)
}
