package service

import (
	"fmt"

	"github.com/beanrun/beanrun/examples/tutorial/dao"
)

// Monitor holds a FactoryBean's product twice, and the FactoryBean itself.
type Monitor struct {
	Reader, Writer *dao.Connection
	Factory        *dao.ConnectionFactory
}

// Report is the init method.
func (m *Monitor) Report() {
	fmt.Printf("Monitor: reader and writer are the same %T: %t\n", m.Reader, m.Reader == m.Writer)
	fmt.Printf("Monitor: the %T has made %d\n", m.Factory, m.Factory.Made())
}
