// Package prefetch asks the processor to fetch memory that will soon be read. It
// changes no result, and does nothing on processors other than amd64.
package prefetch

import "unsafe"

// Value starts fetching the cache line at which *p begins.
func Value[T any](p *T) { line(unsafe.Pointer(p)) }

// Whole starts fetching all of *p.
func Whole[T any](p *T) { lines(unsafe.Pointer(p), unsafe.Sizeof(*p)) }

// Slice starts fetching all of s.
func Slice[T any](s []T) {
	lines(unsafe.Pointer(unsafe.SliceData(s)), uintptr(len(s))*unsafe.Sizeof(*new(T)))
}

// Pointed starts fetching, for each of the rows, the first and the last cache line of
// **pointer(row). That function must return a field of its row.
func Pointed[T, R any](rows []R, pointer func(row *R) **T) {
	if len(rows) > 0 {
		pointed(unsafe.Sizeof(*new(T)), unsafe.Pointer(pointer(&rows[0])), unsafe.Sizeof(rows[0]), len(rows))
	}
}

// Picked starts fetching, for each of the rows, the first and the last cache line of
// table[*key(row)]. The key must return a field of its row, which need not lie within the table.
//
// A loop that loads the same values has fewer of them under way at once, since its other
// instructions fill the processor's window.
func Picked[T, R any, K ~int32](table []T, rows []R, key func(row *R) *K) {
	if len(rows) > 0 && len(table) > 0 {
		picked(unsafe.Pointer(&table[0]), unsafe.Sizeof(table[0]), unsafe.Pointer(key(&rows[0])), unsafe.Sizeof(rows[0]), len(rows))
	}
}
