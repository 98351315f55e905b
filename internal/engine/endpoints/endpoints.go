// Package endpoints has the HTTP side of a container, interpreted or compiled.
package endpoints

import (
	"context"
	"encoding/json"
	"net/http"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/engine/requests"
	"github.com/beanrun/beanrun/internal/problem/locate"
	"github.com/beanrun/beanrun/internal/problem/redact"
)

// RequestScope gives each HTTP request a request scope, and warns of the beans that fail to be destroyed.
func RequestScope(next http.Handler, warn func(*beans.Error)) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		ctx, end := requests.Begin(r.Context())
		defer func() {
			for _, err := range locate.Split(end()) {
				warn(err)
			}
		}()
		next.ServeHTTP(w, r.WithContext(ctx))
	})
}

// Result is the outcome of one bean's health check.
type Result = struct {
	Bean string
	Err  error
}

// Health serves the results of the checks as JSON.
func Health[R ~Result](health func(context.Context) []R) http.Handler {
	type check struct {
		Bean   string `json:"bean,omitempty"`
		Status string `json:"status"`
		Error  string `json:"error,omitempty"`
	}
	type page struct {
		Status string  `json:"status"`
		Checks []check `json:"checks"`
	}
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		body, status := page{Status: "up", Checks: []check{}}, http.StatusOK
		for _, each := range health(r.Context()) {
			result := Result(each)
			line := check{Bean: result.Bean, Status: "up"}
			if result.Err != nil {
				line.Status, line.Error = "down", redact.Passwords(locate.Split(result.Err)[0].Message)
				body.Status, status = "down", http.StatusServiceUnavailable
			}
			body.Checks = append(body.Checks, line)
		}
		w.Header().Set("Content-Type", "application/json")
		w.Header().Set("Cache-Control", "no-store")
		w.WriteHeader(status)
		_ = json.NewEncoder(w).Encode(body) // the client has gone
	})
}
