// Package service holds the tutorial's services. They import nothing of beanrun.
package service

import (
	"fmt"

	"github.com/beanrun/beanrun/examples/tutorial/dao"
)

// UserService knows its DAO by interface only.
type UserService struct {
	users dao.Users
}

// NewUserService is the constructor.
func NewUserService() *UserService {
	fmt.Println("UserService: constructed")
	return &UserService{}
}

// SetUsers takes the property "users".
func (s *UserService) SetUsers(users dao.Users) {
	fmt.Printf("UserService: given a %T\n", users)
	s.users = users
}

// Greet is the init method.
func (s *UserService) Greet() { fmt.Printf("UserService: hello, %s\n", s.users.CurrentUser()) }
