// Package desk takes orders and ships them. It knows nothing of beanrun.
package desk

import (
	"context"
	"encoding/json"
	"net/http"
	"strconv"
	"sync"

	"github.com/go-chi/chi/v5"
	lru "github.com/hashicorp/golang-lru/v2"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/beanrun/beanrun/examples/orders/ordersv1"
)

// Order is one item that was asked for.
type Order struct {
	ID      int64  `json:"id"`
	Item    string `json:"item"`
	Shipped bool   `json:"shipped"`
}

// Desk keeps its orders in memory.
type Desk struct {
	ordersv1.UnimplementedOrdersServer

	mu sync.Mutex
	// Both guarded by mu.
	orders []*Order                   // by ID, which starts at 1
	recent *lru.Cache[string, *Order] // by request ID
}

// NewDesk returns a desk that knows a repeated request for as long as recent holds it.
func NewDesk(recent *lru.Cache[string, *Order]) *Desk { return &Desk{recent: recent} }

// Place implements [ordersv1.OrdersServer].
func (d *Desk) Place(_ context.Context, request *ordersv1.PlaceRequest) (*ordersv1.PlaceResponse, error) {
	if request.GetRequestId() == "" || request.GetItem() == "" {
		return nil, status.Error(codes.InvalidArgument, "an order needs a request id and an item")
	}
	d.mu.Lock()
	defer d.mu.Unlock()
	order, repeated := d.recent.Get(request.GetRequestId())
	if !repeated {
		order = &Order{ID: int64(len(d.orders) + 1), Item: request.GetItem()}
		d.orders = append(d.orders, order)
		d.recent.Add(request.GetRequestId(), order)
	}
	return &ordersv1.PlaceResponse{OrderId: order.ID}, nil
}

// Ship sends off every order that is waiting.
func (d *Desk) Ship() {
	d.mu.Lock()
	defer d.mu.Unlock()
	for _, order := range d.orders {
		order.Shipped = true
	}
}

// Show answers with the order that the route's {id} names.
func (d *Desk) Show(w http.ResponseWriter, r *http.Request) {
	order, found := d.find(chi.URLParam(r, "id"))
	if !found {
		http.NotFound(w, r)
		return
	}
	w.Header().Set("Content-Type", "application/json")
	_ = json.NewEncoder(w).Encode(order) // the client has gone
}

func (d *Desk) find(id string) (Order, bool) {
	d.mu.Lock()
	defer d.mu.Unlock()
	n, err := strconv.Atoi(id)
	if err != nil || n < 1 || n > len(d.orders) {
		return Order{}, false
	}
	return *d.orders[n-1], true
}
