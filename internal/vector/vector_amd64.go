//go:build !purego

package vector

import (
	"unsafe"

	"golang.org/x/sys/cpu"
)

// HasAVX2 reports whether assembly may run that uses AVX and AVX2, and no other extension.
var HasAVX2 = cpu.X86.HasAVX && cpu.X86.HasAVX2

// A width below is that of an Unsigned, and every count is positive.

// minPlusAVX2 takes a multiple of four numbers.
//
//go:noescape
func minPlusAVX2(dst *int64, src unsafe.Pointer, width, n int, shift, add int64)

//go:noescape
func lowerGroupsAVX2(dst *LengthGroup, at *int32, src *LengthGroup, n int, add int64)

//go:noescape
func gatewaysAVX2(dst *int64, toColumns *ColumnLengths, fours *fourGateways, n int)

//go:noescape
func relaxAVX2(lines unsafe.Pointer, width int, arcs *Arc, n int)

//go:noescape
func tightAVX2(sets *LaneSet, lines unsafe.Pointer, width int, arcs *Arc, n int, infinite uint64)

//go:noescape
func raiseAVX2(lines *Line[uint16], sets *LaneSet, steps *RaiseStep, n int)

// interleaveAVX2 fills groups of Lanes words from numbers of two or four bytes.
//
//go:noescape
func interleaveAVX2(words *uint64, lines unsafe.Pointer, width, groups int)
