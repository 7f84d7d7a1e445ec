// Package prefetch asks the processor to fetch memory that will soon be read. It
// changes no result, and does nothing on processors other than amd64.
package prefetch

import "unsafe"

// Value starts fetching the cache line at which *p begins.
func Value[T any](p *T) { lines(unsafe.Pointer(p), 1) }

// Whole starts fetching all of *p.
func Whole[T any](p *T) { lines(unsafe.Pointer(p), unsafe.Sizeof(*p)) }

// Slice starts fetching all of s.
func Slice[T any](s []T) {
	if len(s) > 0 {
		lines(unsafe.Pointer(&s[0]), uintptr(len(s))*unsafe.Sizeof(s[0]))
	}
}
