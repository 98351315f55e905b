package store_test

import (
	"database/sql"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	_ "modernc.org/sqlite" // also keeps "go mod tidy" from dropping the driver that the bean file names

	"github.com/beanrun/beanrun/examples/bookshop/book"
	"github.com/beanrun/beanrun/examples/bookshop/store"
)

func TestStores(t *testing.T) {
	db, err := sql.Open("sqlite", filepath.Join(t.TempDir(), "books.db"))
	require.NoError(t, err)
	t.Cleanup(func() { assert.NoError(t, db.Close()) })
	onDisk := store.NewSQL(db)
	require.NoError(t, onDisk.Migrate(t.Context()))

	for name, books := range map[string]book.Store{"memory": new(store.Memory), "sql": onDisk} {
		t.Run(name, func(t *testing.T) {
			want := []book.Book{{ID: 1, Title: "Emma", Author: "Austen"}, {ID: 2, Title: "Dracula", Author: "Stoker"}}
			for _, b := range want {
				added, err := books.Add(t.Context(), book.Book{ID: 99, Title: b.Title, Author: b.Author})
				require.NoError(t, err)
				assert.Equal(t, b, added)
			}

			all, err := books.List(t.Context())
			require.NoError(t, err)
			assert.Equal(t, want, all)

			second, err := books.Get(t.Context(), 2)
			require.NoError(t, err)
			assert.Equal(t, want[1], second)

			for _, id := range []int64{0, 3} {
				_, err = books.Get(t.Context(), id)
				assert.ErrorIs(t, err, book.ErrNotFound)
			}
		})
	}
}
