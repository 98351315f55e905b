package probe

// Dao is the interface that the autowiring cases ask for.
type Dao interface {
	isDao()
}

// SQLDao is one [Dao]. Bean files and the log call it SqlDao.
type SQLDao struct{ probe }

func (*SQLDao) isDao() {}

// MemDao is another [Dao].
type MemDao struct{ probe }

func (*MemDao) isDao() {}

// Cache is a collaborator that is no [Dao].
type Cache struct{ probe }

// Client takes its collaborators through setters or through one of three constructors.
type Client struct{ probe }

func (l *Log) newClient(args ...any) *Client { return &Client{l.newProbe("Client", args...)} }

// SetDao logs the call.
func (c *Client) SetDao(dao Dao) { c.mustDo("setDao", dao) }

// SetCache logs the call.
func (c *Client) SetCache(cache *Cache) { c.mustDo("setCache", cache) }

// SetTitle logs the call.
func (c *Client) SetTitle(title string) { c.mustDo("setTitle", title) }

// Pool takes every [Dao] at once.
type Pool struct{ probe }

// SetDaos logs the call.
func (p *Pool) SetDaos(daos []Dao) { p.mustDo("setDaos", daos) }

// SetDaoMap logs the call.
func (p *Pool) SetDaoMap(daos map[string]Dao) { p.mustDo("setDaoMap", daos) }
