//go:build !linux && !darwin && !windows

package memory

// available returns 0, for unknown.
func available() int64 { return 0 }
