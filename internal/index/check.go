package index

import "slices"

// The functions here serve the checks with which each package vouches for the sections
// that it reads. Those cover all that a query relies on to stay within its arrays and
// to end. They cannot tell whether the geometry is that of the original map; the
// checksum does that.

// Within reports whether lo <= v < hi.
func Within[T Integer](v T, lo, hi int64) bool { return lo <= int64(v) && int64(v) < hi }

// AllWithin reports whether lo <= v < hi for each of the values.
func AllWithin[T Integer](values []T, lo, hi int64) bool {
	return !slices.ContainsFunc(values, func(v T) bool { return !Within(v, lo, hi) })
}

// Count returns the length of a slice, as a bound for Within.
func Count[T any](values []T) int64 { return int64(len(values)) }

// Offsets reports whether first cuts a slice of the given size into n parts.
func Offsets[T ~int32](first []T, n, size int) bool {
	return len(first) == n+1 && first[0] == 0 && int(first[n]) == size && slices.IsSorted(first)
}

// IsScale reports whether v is positive, and safe to multiply and divide by.
func IsScale(v float64) bool { return v > 1e-200 && v < 1e200 }
