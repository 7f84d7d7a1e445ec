//go:build !purego

package locate

import (
	"l1sp/internal/geom"
	"l1sp/internal/space"
)

// positionsAVX2 takes at least one pair, in a frame that is not turned.
//
//go:noescape
func positionsAVX2(positions *space.Point, pairs *geom.Pair, n int, origin, most *geom.Point, scale float64, onCells bool)
