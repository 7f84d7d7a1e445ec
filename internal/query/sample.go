package query

import (
	"errors"
	"iter"
	"math"
	"math/rand/v2"
	"sort"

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
	pieces []piece
}

// A piece is a trapezoid, with the area of those up to and including it.
type piece struct {
	left, right space.Wall
	area        float64
}

// Sample returns an endless sequence of random free points.
func (m *Index) Sample(seed uint64) (iter.Seq[geom.Point], error) {
	points, _, err := m.SampleWithArea(seed)
	return points, err
}

// SampleWithArea is Sample, with the size of the area from which it draws.
func (m *Index) SampleWithArea(seed uint64) (points iter.Seq[geom.Point], area float64, err error) {
	if m.info.Cells {
		return m.sampleCells(seed)
	}
	var pieces []piece
	lo, hi := m.sampledBox()
	clip := func(w space.Wall) space.Wall {
		return space.Wall{X: min(max(w.X, lo.X), hi.X), Lo: min(max(w.Lo, lo.Y), hi.Y), Hi: min(max(w.Hi, lo.Y), hi.Y)}
	}
	total := 0.0
	for t := range space.TrapID(len(m.space.Parent)) {
		left, right := m.space.Sides(t)
		left, right = clip(left), clip(right)
		if area := float64(float64(right.X-left.X) * float64(left.Hi-left.Lo+right.Hi-right.Lo)); area > 0 {
			total += area
			pieces = append(pieces, piece{left, right, total})
		}
	}
	if total == 0 {
		return nil, 0, ErrNoArea
	}
	return func(yield func(geom.Point) bool) {
		s := &sampler{m: m, random: rand.NewPCG(seed, 0), pieces: pieces}
		for yield(s.next()) {
		}
	}, total / 2 / m.space.Scale / m.space.Scale, nil
}

// sampledBox returns the bounding box of free space or, on the open plane, of the
// obstacles: of all that is not on the box round them.
func (m *Index) sampledBox() (lo, hi space.Point) {
	p := m.space
	if !m.info.Open {
		return p.Min, p.Max
	}
	lo, hi = p.Max, p.Min
	for _, w := range p.Walls {
		for _, y := range [...]int64{w.Lo, w.Hi} {
			if y != p.Min.Y && y != p.Max.Y {
				lo.X, lo.Y, hi.X, hi.Y = min(lo.X, w.X), min(lo.Y, y), max(hi.X, w.X), max(hi.Y, y)
			}
		}
	}
	return lo, hi
}

// uniform returns a number from 0 up to 1. It is spelled out so that no change in
// the standard library alters a seed's points.
func (s *sampler) uniform() float64 { return float64(s.random.Uint64()>>11) * 0x1p-53 }

// next returns the next point.
func (s *sampler) next() geom.Point {
	pick := s.uniform() * s.pieces[len(s.pieces)-1].area
	p := s.pieces[sort.Search(len(s.pieces)-1, func(i int) bool { return s.pieces[i].area > pick })]
	// The height is linear in x: the sum of a falling and a rising triangle.
	leftHeight, rightHeight := float64(p.left.Hi-p.left.Lo), float64(p.right.Hi-p.right.Lo)
	along := math.Sqrt(s.uniform())
	if s.uniform()*(leftHeight+rightHeight) < leftHeight {
		along = 1 - along
	}
	x := float64(p.left.X) + float64(along*float64(p.right.X-p.left.X))
	floor, ceiling := space.Heights(p.left, p.right, x)
	return s.m.located.User(x, floor+float64(s.uniform()*(ceiling-floor)))
}
