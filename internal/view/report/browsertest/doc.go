// Package browsertest tries the report's page in headless Chromium. It is a module of its own, so
// that beanrun's other tests need no browser:
//
//	go test -C internal/view/report/browsertest ./...
//
// The browser is looked for on the PATH, unless CHROMIUM names it. With -shots=DIR each test leaves
// its page and a screenshot there.
package browsertest
