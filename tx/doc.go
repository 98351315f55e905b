// Package tx runs methods in database/sql transactions, which the context carries.
//
// A bean file declares a [Manager], which begins and ends transactions, and a [DB], whose statements
// join the transaction of their context. It then chooses the methods with <tx:advice>, or with
// <tx:annotation-driven/> and //beans:transactional comments. Neither the methods nor the stores that
// they call need to import this package.
//
// [Manager.Run] does the same for a func, and [Manager.Advice] is what compiled bean files use.
//
// The package imports nothing of the container.
package tx
