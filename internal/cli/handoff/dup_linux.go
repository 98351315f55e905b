package handoff

import "syscall"

// dup2 is no system call on the newer of Linux's ports.
func dup2(from, to int) error { return syscall.Dup3(from, to, 0) }
