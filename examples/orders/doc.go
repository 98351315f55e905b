// Package orders is a gRPC and HTTP service with no main function: orders.xml wires it.
//
//	go tool beanrun run orders.xml
package orders

import _ "github.com/robfig/cron/v3" // only orders.xml names it, so "go mod tidy" would drop it
