// Package dao is the tutorial's data layer. Its types are plain Go, and print what happens to them.
package dao

import "fmt"

// Users is what a service needs to know of a user DAO.
type Users interface {
	CurrentUser() string
}

// UserDao is the first version of [Users].
type UserDao struct{}

// NewUserDao is the constructor, which beanrun finds by its name.
func NewUserDao() *UserDao {
	fmt.Println("UserDao: constructed")
	return &UserDao{}
}

// CurrentUser implements [Users].
func (*UserDao) CurrentUser() string { return "Ada" }

// UserDaoV2 is the second version of [Users]: it knows surnames.
type UserDaoV2 struct{}

// NewUserDaoV2 is the constructor.
func NewUserDaoV2() *UserDaoV2 {
	fmt.Println("UserDaoV2: constructed")
	return &UserDaoV2{}
}

// CurrentUser implements [Users].
func (*UserDaoV2) CurrentUser() string { return "Ada Lovelace" }
