//go:build !purego

package prefetch

import "unsafe"

// lines starts fetching the cache lines of size bytes from p.
//
//go:noescape
func lines(p unsafe.Pointer, size uintptr)

// line starts fetching the cache line of p.
//
//go:noescape
func line(p unsafe.Pointer)
