//go:build !purego

package table

import (
	"golang.org/x/sys/cpu"

	"l1sp/internal/geom"
	"l1sp/internal/space"
)

// vectors says that the assembly may run. Tests turn it off to reach the portable twins.
var vectors = cpu.X86.HasAVX2

//go:noescape
func locateAVX2(r *Raster, pairs *geom.Pair, spots *space.Point, cells *int32, n int)

// expectAVX2 starts fetching the cells of the table that leastAVX2 will read.
//
//go:noescape
func expectAVX2(faces *Face, ids *int32, table *uint16, n int)

//go:noescape
func leastAVX2(faces *Face, ids *int32, spots *space.Point, table *uint16, out *int64, n int, shift, tableShift int64)
