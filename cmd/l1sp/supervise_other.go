//go:build !linux

package main

// supervise leaves the work to this process: only Linux enforces the limits of
// ulimit on Go's allocations.
func supervise() (status int, done bool) { return 0, false }
