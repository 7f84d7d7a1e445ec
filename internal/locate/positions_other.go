//go:build !amd64 || purego

package locate

import (
	"l1sp/internal/geom"
	"l1sp/internal/space"
)

// Without assembly, this is never called.
func positionsAVX2(*space.Point, *geom.Pair, int, *geom.Point, *geom.Point, float64, bool) {}
