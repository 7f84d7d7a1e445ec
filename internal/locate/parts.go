package locate

import (
	"slices"
	"sync"

	"l1sp/internal/accel"
	"l1sp/internal/geom"
	"l1sp/internal/space"
	"l1sp/internal/vector"
)

// parts describes the parts of free space, by their numbers.
type parts struct {
	largest space.CutLineID // by area
	regions map[space.CutLineID][]space.RegionID
}

// addParts lets snapping list the parts once it has looked at as many trapezoids as that takes.
func (m *Map) addParts() {
	m.parts = sync.OnceValue(m.describeParts)
	m.mainPart = sync.OnceValue(m.findMainPart)
	m.partsWhenRepaid = accel.Add(m.Core.Accelerators, accel.PartLists, len(m.Space.Parent), m.parts)
}

// describeParts describes none after a fault of the index.
func (m *Map) describeParts() *parts {
	p := &parts{regions: map[space.CutLineID][]space.RegionID{}}
	if m.Core.Unpack() != nil {
		return p
	}
	areas := map[space.CutLineID]float64{}
	for r, region := range m.Space.Regions {
		part, end := m.Core.Part[region.From], m.Space.End(space.RegionID(r))
		p.regions[part] = append(p.regions[part], space.RegionID(r))
		for t := region.First; t < end; t++ {
			areas[part] += m.areaOf(t)
		}
	}
	most := -1.0
	for part, area := range areas {
		if area > most || area == most && part < p.largest {
			p.largest, most = part, area
		}
	}
	return p
}

// boxOf returns the box round a part, in steps. It goes through the part's regions from cut-line to
// cut-line, once, so that a courtyard costs no pass over a city.
func (m *Map) boxOf(part space.CutLineID) geom.Box {
	if box, known := m.partBoxes.Load(part); known {
		return box.(geom.Box)
	}
	box := geom.NoBox()
	walls, err := m.Core.CutLineWalls()
	if m.Fail(err); err != nil {
		return box
	}
	// A part has the number of its first cut-line, which therefore has walls.
	seen, waiting := map[space.CutLineID]bool{part: true}, []space.CutLineID{part}
	for i := 0; i < len(waiting); i++ {
		for _, w := range walls.On(waiting[i]) {
			m.Space.Need(w.Trap())
			r := m.Space.RegionOf(w.Trap())
			region := &m.Space.Regions[r]
			for _, j := range [...]space.CutLineID{region.From, region.To} {
				if !seen[j] {
					seen[j], waiting = true, append(waiting, j)
				}
			}
			if w == region.First.Inner() {
				box = box.Union(boxOfWalls(m.Space.Walls[w:m.Space.End(r).Inner()]))
			}
		}
	}
	m.partBoxes.Store(part, box)
	return box
}

func boxOfWalls(walls []space.Wall) geom.Box {
	box := geom.NoBox()
	for _, w := range walls {
		x := float64(w.X)
		box = box.Union(geom.Box{Min: geom.Point{X: x, Y: float64(w.Lo)}, Max: geom.Point{X: x, Y: float64(w.Hi)}})
	}
	return box
}

// areaOf returns twice the area of a trapezoid in square steps or, on a grid of cells, the
// number of those that it stands for.
func (m *Map) areaOf(t space.TrapID) (area float64) {
	left, right := m.Space.Sides(t)
	b := m.Cells()
	if b == nil {
		return float64(right.X-left.X) * float64(left.Hi-left.Lo+right.Hi-right.Lo)
	}
	firstColumn, firstRow := b.CellAt(left.X, left.Lo)
	lastColumn, lastRow := b.CellAt(right.X, left.Hi)
	for column := firstColumn; column <= lastColumn; column++ {
		for row := firstRow; row <= lastRow; row++ {
			area += float64(vector.Bit(b.Trap(column, row) == t))
		}
	}
	return area
}

// findMainPart returns the largest part of free space. On the open plane that is the one round
// all obstacles, which takes no pass over the map.
func (m *Map) findMainPart() space.CutLineID {
	if m.Info.Open {
		search := space.Locator{Space: m.Space}
		if corner := search.Near(nil, m.box.Min.X, m.box.Min.Y, 0); len(corner) > 0 {
			return m.PartOf(corner[0])
		}
	}
	return m.parts().largest
}

// canGatherIn reports whether gatherIn can serve, and is quicker than a wider search: a far
// courtyard has fewer trapezoids than lie between.
func (l *Locator) canGatherIn(at *Movable, wanted []space.CutLineID) bool {
	parts := l.partsWhenRepaid.For(0)
	return parts != nil && !at.confined && !slices.Contains(wanted, noPart) && !slices.Contains(wanted, l.mainPart())
}

// gatherIn finds all candidates that a point which is not confined has in some parts, and drops its others.
func (l *Locator) gatherIn(at *Movable, parts []space.CutLineID) {
	at.radius = at.reach
	at.candidates, l.nearby = at.candidates[:0], l.nearby[:0]
	for _, part := range parts {
		for _, r := range l.parts().regions[part] {
			for t := l.Space.Regions[r].First; t < l.Space.End(r); t++ {
				l.nearby = append(l.nearby, t)
			}
		}
	}
	l.gatherStraight(at)
	l.keepNearest(at)
}
