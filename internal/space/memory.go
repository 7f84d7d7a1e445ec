package space

import (
	"l1sp/internal/memory"
	"l1sp/internal/space/repair"
)

// The figures here are estimates in bytes, as measured on the footprints of cities.

// DivideBytes estimates the peak of Divide, with its input and its garbage.
func DivideBytes(cut *repair.Decomposition) int64 { return 190 * int64(len(cut.Trapezoids)) }

// Bytes returns the memory of a space that Divide has made.
func (s *Space) Bytes() int64 {
	return int64(len(memory.BytesOf(s.Walls)) + len(memory.BytesOf(s.Parent)) + len(memory.BytesOf(s.Regions)))
}

// SlabBytes estimates what Sections needs beside the space and its result.
func (s *Space) SlabBytes() int64 { return 50 * int64(len(s.Parent)) }

// PackedBytes estimates the size of the space's sections.
func (s *Space) PackedBytes() int64 { return 26 * int64(len(s.Parent)) }
