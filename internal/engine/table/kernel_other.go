//go:build !amd64 || purego

package table

import (
	"l1sp/internal/geom"
	"l1sp/internal/space"
)

// Without assembly, the functions below are never called.
var vectors = false

func locateAVX2(*Raster, *geom.Pair, *space.Point, *int32, int)                 {}
func expectAVX2(*Face, *int32, *uint16, int)                                    {}
func leastAVX2(*Face, *int32, *space.Point, *uint16, *int64, int, int64, int64) {}
