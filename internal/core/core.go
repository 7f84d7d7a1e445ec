// Package core shrinks free space to its core, a rectilinear domain of cut-lines, bands
// and canals, and lays the paper's graphs over it. It also takes a query point there:
// through a door to its entries, and along their sight lines to its gateways.
package core

import (
	"math/bits"

	"l1sp/internal/accel"
	"l1sp/internal/graph"
	"l1sp/internal/space"
	"l1sp/internal/vector"
)

// A Core is what remains of free space when the pockets are gone and each
// corridor has shrunk to a band or a canal: a rectilinear domain of O(h) vertices
// for h holes, with the same distances between its cut-lines (Wang, section 4.1).
//
//	two corridors                  their core
//
//	:-----.    .--:                |             |
//	:      '--'   :                +-------------+
//	:   .--.      :                |    band     |
//	:--'    '-----:                +-------------+
//	:#############:                |             |
//	:------.      :                |             |
//	:---.   '-----:                *---.         |
//	:    '---.    :                |   canal     |
//	:         '---:                |        '----*
type Core struct {
	// X places the cut-lines. It never falls.
	X      []int64
	Bands  []Band
	Canals []Canal
	// G is the paper's graph.
	G NodeSet
	// Links holds, for each side and node of G, the next node along its sight
	// line on a cut-line of a higher level, or -1.
	Links [2][]graph.NodeID
	// Large is space.Space.Large for the core and its engine.
	Large bool
	// heights holds those of a large core's nodes, each once, rising. Its blocks name a height by
	// its position here, which takes a third of the bytes.
	heights []int64

	// Space is the free space that the core stands for. It is set, as the rooms are,
	// only in a core that was read from a file.
	Space  *space.Space
	rooms  []Room
	packed packed
	// Part gives each cut-line the lowest-numbered cut-line that a path joins it to.
	Part []space.CutLineID

	// Accelerators are those of the index, or nil in a core that was built.
	Accelerators *accel.Set

	// The rest is made on first use, since a query needs only some of it.

	// Slots is G, ready for sight lines.
	Slots func() *Slots
	// CutLineOf gives the cut-line of each node of G.
	CutLineOf func() []space.CutLineID
	// Graph is G with its edges.
	Graph   func() *graph.Graph
	BandsAt func() *BandIndex
	// CutLineWalls tells where the space meets the cut-lines.
	CutLineWalls func() (*CutLineWalls, error)
	monotone     *accel.Accelerator[monotone]
}

// A Band is a free rectangle between two cut-lines.
type Band struct {
	Ends   [2]space.CutLineID // by side
	Lo, Hi int64
}

// A Canal is a corridor that no horizontal line passes, so that all shortest
// paths through it may use the same two nodes of G.
type Canal struct {
	A, B   graph.NodeID
	Weight int64
}

// parts returns the array Part, by union and find.
func (c *Core) parts() []space.CutLineID {
	part := make([]space.CutLineID, len(c.X))
	for j := range part {
		part[j] = space.CutLineID(j)
	}
	root := func(j space.CutLineID) space.CutLineID {
		for part[j] != j {
			part[j] = part[part[j]]
			j = part[j]
		}
		return j
	}
	join := func(a, b space.CutLineID) {
		a, b = root(a), root(b)
		part[max(a, b)] = min(a, b)
	}
	for _, b := range c.Bands {
		join(b.Ends[space.Left], b.Ends[space.Right])
	}
	for _, canal := range c.Canals {
		join(c.G.CutLineOf(canal.A), c.G.CutLineOf(canal.B))
	}
	for j := range part {
		part[j] = part[part[j]]
	}
	return part
}

// CommonShift returns the largest s for which 2^s divides every length in a
// graph on the core.
func (c *Core) CommonShift() uint8 {
	all := int64(space.MaxSteps)
	for _, x := range c.X {
		all |= x
	}
	for _, y := range c.G.Y {
		all |= y
	}
	for _, canal := range c.Canals {
		all |= canal.Weight
	}
	return uint8(bits.TrailingZeros64(uint64(all)))
}

// bit returns 1 for true and 0 for false, without a branch.
func bit(b bool) int { return int(vector.Bit(b)) }
