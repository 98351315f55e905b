// Package once builds beans at most once each, for any number of goroutines, when the beans may need
// each other. It is sync.Once with failures, cycles and cancellation, and knows nothing of definitions.
//
// It has four words:
//
//   - A cell is the place of one bean. It is empty, claimed or full. Reading a full one takes no lock.
//   - A builder is a goroutine that is inside the [Group]. A bean's code may call back in, and is then
//     the same builder.
//   - A build is one attempt to fill a cell, by the builder that claimed it. Builds nest, as one bean
//     needs the next.
//   - A cycle is a set of builds whose beans hold each other.
//
// # Asking for a cell
//
// A full cell gives its bean. An empty one is claimed and built, with no lock held. If another builder
// has claimed it, the caller waits for that cell alone, and then looks again.
//
// Waiting is no use if the build is the caller's own, or if builders wait for each other in a ring.
// Then one of them takes an early reference: the instance that a build has exposed before finishing
// it. If there is none to take, the result is [ErrLoop]. A FactoryBean's product has no instance to
// expose, so its own builder may make the early reference by a nested call: see [Builder.Again].
//
// # Cycles
//
// A build that is given a bean whose cell is not full yet joins that bean's cycle. A member that
// finishes is held back: only those who are still building the cycle can have it. When the last member
// finishes, all the cells are filled together. So nobody outside reaches a half-built bean, not even
// through a finished one.
//
// # Failure
//
// A failed build is rolled back with the held-back beans that hold it. A cycle in which several
// builders had a part is rolled back whole, by the last to leave it. The cells stay claimed until the
// caller has destroyed those beans, so that none exists twice; then whoever waits tries anew.
//
// # Spring's three caches
//
//	singletonObjects       a full Cell
//	earlySingletonObjects  Build.early
//	singletonFactories     Build.raw
//
// One lock, the group's, guards everything here. It is never held while a bean's code runs.
package once
