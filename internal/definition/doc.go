// Package definition works on bean definitions without any Go type: it holds them by name, visits
// their values, lists the beans that they name, and joins a child to its parent.
package definition
