package support

import (
	"reflect"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/engine/typeindex"
)

type (
	answer = typeindex.Answer[*entry]
	choice = typeindex.Choice[*entry]
)

func referTo(c *choice) reference {
	return reference{name: c.Bean.name, entry: c.Bean, factory: c.Factory}
}

// indexSource is a factory as its type index sees it.
type indexSource struct{ f *Factory }

func (s indexSource) Beans() []*entry { return s.f.beanEntries() }

func (s indexSource) Predictor(listed func(*entry) typeindex.Types) func(*entry) typeindex.Prediction {
	return predictor{s.f, listed, map[makerKey]error{}}.predict
}

func (s indexSource) Definition(e *entry) (_ *beans.Definition, hidden bool) {
	def, _ := s.f.mergedOf(e) // a broken one is in no answer
	return def, e.alias.Load() != nil
}

// candidates returns this factory's beans of a type. It fails if some definition's class is unknown,
// since that bean might be one of them.
func (r *request) candidates(t reflect.Type) (*answer, error) {
	found, err := r.indexed(t)
	if err != nil {
		return nil, err
	}
	if learnt, err := r.learnClasses(); !learnt || err != nil {
		return found, err
	}
	return r.indexed(t)
}

// indexed first learns what the FactoryBeans make.
func (r *request) indexed(t reflect.Type) (*answer, error) {
	if err := r.mayGoOn(); err != nil {
		return nil, err
	}
	for _, e := range r.f.index.Unasked() {
		r.learnProductType(e)
	}
	if err := r.mayGoOn(); err != nil {
		return nil, err
	}
	return r.f.index.Lookup(t)
}
