package query

import (
	"cmp"
	"slices"

	"l1sp/internal/geom"
	"l1sp/internal/index"
	"l1sp/internal/query/search"
	"l1sp/internal/space/repair"
)

// Outline returns the walls as rings with free space on their left. On the open
// plane, all that lies outside the rings is free.
func (m *Map) Outline() []geom.Ring {
	rings := m.space().Outline()
	if m.info.Open {
		// Only the box round the obstacles reaches the least x.
		rings = slices.DeleteFunc(rings, func(r geom.Ring) bool {
			return slices.ContainsFunc(r, func(p geom.Point) bool { return p.X == float64(m.plane.Min.X) })
		})
	}
	for _, ring := range rings {
		for i, p := range ring {
			ring[i] = m.user(p.X, p.Y)
		}
	}
	return rings
}

// space returns the trapezoids and their chords, in integer steps, with no more
// order than geom's Outline needs: from the bottom along each chord.
func (m *Map) space() *repair.Space {
	p, junctions := m.plane, len(m.core.Stored().X)
	s := &repair.Space{Chords: make([]repair.Chord, len(p.Parent)+junctions), Trapezoids: make([]repair.Trapezoid, len(p.Parent))}
	wall := func(id index.WallID) repair.Wall {
		w, chord := p.Walls[id], p.Chord(id)
		s.Chords[chord].X = float64(w.X)
		return repair.Wall{Chord: repair.ChordID(chord), Lo: float64(w.Lo), Hi: float64(w.Hi)}
	}
	for t := range index.TrapID(len(p.Parent)) {
		left := t.Inner()
		if p.Side(left) == index.Left {
			left = left.Opposite()
		}
		s.Trapezoids[t] = repair.Trapezoid{Left: wall(left), Right: wall(left.Opposite())}
	}
	slices.SortFunc(s.Trapezoids, func(a, b repair.Trapezoid) int {
		return cmp.Or(cmp.Compare(a.Left.Lo, b.Left.Lo), cmp.Compare(a.Left.Hi, b.Left.Hi))
	})
	return s
}

// Junctions returns the two ends of each junction. One that only splits a band
// is as long as the band is high.
func (m *Map) Junctions() [][2]geom.Point {
	p, core := m.plane, m.core.Stored()
	spans := slices.Repeat([][2]int64{{index.Far, -index.Far}}, len(core.X))
	cover := func(j index.JunctionID, lo, hi int64) {
		spans[j] = [2]int64{min(spans[j][0], lo), max(spans[j][1], hi)}
	}
	for _, region := range p.Regions {
		w := p.Walls[region.First.Inner()]
		cover(region.From, w.Lo, w.Hi)
		if region.Spine > 0 {
			w = p.Walls[(region.First + index.TrapID(region.Spine) - 1).Outer()]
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
		ends[j] = [2]geom.Point{m.user(x, float64(span[0])), m.user(x, float64(span[1]))}
	}
	return ends
}

// Nodes returns the nodes of G, and those that G1 adds if the index has it.
func (m *Map) Nodes() (g, added []geom.Point) {
	core := m.core.Stored()
	for v, j := range core.G.Junctions() {
		g = append(g, m.user(float64(core.X[j]), float64(core.G.Y[v])))
	}
	for v, j := range core.G1.Junctions() {
		if _, inG := core.G.Find(j, core.G1.Y[v]); !inG {
			added = append(added, m.user(float64(core.X[j]), float64(core.G1.Y[v])))
		}
	}
	return g, added
}

// Gateways are the nodes by which paths from the two points of a pair enter the
// graph. A point that is not free has none.
type Gateways struct{ S, T []geom.Point }

// Gateways returns those of each pair.
func (m *Map) Gateways(pairs []geom.Pair) []Gateways {
	points := func(nodes []search.Node) (out []geom.Point) {
		for _, n := range nodes {
			out = append(out, m.user(float64(n.X), float64(n.Y)))
		}
		return out
	}
	s, inspector := m.Solver(), m.core.Inspector()
	all := make([]Gateways, len(pairs))
	for i, pair := range pairs {
		s.locate(&s.s, pair.S)
		s.locate(&s.t, pair.T)
		ps, qs := inspector.Gateways(s.s.entries, s.t.entries)
		all[i] = Gateways{points(ps), points(qs)}
	}
	return all
}
