package route

import (
	"slices"

	"l1sp/internal/space"
)

// A reflexVertex is a corner of the floor or of the ceiling, round which a taut path may turn.
type reflexVertex struct {
	x int64
	// mark is the height of a floor vertex, and the complement of that of a ceiling vertex,
	// which is negative.
	mark int64
}

func floorVertex(x, y int64) reflexVertex   { return reflexVertex{x, y} }
func ceilingVertex(x, y int64) reflexVertex { return reflexVertex{x, ^y} }

// flip turns a mark into a height and back, by exclusive or.
func (v reflexVertex) flip() int64 { return v.mark >> 63 }

func (v reflexVertex) boundary() int { return lower + int(v.flip()) }
func (v reflexVertex) xy() xy        { return xyAt(v.x, v.mark^v.flip()) }

// appendVertices appends vertices, in reverse if backward is 1.
func appendVertices(dst, vertices []reflexVertex, backward uint8) []reflexVertex {
	n := len(dst)
	dst = slices.Grow(dst, len(vertices))[:n+len(vertices)]
	at, step := n+int(backward)*(len(vertices)-1), 1-2*int(backward)
	for _, v := range vertices {
		dst[at] = v
		at += step
	}
	return dst
}

// appendOpening appends the two vertices between which a path passes two facing walls.
func appendOpening(dst []reflexVertex, out, in *space.Wall) []reflexVertex {
	return append(dst, floorVertex(in.X, max(out.Lo, in.Lo)), ceilingVertex(in.X, min(out.Hi, in.Hi)))
}
