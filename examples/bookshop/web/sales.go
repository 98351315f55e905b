package web

import (
	"context"
	"encoding/json"
	"net/http"

	"github.com/beanrun/beanrun/examples/bookshop/book"
)

// Sales has a handler for each thing that the till does.
type Sales struct {
	Till  book.Till
	Books *Books // for its way of answering
}

// Receive stocks a copy of each book whose ID is in the body.
func (s *Sales) Receive(w http.ResponseWriter, r *http.Request) { s.change(w, r, s.Till.Receive) }

// Sell sells a copy of each book whose ID is in the body, or none.
func (s *Sales) Sell(w http.ResponseWriter, r *http.Request) { s.change(w, r, s.Till.Sell) }

// List answers with the ID of each copy that was sold.
func (s *Sales) List(w http.ResponseWriter, r *http.Request) {
	ids, err := s.Till.Sold(r.Context())
	s.Books.answer(w, r, http.StatusOK, append([]int64{}, ids...), err)
}

func (s *Sales) change(w http.ResponseWriter, r *http.Request, do func(context.Context, []int64) error) {
	var ids []int64
	if err := json.NewDecoder(http.MaxBytesReader(w, r.Body, largestBody)).Decode(&ids); err != nil || len(ids) == 0 {
		s.Books.reply(w, r, http.StatusBadRequest, problem{"want a body like [1, 2]"})
		return
	}
	s.Books.answer(w, r, http.StatusCreated, ids, do(r.Context(), ids))
}
