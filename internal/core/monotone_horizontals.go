package core

import (
	"cmp"
	"slices"

	"l1sp/internal/graph"
	"l1sp/internal/memory"
	"l1sp/internal/space"
)

// A horizontal is the whole sight line of a core vertex, to the left and to the right. The
// horizontals cut the core into rectangles, its strips, as the cut-lines cut it into bands:
//
//	+-------------------------------+
//	|             strip             |
//	+- - - - - -+-------+- - - - - -+  horizontal
//	|   strip   | hole  |   strip   |
//	+- - - - - -+-------+- - - - - -+  horizontal
//	|             strip             |
//	+-------------------------------+
//
// Links lead from every node of a horizontal to its node on the highest cut-line that it
// meets. Likewise a strip is one slot of the highest cut-line that it meets.

// horizontals returns the horizontal of each node of G, and the heights of the horizontals, which never fall.
func (c *Core) horizontals() (horizontalOf []lineID, heights []int64) {
	left, right := c.Links[space.Left], c.Links[space.Right]
	type top struct {
		y    int64
		node graph.NodeID
	}
	tops := make([]top, 0, 3*len(c.X)/2) // which is enough on most maps
	for v, y := range c.G.Y {
		if left[v] < 0 && right[v] < 0 {
			tops = append(tops, top{y, graph.NodeID(v)})
		}
	}
	slices.SortFunc(tops, func(a, b top) int { return cmp.Compare(a.y, b.y) })
	horizontalOf = memory.Scattered[lineID](len(c.G.Y))
	heights = make([]int64, max(len(tops), 1))
	for horizontal, t := range tops {
		horizontalOf[t.node], heights[horizontal] = lineID(horizontal), t.y
	}
	// A node with nothing higher to its left reaches the top by going right alone. All
	// others reach such a node by going left.
	for v := len(horizontalOf) - 1; v >= 0; v-- {
		if left[v] < 0 && right[v] >= 0 {
			horizontalOf[v] = horizontalOf[right[v]]
		}
	}
	for v, u := range left {
		if u >= 0 {
			horizontalOf[v] = horizontalOf[u]
		}
	}
	return horizontalOf, heights
}

// stripEnds returns, for each node whose slot below has nothing higher on the given side,
// the last cut-line that the slot's sight lines meet on that side.
func (c *Core) stripEnds(side space.Side) []space.CutLineID {
	g, back := &c.G, 1-side
	ends := slices.Repeat([]space.CutLineID{-1}, len(g.Y))
	// From that side inwards, each slot hands its end to the slots that it sees behind it.
	// The first to reach a slot is the farthest. Only in a damaged index could the work grow.
	work := mostLevels * len(g.Y)
	for j := range cutLinesTowards(len(c.X), back) {
		for v := g.FirstNode[j] + 1; v < g.FirstNode[j+1]; v++ {
			if ends[v] < 0 {
				ends[v] = j
			}
			slot := int(v) + int(j)
			if g.Onward[side][slot] >= 0 || g.Onward[back][slot] < 0 {
				continue
			}
			for u := c.Links[back][v-1] + 1; u <= c.Links[back][v] && work > 0; u, work = u+1, work-1 {
				if ends[u] < 0 {
					ends[u] = ends[v]
				}
			}
		}
	}
	return ends
}

// A monotoneCanal is a canal that never turns back, with its ends from the left.
type monotoneCanal struct {
	nodes    [2]graph.NodeID
	cutLines [2]space.CutLineID
	x, y     [2]int64
}

func (c *Core) monotoneCanals() []monotoneCanal {
	var found []monotoneCanal
	for _, canal := range c.Canals {
		k := monotoneCanal{nodes: [2]graph.NodeID{min(canal.A, canal.B), max(canal.A, canal.B)}}
		for end, v := range k.nodes {
			k.cutLines[end] = c.G.CutLineOf(v)
			k.x[end], k.y[end] = c.X[k.cutLines[end]], c.G.Y[v]
		}
		if k.x[0] < k.x[1] && canal.Weight == k.x[1]-k.x[0]+space.Abs(k.y[1]-k.y[0]) {
			found = append(found, k)
		}
	}
	return found
}

func (c *Core) passagesBetweenCutLines(canals []monotoneCanal) []passage {
	passages := make([]passage, 0, len(c.Bands)+len(canals))
	for _, b := range c.Bands {
		passages = append(passages, passage{ends: b.Ends, aside: [2]int64{b.Lo, b.Hi}, kind: rectangle})
	}
	for _, k := range canals {
		passages = append(passages, passage{ends: k.cutLines, aside: k.y, kind: squareCanal})
	}
	return passages
}

func (c *Core) passagesBetweenHorizontals(horizontalOf []lineID, heights []int64, canals []monotoneCanal) []passage {
	g := &c.G
	leftEnd, rightEnd := c.stripEnds(space.Left), c.stripEnds(space.Right)
	// The core is planar, so it has as many strips as horizontals and holes together.
	passages := make([]passage, 0, len(heights)+len(c.Bands)/2+len(canals))
	add := func(below, above graph.NodeID, aside [2]int64, kind passageKind) {
		if ends := [2]lineID{horizontalOf[below], horizontalOf[above]}; heights[ends[0]] < heights[ends[1]] {
			passages = append(passages, passage{ends, aside, kind})
		}
	}
	for j := range c.X {
		for v := g.FirstNode[j] + 1; v < g.FirstNode[j+1]; v++ {
			if slot := int(v) + j; g.Onward[space.Left][slot] < 0 && g.Onward[space.Right][slot] < 0 {
				add(v-1, v, [2]int64{c.X[leftEnd[v]], c.X[rightEnd[v]]}, rectangle)
			}
		}
	}
	for _, k := range canals {
		low := bit(k.y[0] > k.y[1])
		add(k.nodes[low], k.nodes[1-low], [2]int64{k.x[low], k.x[1-low]}, grazingCanal)
	}
	return passages
}
