package locate

import (
	"slices"
	"sync"

	"l1sp/internal/accel"
	"l1sp/internal/geom"
	"l1sp/internal/space"
)

// parts describes the parts of free space, by their numbers.
type parts struct {
	main    space.CutLineID
	boxes   map[space.CutLineID]geom.Box // in steps
	regions map[space.CutLineID][]space.RegionID
}

// addParts lets snapping list the parts once it has looked at as many trapezoids as that takes.
func (m *Map) addParts() {
	m.parts = sync.OnceValue(m.describeParts)
	m.partsWhenRepaid = accel.Add(m.Core.Accelerators, accel.PartLists, len(m.Space.Parent), func() *parts {
		if m.Core.Unpack() != nil {
			return nil
		}
		return m.parts()
	})
}

// describeParts needs the core unpacked.
func (m *Map) describeParts() *parts {
	p := &parts{boxes: map[space.CutLineID]geom.Box{}, regions: map[space.CutLineID][]space.RegionID{}}
	sizes := map[space.CutLineID]int{}
	for r, region := range m.Space.Regions {
		part, end := m.Core.Part[region.From], m.Space.End(space.RegionID(r))
		box, known := p.boxes[part]
		if !known {
			box = geom.NoBox()
		}
		for _, w := range m.Space.Walls[region.First.Inner():end.Inner()] {
			x := float64(w.X)
			box = box.Union(geom.Box{Min: geom.Point{X: x, Y: float64(w.Lo)}, Max: geom.Point{X: x, Y: float64(w.Hi)}})
		}
		p.boxes[part] = box
		p.regions[part] = append(p.regions[part], space.RegionID(r))
		sizes[part] += int(end - region.First)
		if sizes[part] > sizes[p.main] {
			p.main = part
		}
	}
	return p
}

// canGatherIn reports whether gatherIn can serve, and is quicker than a wider search: a far
// courtyard has fewer trapezoids than lie between.
func (l *Locator) canGatherIn(at *Movable, wanted []space.CutLineID) bool {
	parts := l.partsWhenRepaid.For(0)
	return parts != nil && !at.confined && !slices.Contains(wanted, noPart) && !slices.Contains(wanted, parts.main)
}

// gatherIn finds all candidates that a point which is not confined has in some parts, and drops its others.
func (l *Locator) gatherIn(at *Movable, parts []space.CutLineID) {
	at.radius = l.Reach()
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
