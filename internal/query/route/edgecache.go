package route

import (
	"math/bits"

	"l1sp/internal/graph"
)

// An edgeCache remembers the legs between nodes of G that follow each other on a path and
// lie on two junctions. Shortest paths share their edges, and one load here spares those of
// two junctions, their windows and a passage. It serves one goroutine, and changes no result.
type edgeCache []edge

// An edge fills one cache line.
type edge struct {
	// from and to are equal in an edge that is not yet in use.
	from, to graph.NodeID
	// first has no tree if the edge passes no corridor.
	first leg
	rest  []leg
}

// newEdgeCache returns the cache for a G of so many nodes.
func newEdgeCache(nodes int) edgeCache {
	const edgesPerNode, mostEdges = 4, 1 << 16
	return make(edgeCache, min(edgesPerNode*nodes, mostEdges))
}

// slot returns the only place in which the cache may hold an edge.
func (c edgeCache) slot(from, to graph.NodeID) *edge {
	return &c[scatter(uint64(from)<<32|uint64(to), len(c))]
}

func (e *edge) set(from, to graph.NodeID, legs []leg) {
	*e = edge{from: from, to: to, rest: e.rest[:0]}
	if len(legs) > 0 {
		e.first, e.rest = legs[0], append(e.rest, legs[1:]...)
	}
}

func (e *edge) appendTo(legs []leg) []leg {
	legs = e.first.appendTo(legs)
	if len(e.rest) > 0 {
		legs = append(legs, e.rest...)
	}
	return legs
}

// scatter hashes a key to a number below n.
func scatter(key uint64, n int) uint64 {
	const golden = 0x9e3779b97f4a7c15 // 2^64 over the golden ratio
	place, _ := bits.Mul64((key^key>>29)*golden, uint64(n))
	return place
}
