package query

import (
	"cmp"
	"slices"

	"l1sp/internal/core"
	"l1sp/internal/geom"
	"l1sp/internal/graph"
	"l1sp/internal/locate"
	"l1sp/internal/space"
	"l1sp/internal/space/repair"
)

// Outline returns the walls as rings with free space on their left. On the open
// plane, all that lies outside the rings is free.
func (m *Index) Outline() []geom.Ring {
	if m.info.Cells {
		return m.outlineOfCells()
	}
	rings := m.decomposition().Outline()
	if m.info.Open {
		// Only the box round the obstacles reaches the least x.
		rings = slices.DeleteFunc(rings, func(r geom.Ring) bool {
			return slices.ContainsFunc(r, func(p geom.Point) bool { return p.X == float64(m.space.Min.X) })
		})
	}
	for _, ring := range rings {
		for i, p := range ring {
			ring[i] = m.located.User(p.X, p.Y)
		}
	}
	return rings
}

// decomposition returns the trapezoids and their chords, in integer steps, with no more
// order than geom's Outline needs: from the bottom along each chord.
func (m *Index) decomposition() *repair.Decomposition {
	p, cutLines := m.space, len(m.core.X)
	s := &repair.Decomposition{Chords: make([]repair.Chord, len(p.Parent)+cutLines), Trapezoids: make([]repair.Trapezoid, len(p.Parent))}
	wall := func(id space.WallID) repair.Wall {
		w, chord := p.Walls[id], p.Chord(id)
		s.Chords[chord].X = float64(w.X)
		return repair.Wall{Chord: repair.ChordID(chord), Lo: float64(w.Lo), Hi: float64(w.Hi)}
	}
	for t := range space.TrapID(len(p.Parent)) {
		left := t.Inner()
		if p.Side(left) == space.Left {
			left = left.Opposite()
		}
		s.Trapezoids[t] = repair.Trapezoid{Left: wall(left), Right: wall(left.Opposite())}
	}
	slices.SortFunc(s.Trapezoids, func(a, b repair.Trapezoid) int {
		return cmp.Or(cmp.Compare(a.Left.Lo, b.Left.Lo), cmp.Compare(a.Left.Hi, b.Left.Hi))
	})
	return s
}

// CutLines returns the two ends of each cut-line. One that only splits a band
// is as long as the band is high.
func (m *Index) CutLines() [][2]geom.Point {
	p, core := m.space, m.core
	spans := slices.Repeat([][2]int64{{graph.Far, -graph.Far}}, len(core.X))
	cover := func(j space.CutLineID, lo, hi int64) {
		spans[j] = [2]int64{min(spans[j][0], lo), max(spans[j][1], hi)}
	}
	for _, region := range p.Regions {
		w := p.Walls[region.First.Inner()]
		cover(region.From, w.Lo, w.Hi)
		if region.Spine > 0 {
			w = p.Walls[(region.First + space.TrapID(region.Spine) - 1).Outer()]
			cover(region.To, w.Lo, w.Hi)
		}
	}
	for _, band := range core.Bands {
		for _, j := range band.Ends {
			cover(j, band.Lo, band.Hi)
		}
	}
	ends := make([][2]geom.Point, len(spans))
	for j, span := range spans {
		x := float64(core.X[j])
		ends[j] = [2]geom.Point{m.located.User(x, float64(span[0])), m.located.User(x, float64(span[1]))}
	}
	return ends
}

// Nodes returns the nodes of G, and those that G1 adds if the index has it.
func (m *Index) Nodes() (g, added []geom.Point) {
	nodeSet := m.roles.TargetNodes
	for v, j := range nodeSet.CutLines() {
		p := m.located.User(float64(m.core.X[j]), float64(nodeSet.Y[v]))
		if _, inG := m.core.G.Find(j, nodeSet.Y[v]); inG {
			g = append(g, p)
		} else {
			added = append(added, p)
		}
	}
	return g, added
}

// Gateways are the nodes by which paths from the two points of a pair enter the
// graph. A point that is not free has none.
type Gateways struct{ S, T []geom.Point }

// Gateways returns those of each pair.
func (s *Solver) Gateways(pairs []geom.Pair) []Gateways {
	forStarts := core.NewSights(s.core.Slots())
	forTargets := core.NewSights(core.NewSlots(s.core, s.roles.TargetNodes, core.SparseRuler))
	all := make([]Gateways, len(pairs))
	for i, pair := range pairs {
		all[i] = Gateways{s.gatewaysIn(forStarts, pair.S), s.gatewaysIn(forTargets, pair.T)}
	}
	return all
}

func (s *Solver) gatewaysIn(sights *core.Sights, p geom.Point) (points []geom.Point) {
	var at locate.Movable
	s.locator.Locate(&at, p)
	sights.BothWays = true
	sights.Follow(s.core.AppendEnds(nil, at.Places))
	var gateways []core.Gateway
	for end := range at.Places {
		gateways = sights.AppendGateways(gateways, end)
	}
	for _, g := range core.Distinct(gateways) {
		points = append(points, s.located.User(float64(g.X), float64(g.Y)))
	}
	return points
}
