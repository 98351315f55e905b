package builtin

// product is the object of a FactoryBean with the property "singleton". A singleton is made when
// the FactoryBean is initialised, and any other on each use.
type product struct {
	fresh  bool
	ready  bool
	shared any
}

func (p *product) SetSingleton(singleton bool) { p.fresh = !singleton }

func (p *product) FreshObjects() bool { return p.fresh }

func (p *product) initialize(create func() (any, error)) (err error) {
	if !p.fresh {
		p.shared, err = create()
	}
	p.ready = err == nil
	return err
}

func (p *product) get(create func() (any, error)) (any, error) {
	switch {
	case !p.ready:
		return nil, notReady()
	case p.fresh:
		return create()
	default:
		return p.shared, nil
	}
}
