package route

import (
	"slices"

	"l1sp/internal/vector"
)

// A vertexFilter is accel.VertexFilter, for one goroutine. It drops most of the vertices at which
// a taut path cannot turn. Each vertex in the funnel costs a branch that cannot be predicted, so
// the filter takes none: it writes each vertex, and keeps it or not by counting.
//
// Let two travellers change height only when forced, one from each end. Every shortest path runs
// between them, so the taut one can turn only at a vertex that pushes one of them up or down.
//
//	. - - - - - - - - - - - - - - - - -t     the traveller from t
//	:                    ___...---~~~  :
//	:             _.*---+ - - - - - - -'     the traveller from s,
//	:      __..--~  |###|                    whom the vertex * has pushed up
//	s .--~ - - - - -|###|
type vertexFilter struct {
	// pushesBack is 1 for each vertex that pushes the traveller from t.
	pushesBack []uint8
	dropped    int
}

// keep returns, in place, the vertices at which the taut path between two heights may turn.
// A nil filter keeps all.
func (f *vertexFilter) keep(vertices []reflexVertex, from, to int64) []reflexVertex {
	if f == nil {
		return vertices
	}
	f.pushesBack = slices.Grow(f.pushesBack[:0], len(vertices))
	pushesBack := f.pushesBack[:len(vertices)]
	for i := len(vertices) - 1; i >= 0; i-- {
		pushed := vertices[i].push(to)
		pushesBack[i], to = vector.Bit(pushed != to), pushed
	}
	kept := 0
	for i, v := range vertices {
		pushed := v.push(from)
		vertices[kept] = v
		kept += int(pushesBack[i] | vector.Bit(pushed != from))
		from = pushed
	}
	f.dropped += len(vertices) - kept
	return vertices[:kept]
}

// push returns the height nearest to y that passes over a floor vertex, or under a ceiling vertex.
func (v reflexVertex) push(y int64) int64 { return max(y^v.flip(), v.mark) ^ v.flip() }
