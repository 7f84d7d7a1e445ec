//go:build !purego

package prefetch

import (
	"unsafe"

	"l1sp/internal/accel"
)

var enabled = accel.Enabled(accel.Prefetch) //nolint:unused // the assembly reads it

// lines starts fetching the cache lines of size bytes from p.
//
//go:noescape
func lines(p unsafe.Pointer, size uintptr)

// line starts fetching the cache line of p.
//
//go:noescape
func line(p unsafe.Pointer)

// pointed starts fetching n values of a size, whose addresses lie stride bytes apart.
//
//go:noescape
func pointed(size uintptr, addresses unsafe.Pointer, stride uintptr, n int)

// picked starts fetching n elements of a table, whose positions are int32 that lie stride bytes apart.
//
//go:noescape
func picked(table unsafe.Pointer, size uintptr, positions unsafe.Pointer, stride uintptr, n int)
