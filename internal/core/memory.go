package core

import "l1sp/internal/memory"

// The figures here are estimates in bytes, as measured on the footprints of cities.

// GraphBytes estimates the peak of sketching a core with so many cut-lines and making its
// graph G, with the garbage.
func GraphBytes(cutLines int) int64 { return 1300 * int64(cutLines) }

// Bytes returns the memory of a sketch.
func (s *Sketch) Bytes() int64 {
	return bytesOf(s.X) + bytesOf(s.Depth) + bytesOf(s.Bands) + bytesOf(s.Canals)
}

// Bytes returns the memory of a core that was made from a sketch, beyond what they share.
func (c *Core) Bytes() int64 {
	g := &c.G
	return bytesOf(g.FirstNode) + bytesOf(g.Y) + 2*bytesOf(g.Onward[0]) + 2*bytesOf(c.Links[0]) + bytesOf(c.Canals) + bytesOf(c.Part)
}

// PackedBytes estimates the size of the core's sections.
func (c *Core) PackedBytes() int64 { return 8*int64(len(c.G.Y)) + 15*int64(len(c.Bands)+len(c.Canals)) }

// monotoneBytes estimates the peak of newMonotone.
func (c *Core) monotoneBytes() int64 { return 4*int64(len(c.G.Y)) + 300*int64(len(c.X)) }

func bytesOf[T any](values []T) int64 { return int64(len(memory.BytesOf(values))) }
