//go:build !purego

package table

import "l1sp/internal/geom"

// Both take at least one pair, and at most a batch.

//go:noescape
func locateAVX2(f *faces, b *batch, pairs *geom.Pair, n int) (nearBorder bool)

// measureAVX2 returns the number of unusual pairs. With fetch it fetches the numbers of each
// pair some pairs ahead.
//
//go:noescape
func measureAVX2(f *faces, b *batch, numbers *uint16, shift int64, unused int32, fetch bool, out *float64, n int, unit float64) int
