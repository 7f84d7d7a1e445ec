// Package recast views slices of the public package's points as slices of geom's,
// and back, without a copy. The constraints prove that both have one layout.
package recast

import "unsafe"

type point interface{ ~struct{ X, Y float64 } }

// Points returns the memory of s as points of another type.
func Points[To, From point](s []From) []To { return view[To](s) }

// Pairs returns the memory of s as pairs of another type.
func Pairs[To ~struct{ S, T P }, From ~struct{ S, T Q }, P, Q point](s []From) []To {
	return view[To](s)
}

// PointsOfPairs returns the memory of s as twice as many points.
func PointsOfPairs[Pair ~struct{ S, T P }, P point](s []Pair) []P {
	return unsafe.Slice((*P)(unsafe.Pointer(unsafe.SliceData(s))), 2*len(s))
}

// Coordinates returns the memory of s as twice as many numbers.
func Coordinates[P point](s []P) []float64 {
	return unsafe.Slice((*float64)(unsafe.Pointer(unsafe.SliceData(s))), 2*len(s))
}

// Rings returns the memory of s as rings of another type.
func Rings[To ~[]P, From ~[]Q, P, Q point](s []From) []To { return view[To](s) }

type spot interface {
	~struct {
		X, Y   float64
		Storey int
	}
}

// Spots returns the memory of s as points on storeys of another type.
func Spots[To, From spot](s []From) []To { return view[To](s) }

// SpotPairs returns the memory of s as pairs of such points of another type.
func SpotPairs[To ~struct{ S, T P }, From ~struct{ S, T Q }, P, Q spot](s []From) []To {
	return view[To](s)
}

func view[To, From any](s []From) []To {
	return unsafe.Slice((*To)(unsafe.Pointer(unsafe.SliceData(s))), cap(s))[:len(s)]
}
