package table

import (
	"math"
	"slices"

	"l1sp/internal/core"
	"l1sp/internal/engine/tiles"
	"l1sp/internal/graph"
	"l1sp/internal/parallel"
	"l1sp/internal/space"
	"l1sp/internal/vector"
)

// On a large map a pair's time goes to the cache lines of its sixteen numbers, of which
// there are four or five. Yet towards a distant goal, one gateway of a face is mostly as good
// as any. So the nodes are cut into districts, and each gateway of a face knows the districts
// that it serves. A pair reads only the gateways that serve a district of the other face,
// which leaves about two lines.
//
// A path into a district passes one of its portals, the nodes with an edge that leaves it.
// A gateway outside can therefore be spared if, to each portal, another is as good.

const districts = 32

// A districtSet has a bit for each district.
type districtSet = uint32

const allDistricts = math.MaxUint32

// districtOf returns the district of a seat. Seats keep near nodes together.
func districtOf(seat, nodes int) int { return seat * districts / nodes }

// leastCells is the size of the smallest face that is worth pruning. Few points lie in smaller ones.
const leastCells = 24

// A rivalry asks whether one gateway of a face is as good as another, for all its points.
// The answer for 32 portals at a time is a set of vector.Tight, or the complement of that.
type rivalry struct {
	hop    int32 // or -1 for a gateway and itself
	invert vector.LaneSet
}

// A pruner finds the districts that the gateways of some faces serve.
type pruner struct {
	*faces
	unit tiles.Unit
	// ids lists the faces, and rivalries holds for each the question whether its gateway
	// k can give way to its gateway l.
	ids       []int
	rivalries [][4][4]rivalry
	hops      []vector.Hop
}

// prune prunes the faces whose boxes have at least so many cells.
func prune[T vector.Unsigned](f *faces, c *core.Core, d *tiles.Distances, cells int) {
	f.pruned = true
	p := &pruner{faces: f, unit: d.Unit}
	for id := 1; id < len(f.list); id++ {
		first, last := f.details[id].first, f.details[id].last
		if int(last[0]-first[0]+1)*int(last[1]-first[1]+1) >= cells {
			p.ids = append(p.ids, id)
		}
	}
	const hopsPerFace = 4 * 3
	p.rivalries, p.hops = make([][4][4]rivalry, len(p.ids)), make([]vector.Hop, 0, hopsPerFace*len(p.ids))
	for i, id := range p.ids {
		p.setRivalries(&p.rivalries[i], id)
	}
	portals := portalsOf(c, d.Rows)
	var spared [districts][]gatewaySet
	surveyors := make([]surveyor[T], parallel.Workers(0))
	parallel.For(len(surveyors), districts, func(worker, district int) {
		rounds := surveyors[worker].ask(d.Hierarchy, p.hops, portals[district])
		spared[district] = p.spare(district, d.Rows.Len(), rounds)
	})
	for i, id := range p.ids {
		serves := &f.list[id].serves
		// Each byte gathers, for eight districts, the bits of one gateway.
		for first := 0; first < districts; first += 8 {
			var sets uint32
			for n, ofDistrict := range spared[first : first+8] {
				sets |= ofDistrict[i] << n
			}
			for k := range serves {
				serves[k] &^= sets >> (8 * k) & 0xff << first
			}
		}
	}
}

// A gatewaySet has the lowest bit of a byte for each gateway of a face.
type gatewaySet = uint32

// A surveyor is one thread's memory for the answers about portals.
type surveyor[T vector.Unsigned] struct {
	sweeper *tiles.Sweeper[T]
	rounds  []round
}

// ask returns the answers to the hops for some portals, valid until the next call.
func (s *surveyor[T]) ask(h *tiles.Hierarchy, hops []vector.Hop, portals []portal) []round {
	if s.sweeper == nil {
		s.sweeper = tiles.NewSweeper[T](h)
	}
	count := 0
	for some := range slices.Chunk(portals, vector.Lanes) {
		if count == len(s.rounds) {
			s.rounds = append(s.rounds, round{sets: make([]vector.LaneSet, len(hops)), lanes: map[uint16]vector.LaneSet{}})
		}
		r := &s.rounds[count]
		clear(r.lanes)
		var roots []graph.NodeID
		for lane, portal := range some {
			roots = append(roots, portal.seat)
			r.lanes[portal.part] |= 1 << lane
		}
		vector.Tight(r.sets, s.sweeper.SweepFrom(roots), hops)
		count++
	}
	return s.rounds[:count]
}

// A round holds the answers for as many portals as there are lanes.
type round struct {
	sets []vector.LaneSet // by hop
	// lanes holds the portals in each part of free space.
	lanes map[uint16]vector.LaneSet
}

// setRivalries sets those of a face, and adds their hops.
func (p *pruner) setRivalries(rivalries *[4][4]rivalry, id int) {
	face, detail := &p.list[id], &p.details[id]
	// The costs are linear, so their differences are greatest at corners of the face's box.
	var corners [4][4]int64
	for i := range corners {
		column := [2]int64{int64(detail.first[0]), int64(detail.last[0]) + p.sides}[i/2]
		row := [2]int64{int64(detail.first[1]), int64(detail.last[1]) + p.sides}[i%2]
		corners[i] = face.costsFrom(space.Point{X: column << p.shift, Y: row << p.shift}, p.shift)
	}
	for k := range 4 {
		for l := range 4 {
			dearer := -graph.Far
			for _, costs := range corners {
				dearer = max(dearer, costs[l]-costs[k])
			}
			rivalries[k][l] = rivalry{hop: -1}
			if k != l {
				rivalries[k][l] = p.ask(graph.NodeID(face.seats[k]), graph.NodeID(face.seats[l]), dearer)
			}
		}
	}
}

// ask returns the rivalry that holds where d(k) >= d(l) + dearer.
func (p *pruner) ask(k, l graph.NodeID, dearer int64) rivalry {
	r := rivalry{hop: int32(len(p.hops))}
	unit := int64(1) << p.unit.Shift
	dearer = (dearer + unit - 1) &^ (unit - 1)
	if dearer >= 0 {
		p.hops = append(p.hops, p.unit.Hop(l, k, dearer))
		return r
	}
	// A weight cannot be negative, so ask for the opposite: d(l) > d(k) - dearer.
	p.hops = append(p.hops, p.unit.Hop(k, l, unit-dearer))
	r.invert = ^r.invert
	return r
}

// spare returns, for each of the pruner's faces, the gateways that can give way to others which
// still serve a district.
func (p *pruner) spare(district, nodes int, rounds []round) []gatewaySet {
	spared := make([]gatewaySet, len(p.ids))
	bit := districtSet(1) << district
	reachable := make([]vector.LaneSet, len(rounds))
	part := uint16(noPart)
	for i, id := range p.ids {
		face := &p.list[id]
		if face.part != part {
			part = face.part
			for n := range rounds {
				reachable[n] = rounds[n].lanes[part]
			}
		}
		for k := range face.seats {
			var needed vector.LaneSet
			for n := range rounds {
				open := reachable[n]
				for l, r := range &p.rivalries[i][k] {
					if r.hop >= 0 && spared[i]>>(8*l)&1 == 0 {
						open &^= rounds[n].sets[r.hop] ^ r.invert
					}
				}
				needed |= open
			}
			if needed == 0 && (face.districts&bit == 0 || districtOf(int(face.seats[k]), nodes) != district) {
				spared[i] |= 1 << (8 * k)
			}
		}
	}
	return spared
}

type portal struct {
	seat graph.NodeID
	part uint16
}

// portalsOf returns the portals of each district.
func portalsOf(c *core.Core, nodes tiles.Axis) (portals [districts][]portal) {
	mesh := nodes.NodeSet
	district := func(v graph.NodeID) int { return districtOf(int(nodes.Seats[v]), nodes.Len()) }
	isPortal := make([]bool, nodes.Len())
	edge := func(u, v graph.NodeID) {
		if district(u) != district(v) {
			isPortal[u] = true
			isPortal[v] = true
		}
	}
	junction := mesh.Junctions()
	for v := 1; v < len(junction); v++ {
		if junction[v] == junction[v-1] {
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
	for v, is := range isPortal {
		if is {
			own := &portals[district(graph.NodeID(v))]
			*own = append(*own, portal{nodes.Seats[v], uint16(c.Part[junction[v]])})
		}
	}
	return portals
}
