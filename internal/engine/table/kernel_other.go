//go:build !amd64 || purego

package table

import "l1sp/internal/space"

// Without assembly, the functions below are never called.

func locateAVX2(*faces, *batch, *space.Point, int) bool                { return false }
func measureAVX2(*faces, *batch, *uint16, int64, int32, bool, int) int { return 0 }
