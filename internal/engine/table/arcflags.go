package table

import (
	"math"
	"slices"

	"l1sp/internal/accel"
	"l1sp/internal/core"
	"l1sp/internal/engine/tiles"
	"l1sp/internal/graph"
	"l1sp/internal/parallel"
	"l1sp/internal/space"
	"l1sp/internal/vector"
)

// On a large map a pair's time goes to the cache lines of its sixteen numbers, of which
// there are four or five. Yet towards a distant goal, one gateway of a face is mostly as good
// as any. So the ways from a face to its gateways carry arc flags (Lauther, 2004; Köhler,
// Möhring and Schilling, 2005): the nodes are cut into groups, and a gateway has a flag for
// each group to which it may be the best. A pair reads only the gateways with a flag for a
// group of the other face, which leaves about two lines.
//
// A path into a group passes one of its boundary nodes, those with an edge that leaves it.
// A gateway outside therefore needs no flag if, to each boundary node, another is as good.

// groups is the number of groups of nodes.
const groups = 32

// A groupSet has a bit for each group.
type groupSet = uint32

const allGroups = math.MaxUint32

// groupOf returns the group of a position. Positions keep near nodes together.
func groupOf(position, nodes int) int { return position * groups / nodes }

// leastCells is the size of the smallest face that is worth its flags. Few points lie in smaller ones.
const leastCells = 24

// The flags take about as long to find, for each node, as they save for this many pairs.
const pairsPerNode = 700

// addArcFlags adds the accelerator to some faces, if the table is too large for the cache.
func (t *table[T]) addArcFlags(f *faces) {
	d := t.distances
	if d.Hierarchy == nil || d.Form().WholeBytes() <= cachedBytes {
		return
	}
	f.withFlags = accel.Add(t.core.Accelerators, accel.ArcFlags, pairsPerNode*d.Rows.Len(), func() *faces {
		return t.findFlags(f, leastCells)
	})
}

// A comparison asks whether one gateway of a face is as good as another, for all its points.
// The answer for 32 boundary nodes at a time is a set of vector.Tight, or the complement of that.
type comparison struct {
	arc    int32 // or -1 for a gateway and itself
	invert vector.LaneSet
}

// A flagFinder finds the arc flags of some faces.
type flagFinder struct {
	*faces
	unit tiles.Unit
	// ids lists the faces, and comparisons holds for each the question whether its gateway
	// k can give way to its gateway l.
	ids         []int
	comparisons [][4][4]comparison
	arcs        []vector.Arc
}

// findFlags returns a copy of the faces, with flags for those whose boxes have at least so many
// cells. Other goroutines may read the faces meanwhile.
func (t *table[T]) findFlags(plain *faces, cells int) *faces {
	c, d := t.core, t.distances
	f := &faces{raster: plain.raster, cells: plain.cells, list: slices.Clone(plain.list), details: plain.details, hasFlags: true}
	finder := &flagFinder{faces: f, unit: d.Unit}
	for id := 1; id < len(f.list); id++ {
		first, last := f.details[id].first, f.details[id].last
		if int(last[0]-first[0]+1)*int(last[1]-first[1]+1) >= cells {
			finder.ids = append(finder.ids, id)
		}
	}
	const arcsPerFace = 4 * 3
	finder.comparisons = make([][4][4]comparison, len(finder.ids))
	finder.arcs = make([]vector.Arc, 0, arcsPerFace*len(finder.ids))
	for i, id := range finder.ids {
		finder.setComparisons(&finder.comparisons[i], id)
	}
	boundary := boundariesOf(c, d.Rows)
	var spared [groups][]gatewaySet
	searches := make([]boundarySearch[T], parallel.Workers(0))
	parallel.For(len(searches), groups, func(worker, group int) {
		rounds := searches[worker].ask(d.Hierarchy, finder.arcs, boundary[group])
		spared[group] = finder.spare(group, d.Rows.Len(), rounds)
	})
	for i, id := range finder.ids {
		flags := &f.list[id].flags
		// Each byte gathers, for eight groups, the bits of one gateway.
		for first := 0; first < groups; first += 8 {
			var sets uint32
			for n, ofGroup := range spared[first : first+8] {
				sets |= ofGroup[i] << n
			}
			for k := range flags {
				flags[k] &^= sets >> (8 * k) & 0xff << first
			}
		}
	}
	return f
}

// A gatewaySet has the lowest bit of a byte for each gateway of a face.
type gatewaySet = uint32

// A boundarySearch is one thread's memory for the answers about boundary nodes.
type boundarySearch[T vector.Unsigned] struct {
	phast  *tiles.PHAST[T]
	rounds []round
}

// ask returns the answers to the arcs for some boundary nodes, valid until the next call.
func (s *boundarySearch[T]) ask(h *tiles.Hierarchy, arcs []vector.Arc, boundary []boundaryNode) []round {
	if s.phast == nil {
		s.phast = tiles.NewPHAST[T](h)
	}
	count := 0
	for some := range slices.Chunk(boundary, vector.Lanes) {
		if count == len(s.rounds) {
			s.rounds = append(s.rounds, round{sets: make([]vector.LaneSet, len(arcs)), lanes: map[uint16]vector.LaneSet{}})
		}
		r := &s.rounds[count]
		clear(r.lanes)
		var roots []graph.NodeID
		for lane, node := range some {
			roots = append(roots, node.position)
			r.lanes[node.part] |= 1 << lane
		}
		vector.Tight(r.sets, s.phast.From(roots), arcs)
		count++
	}
	return s.rounds[:count]
}

// A round holds the answers for as many boundary nodes as there are lanes.
type round struct {
	sets []vector.LaneSet // by arc
	// lanes holds the boundary nodes in each part of free space.
	lanes map[uint16]vector.LaneSet
}

// setComparisons sets those of a face, and adds their arcs.
func (f *flagFinder) setComparisons(comparisons *[4][4]comparison, id int) {
	face, detail := &f.list[id], &f.details[id]
	// The costs are linear, so their differences are greatest at corners of the face's box.
	var corners [4][4]int64
	for i := range corners {
		column := [2]int64{int64(detail.first[0]), int64(detail.last[0]) + f.sides}[i/2]
		row := [2]int64{int64(detail.first[1]), int64(detail.last[1]) + f.sides}[i%2]
		corners[i] = face.costsFrom(space.Point{X: column << f.shift, Y: row << f.shift}, f.shift)
	}
	for k := range 4 {
		for l := range 4 {
			dearer := -graph.Far
			for _, costs := range corners {
				dearer = max(dearer, costs[l]-costs[k])
			}
			comparisons[k][l] = comparison{arc: -1}
			if k != l {
				comparisons[k][l] = f.ask(graph.NodeID(face.positions[k]), graph.NodeID(face.positions[l]), dearer)
			}
		}
	}
}

// ask returns the comparison that holds where d(k) >= d(l) + dearer.
func (f *flagFinder) ask(k, l graph.NodeID, dearer int64) comparison {
	r := comparison{arc: int32(len(f.arcs))}
	unit := int64(1) << f.unit.Shift
	dearer = (dearer + unit - 1) &^ (unit - 1)
	if dearer >= 0 {
		f.arcs = append(f.arcs, f.unit.Arc(l, k, dearer))
		return r
	}
	// A weight cannot be negative, so ask for the opposite: d(l) > d(k) - dearer.
	f.arcs = append(f.arcs, f.unit.Arc(k, l, unit-dearer))
	r.invert = ^r.invert
	return r
}

// spare returns, for each of the finder's faces, the gateways that can give way to others which
// keep their flag for a group.
func (f *flagFinder) spare(group, nodes int, rounds []round) []gatewaySet {
	spared := make([]gatewaySet, len(f.ids))
	bit := groupSet(1) << group
	reachable := make([]vector.LaneSet, len(rounds))
	part := uint16(noPart)
	for i, id := range f.ids {
		face := &f.list[id]
		if face.part != part {
			part = face.part
			for n := range rounds {
				reachable[n] = rounds[n].lanes[part]
			}
		}
		for k := range face.positions {
			var needed vector.LaneSet
			for n := range rounds {
				open := reachable[n]
				for l, r := range &f.comparisons[i][k] {
					if r.arc >= 0 && spared[i]>>(8*l)&1 == 0 {
						open &^= rounds[n].sets[r.arc] ^ r.invert
					}
				}
				needed |= open
			}
			if needed == 0 && (face.groups&bit == 0 || groupOf(int(face.positions[k]), nodes) != group) {
				spared[i] |= 1 << (8 * k)
			}
		}
	}
	return spared
}

// A boundaryNode is a position in the table, with the part of free space of its node.
type boundaryNode struct {
	position graph.NodeID
	part     uint16
}

// boundariesOf returns the boundary nodes of each group.
func boundariesOf(c *core.Core, nodes tiles.Axis) (boundary [groups][]boundaryNode) {
	mesh := nodes.NodeSet
	group := func(v graph.NodeID) int { return groupOf(int(nodes.Positions[v]), nodes.Len()) }
	onBoundary := make([]bool, nodes.Len())
	edge := func(u, v graph.NodeID) {
		if group(u) != group(v) {
			onBoundary[u] = true
			onBoundary[v] = true
		}
	}
	cutLine := mesh.CutLines()
	for v := 1; v < len(cutLine); v++ {
		if cutLine[v] == cutLine[v-1] {
			edge(graph.NodeID(v-1), graph.NodeID(v))
		}
	}
	for _, band := range c.Bands {
		left, right := band.Ends[space.Left], band.Ends[space.Right]
		first, _ := mesh.Find(left, band.Lo)
		for u := first; u < mesh.FirstNode[left+1] && mesh.Y[u] <= band.Hi; u++ {
			if v, found := mesh.Find(right, mesh.Y[u]); found {
				edge(u, v)
			}
		}
	}
	inMesh, _ := c.G.Within(mesh)
	for _, canal := range c.Canals {
		edge(inMesh[canal.A], inMesh[canal.B])
	}
	for v, is := range onBoundary {
		if is {
			own := &boundary[group(graph.NodeID(v))]
			*own = append(*own, boundaryNode{nodes.Positions[v], uint16(c.Part[cutLine[v]])})
		}
	}
	return boundary
}
