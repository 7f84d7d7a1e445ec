package query

import (
	"math"
	"slices"

	"l1sp/internal/core"
	"l1sp/internal/engine"
	"l1sp/internal/geom"
	"l1sp/internal/groups"
	"l1sp/internal/space"
	"l1sp/internal/vector"
)

// many is a solver's memory for matrices and nearest sites.
type many struct {
	sights   []core.Sight
	gateways []core.Gateway
	// spread is the engine's function for the targets that were used last.
	targets *Targets
	spread  func(from []core.Gateway, out []int64)

	flood      space.Flood
	lengths    []int64
	row        []float64
	shortlist  shortlist
	neighbours []Neighbour
}

// A crowd is many points, each located once.
type crowd struct {
	points   []locatedPoint
	byRegion groups.Set[member]
}

// A member is a place of one point of a crowd.
type member struct {
	space.Place
	point int32
}

func (s *Solver) locateAll(points []geom.Point) []locatedPoint {
	spots := make([]locatedPoint, len(points))
	for i, p := range points {
		s.locate(&spots[i], p)
	}
	return spots
}

// newCrowd returns the crowd of the spots, and the entries of each.
func (m *Index) newCrowd(spots []locatedPoint) (crowd, [][]core.Entry) {
	entries := make([][]core.Entry, len(spots))
	byRegion := groups.New(len(m.space.Regions), func(add func(int, member)) {
		for i := range spots {
			entries[i] = spots[i].entries
			for _, place := range spots[i].places {
				add(int(m.core.Room(place.Trap).Region), member{place, int32(i)})
			}
		}
	})
	return crowd{spots, byRegion}, entries
}

// Targets are the columns of a table of distances. Goroutines may share them.
type Targets struct {
	crowd
	sightings groups.Set[sighting]
	prepared  engine.Targets
	// unusual lists the targets that are blocked or beyond the open plane's box.
	unusual []int
}

// Targets locates the points and finds their gateways, once for all rows.
func (s *Solver) Targets(points []geom.Point) (*Targets, error) {
	c, entries := s.newCrowd(s.locateAll(points))
	gateways, sightings := s.survey(entries)
	prepared, err := s.engine.Targets(gateways)
	if err != nil {
		return nil, err
	}
	t := &Targets{crowd: c, sightings: sightings, prepared: prepared}
	for i, at := range c.points {
		if len(at.places) == 0 || at.overhang != (geom.Point{}) {
			t.unusual = append(t.unusual, i)
		}
	}
	return t, nil
}

// floodGain is how many trapezoids a flood fills in the time of one direct search.
const floodGain = 12

// Row sets out[i] to what Distances gives from the source to target i.
func (s *Solver) Row(source geom.Point, t *Targets, out []float64) {
	out = out[:len(t.points)]
	if !s.locate(&s.s, source) {
		for i := range out {
			out[i] = math.NaN()
		}
		return
	}
	s.many.lengths = slices.Grow(s.many.lengths[:0], len(out))[:len(out)]
	lengths := s.many.lengths
	s.rowOnCore(s.s.entries, t, lengths)
	for _, from := range s.s.places {
		region := s.core.Room(from.Trap).Region
		members := t.byRegion.Of(int(region))
		if floodGain*len(members) < int(s.space.End(region)-s.space.Regions[region].First) {
			for _, to := range members {
				lengths[to.point] = min(lengths[to.point], s.space.Direct(from, to.Place))
			}
			continue
		}
		s.space.Flood(&s.many.flood, from)
		for i := range members {
			lengths[members[i].point] = min(lengths[members[i].point], s.many.flood.To(&members[i].Place))
		}
	}
	vector.Lengths(out, lengths, s.unit, s.outside(s.s.overhang, geom.Point{}))
	for _, i := range t.unusual {
		if out[i] = math.NaN(); len(t.points[i].places) > 0 {
			out[i] = s.length(lengths[i]) + s.outside(s.s.overhang, t.points[i].overhang)
		}
	}
}
