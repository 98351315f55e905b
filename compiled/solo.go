package compiled

import (
	"context"

	"github.com/beanrun/beanrun/internal/engine/once"
	"github.com/beanrun/beanrun/internal/rules/wording"
)

// solo is a start that no other goroutine can see, and so takes no lock. It only notes what it has
// done. The cells and the graph are made from those notes when something first needs them.
type solo struct {
	stages    []soloStage
	instances []any
	uses      []use
}

type soloStage uint8

const (
	unbuilt soloStage = iota
	begun
	exposed
	finished
)

type use struct{ user, used int32 }

func newSolo(beans int) *solo {
	return &solo{stages: make([]soloStage, beans), instances: make([]any, beans), uses: make([]use, 0, 2*beans)}
}

func (s *solo) record(user, used int) { s.uses = append(s.uses, use{int32(user), int32(used)}) }

// buildEager is instance for a start, with a short way for the commonest bean.
func (b *Build) buildEager(id int) (err error) {
	if s := b.solo; s == nil || s.stages[id] != unbuilt || b.c.beans[id].DependsOn != nil {
		_, err = b.instance(id)
		return err
	}
	b.chain = append(b.chain, link{id: id})
	_, err = b.createSolo(id)
	b.pop()
	return err
}

func (b *Build) createSolo(id int) (any, error) {
	s := b.solo
	switch s.stages[id] {
	case begun:
		return nil, wording.Loop(b.loopTo(id), wording.ConstructorLoop)
	case exposed, finished: // on the way to what it depends on
		return s.instances[id], nil
	}
	s.stages[id] = begun
	bean, err := b.create()
	if err != nil {
		return nil, b.undoSolo(id, err)
	}
	s.stages[id], s.instances[id] = finished, bean
	return bean, nil
}

// undoSolo destroys what holds a bean that has failed. Nothing more is built after that.
func (b *Build) undoSolo(id int, cause error) error {
	t := &teardown{c: b.c}
	failed := b.c.node(id)
	b.c.builds.Update(func(tx *once.Tx) {
		t.tx = tx
		t.add(failed)
	})
	return wording.WithAftermath(cause, b.c.dispose(context.WithoutCancel(b.ctx), t.steps, nil))
}

func (s *solo) handOver(c *Container, nodes []node) {
	c.builds.Update(func(tx *once.Tx) {
		for id, stage := range s.stages {
			if stage == finished {
				tx.Fill(&nodes[id].instance, s.instances[id])
			}
		}
	})
	for _, u := range s.uses {
		c.link(&nodes[u.user], &nodes[u.used])
	}
}
