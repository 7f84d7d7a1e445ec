package repair

import (
	"fmt"
	"slices"
	"unsafe"

	"l1sp/internal/geom"
	"l1sp/internal/memory"
)

// What the steps hold at their peaks, beside the caller's polygons.
const (
	pieceBytes = int64(unsafe.Sizeof(piece{}))
	// Slicing holds a trapezoid, its sides and a chord for each piece of the
	// boundary, first by strip and then in one list.
	bytesPerSlicedPiece = 170
	// A weld or an overlay holds the rings, their edges, the order of its sweep,
	// and the boundary that it makes.
	bytesPerSweptVertex = 190
	// A clearance holds the trapezoids without it, and their outline, on top of that.
	bytesPerErodedVertex = 400
)

// PeakBytes estimates the most memory that Cut holds at once for a map, beside the
// map itself and without garbage. It cannot foresee crossings, each of which adds
// about as much as two vertices; Cut fails with memory.ErrShort if they do not fit.
func PeakBytes(d geom.Domain, opt Options) int64 {
	vertices, _ := count(d.Polygons, d.Blocked, d.Opened, opt.Within)
	if opt.Reach != (geom.Point{}) {
		return int64(vertices) * bytesPerErodedVertex
	}
	return int64(vertices) * bytesPerSweptVertex
}

// afford fails if the job should end, or if n things of a size do not fit in memory.
func (c workers) afford(n int, bytes int64) error {
	const small = 1 << 20
	if err := c.ctx.Err(); err != nil || int64(n)*bytes < small {
		return err
	}
	return memory.Check(int64(n) * bytes)
}

// grown returns a list with room for one more item, for lists that crossings may
// make far longer than the input. If memory is short, it ends the sweep and empties
// the list.
func grown[T any](s *sweep, list []T) []T {
	if len(list) < cap(list) {
		return list
	}
	more := len(list)/2 + 8
	// Half of the sum is for what the items point to.
	if err := s.workers.afford(len(list)+more, 2*int64(unsafe.Sizeof(list[0]))); err != nil {
		if s.err = err; s.crossings > len(list)/4 {
			s.err = fmt.Errorf("edges cross %d times or more: %w", s.crossings, err)
		}
		return list[:0]
	}
	return slices.Grow(list, more)
}
