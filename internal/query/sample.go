package query

import (
	"errors"
	"iter"
	"math"
	"math/rand/v2"

	"l1sp/internal/geom"
	"l1sp/internal/space"
)

// ErrNoArea refuses to sample an open plane whose obstacles fill their bounding box.
var ErrNoArea = errors.New("no free area lies within the obstacles' bounding box")

// A sampler draws points uniformly by area from free space; on the open plane, from
// the part within the obstacles' bounding box. A seed always gives the same points.
type sampler struct {
	m      *Index
	random *rand.PCG
	areas  *space.Areas
}

// Sample returns a sequence of random free points. It ends only if it meets a fault in the index,
// which Err then reports.
func (m *Index) Sample(seed uint64) (iter.Seq[geom.Point], error) {
	points, _, err := m.SampleWithArea(seed)
	return points, err
}

// SampleWithArea is Sample, with the size of the area from which it draws.
func (m *Index) SampleWithArea(seed uint64) (points iter.Seq[geom.Point], area float64, err error) {
	if m.info.Cells {
		return m.sampleCells(seed)
	}
	areas, err := m.areas()
	if err != nil {
		return nil, 0, err
	}
	if areas.Total() == 0 {
		return nil, 0, ErrNoArea
	}
	return func(yield func(geom.Point) bool) {
		s := &sampler{m: m, random: rand.NewPCG(seed, 0), areas: areas.Clone()}
		for p := s.next(); m.space.Err() == nil && yield(p); {
			p = s.next()
		}
	}, areas.Total() / 2 / m.space.Scale / m.space.Scale, nil
}

// uniform returns a number from 0 up to 1. It is spelled out so that no change in
// the standard library alters a seed's points.
func (s *sampler) uniform() float64 { return float64(s.random.Uint64()>>11) * 0x1p-53 }

// next returns the next point.
func (s *sampler) next() geom.Point {
	left, right := s.areas.Pick(s.uniform() * s.areas.Total())
	// The height is linear in x: the sum of a falling and a rising triangle.
	leftHeight, rightHeight := float64(left.Hi-left.Lo), float64(right.Hi-right.Lo)
	along := math.Sqrt(s.uniform())
	if s.uniform()*(leftHeight+rightHeight) < leftHeight {
		along = 1 - along
	}
	x := float64(left.X) + float64(along*float64(right.X-left.X))
	floor, ceiling := space.Heights(left, right, x)
	return s.m.located.User(x, floor+float64(s.uniform()*(ceiling-floor)))
}
