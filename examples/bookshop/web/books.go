// Package web is the shop's JSON interface. The routes are in the bean file.
package web

import (
	"context"
	"encoding/json"
	"errors"
	"net/http"
	"strconv"

	"github.com/beanrun/beanrun/examples/bookshop/book"
)

const largestBody = 1 << 20

// Books has a handler for each thing that can be done with books.
type Books struct {
	Store book.Store
	// Visit fetches the bean of the request that the context belongs to.
	Visit func(context.Context) (*Visit, error)
}

// List answers with every book.
func (b *Books) List(w http.ResponseWriter, r *http.Request) {
	books, err := b.Store.List(r.Context())
	b.answer(w, r, http.StatusOK, append([]book.Book{}, books...), err)
}

// Get answers with the book that the path's {id} names.
func (b *Books) Get(w http.ResponseWriter, r *http.Request) {
	id, err := strconv.ParseInt(r.PathValue("id"), 10, 64)
	if err != nil {
		b.reply(w, r, http.StatusBadRequest, problem{"the id must be a number"})
		return
	}
	found, err := b.Store.Get(r.Context(), id)
	b.answer(w, r, http.StatusOK, found, err)
}

// Add stores the book in the body, and answers with it and its new ID.
func (b *Books) Add(w http.ResponseWriter, r *http.Request) {
	var entry book.Book
	if err := json.NewDecoder(http.MaxBytesReader(w, r.Body, largestBody)).Decode(&entry); err != nil || entry.Title == "" {
		b.reply(w, r, http.StatusBadRequest, problem{`want a body like {"title": "Emma", "author": "Austen"}`})
		return
	}
	added, err := b.Store.Add(r.Context(), entry)
	b.answer(w, r, http.StatusCreated, added, err)
}

type problem struct {
	Error string `json:"error"`
}

// answer replies with the outcome of a call to the store, whose failures are for the log alone.
func (b *Books) answer(w http.ResponseWriter, r *http.Request, status int, body any, err error) {
	switch {
	case errors.Is(err, book.ErrNotFound):
		b.reply(w, r, http.StatusNotFound, problem{err.Error()})
	case errors.Is(err, book.ErrSoldOut):
		b.reply(w, r, http.StatusConflict, problem{err.Error()})
	case err != nil:
		b.reply(w, r, http.StatusInternalServerError, problem{"the store failed"}, "error", err)
	default:
		b.reply(w, r, status, body)
	}
}

func (b *Books) reply(w http.ResponseWriter, r *http.Request, status int, body any, notes ...any) {
	visit, err := b.Visit(r.Context())
	if err != nil {
		http.Error(w, err.Error(), http.StatusInternalServerError)
		return
	}
	visit.Note("method", r.Method, "path", r.URL.Path, "status", status)
	visit.Note(notes...)
	w.Header().Set("Content-Type", "application/json")
	w.Header().Set("X-Request-Id", visit.ID())
	w.WriteHeader(status)
	if err := json.NewEncoder(w).Encode(body); err != nil {
		visit.Note("unsent", err)
	}
}
