package dao

import (
	"context"
	"fmt"
	"reflect"
)

// Connection is the product of a [ConnectionFactory].
type Connection struct {
	Host string
}

// ConnectionFactory is a FactoryBean: its bean name stands for the connection that it makes.
type ConnectionFactory struct {
	Host string
	made int
}

// GetObject makes the product.
func (f *ConnectionFactory) GetObject(context.Context) (any, error) {
	f.made++
	fmt.Println("ConnectionFactory: connecting to", f.Host)
	return &Connection{Host: f.Host}, nil
}

// ObjectType tells lookups by type what the product will be.
func (*ConnectionFactory) ObjectType() reflect.Type { return reflect.TypeFor[*Connection]() }

// Made counts the connections so far.
func (f *ConnectionFactory) Made() int { return f.made }
