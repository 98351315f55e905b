// Package order sorts beans by beans.Ordered and beans.PriorityOrdered.
package order

import (
	"cmp"
	"math"
	"slices"

	"github.com/beanrun/beanrun/aop"
	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/problem/fault"
)

// Sort puts priority-ordered beans first, then goes by BeanOrder, and otherwise keeps the order. It
// fails only if a BeanOrder method panics.
func Sort[T any](items []T, beanOf func(T) any) error {
	return fault.Try(func() error {
		slices.SortStableFunc(items, func(a, b T) int {
			groupA, rankA := place(beanOf(a))
			groupB, rankB := place(beanOf(b))
			return cmp.Or(cmp.Compare(groupA, groupB), cmp.Compare(rankA, rankB))
		})
		return nil
	})
}

func place(bean any) (group, rank int) {
	switch ordered := aop.Target(bean).(type) {
	case beans.PriorityOrdered:
		return 0, ordered.BeanOrder()
	case beans.Ordered:
		return 1, ordered.BeanOrder()
	default:
		return 1, math.MaxInt
	}
}
