package query

import (
	"cmp"
	"slices"

	"l1sp/internal/core"
	"l1sp/internal/groups"
	"l1sp/internal/space"
)

// A sighting is an entry of one of many points, filed under a slot that its sight
// line passes. The points filed under one slot have trivial paths to each other.
type sighting struct {
	x, y, cost int64
	point      int32
}

// straight returns the length of the trivial path from a to the sighting's point.
func (o *sighting) straight(a *core.Sight) int64 {
	return a.Cost + space.Abs(a.X()-o.x) + space.Abs(a.Y-o.y) + o.cost
}

// survey returns the gateways of each point, and their sightings by slot of G, from the bottom.
func (s *Solver) survey(points [][]core.Entry) ([][]core.Gateway, groups.Set[sighting]) {
	gateways := make([][]core.Gateway, len(points))
	sightings := groups.New(len(s.core.Slots().All), func(add func(int, sighting)) {
		for i, entries := range points {
			s.many.sights = s.core.LookAll(s.many.sights, entries)
			for k := range s.many.sights {
				b := &s.many.sights[k]
				for _, at := range b.Stops {
					add(int(at.Slot), sighting{b.X(), b.Y, b.Cost, int32(i)})
				}
			}
			if gateways[i] == nil {
				s.many.gateways = core.GatewaysOf(s.many.gateways, s.many.sights)
				gateways[i] = slices.Clone(s.many.gateways)
			}
		}
	})
	sightings.Sort(func(a, b sighting) int { return cmp.Compare(a.y, b.y) })
	return gateways, sightings
}

// rowOnCore sets out to the distances over the core from a point to each target.
func (s *Solver) rowOnCore(from []core.Entry, t *Targets, out []int64) {
	m := &s.many
	if m.targets != t {
		m.targets, m.spread = t, t.prepared()
	}
	m.sights = s.core.LookAll(m.sights, from)
	m.gateways = core.GatewaysOf(m.gateways, m.sights)
	m.spread(m.gateways, out)
	for i := range m.sights {
		a := &m.sights[i]
		for _, at := range a.Stops {
			seen := t.sightings.Of(int(at.Slot))
			for k := range seen {
				out[seen[k].point] = min(out[seen[k].point], seen[k].straight(a))
			}
		}
	}
}
