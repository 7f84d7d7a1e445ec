//go:build !purego

package vector

import (
	"unsafe"

	"golang.org/x/sys/cpu"
)

// vectors says that the assembly may run. Tests turn it off to reach the portable twins.
var vectors = cpu.X86.HasAVX2

// minPlusAVX2 takes a positive multiple of four cells, each 2, 4 or 8 bytes wide.
//
//go:noescape
func minPlusAVX2(dst *int64, src unsafe.Pointer, width uintptr, n int, shift, add int64)

// lengthsAVX2 takes a positive multiple of four lengths; those above longest become +Inf.
//
//go:noescape
func lengthsAVX2(dst *float64, steps *int64, n int, unit, add float64, longest int64)
