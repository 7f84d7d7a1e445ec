package core

import (
	"l1sp/internal/graph"
	"l1sp/internal/space"
)

// An approach is a node of G as the gateway of the slot below it, or of the slot above.
//
// A point whose sight line passes the slot needs the node only for some ways. Others have
// a bypass, a neighbour that the point reaches as soon by another of its gateways:
//
//	    |
//	    v --------- u        the way by v to u is no shorter than that by q,
//	    |           q        and the way by v to w no shorter than that straight down
//	s - + - - - - - +
//	    w           |
//
// A bypass leads to a higher cut-line or is a detour, so not all gateways are bypassed.

// A Bypass is a neighbour of a node, at a distance.
type Bypass struct {
	Node   graph.NodeID
	Length int64
	// Holds tells, for each of the node's two approaches, whether the neighbour is a bypass.
	Holds [2]bool
}

// AppendBypasses appends those of a node on a cut-line, at most four. The core must be unpacked.
func (c *Core) AppendBypasses(dst []Bypass, j space.CutLineID, v graph.NodeID) []Bypass {
	g := &c.G
	if v > g.FirstNode[j] {
		dst = append(dst, Bypass{v - 1, g.Y[v] - g.Y[v-1], [2]bool{true, false}})
	}
	if v+1 < g.FirstNode[j+1] {
		dst = append(dst, Bypass{v + 1, g.Y[v+1] - g.Y[v], [2]bool{false, true}})
	}
	slotBelow := int(v) + int(j)
	for side := range space.Side(2) {
		link := Bypass{Node: c.Links[side][v]}
		for approach, onward := range g.Onward[side][slotBelow:][:2] {
			if onward >= 0 && g.FirstNode[onward] <= link.Node && link.Node < g.FirstNode[onward+1] {
				link.Length, link.Holds[approach] = space.Abs(c.X[onward]-c.X[j]), true
			}
		}
		if link.Holds != [2]bool{} {
			dst = append(dst, link)
		}
	}
	return dst
}
