//go:build !linux

package memory

// Capped reports false: only Linux holds Go to the limits of ulimit.
func Capped() bool { return false }

// Watch returns nil: only Linux has control groups.
func Watch() error { return nil }
