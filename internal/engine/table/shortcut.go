package table

import (
	"math"

	"l1sp/internal/engine"
	"l1sp/internal/geom"
	"l1sp/internal/graph"
	"l1sp/internal/space"
	"l1sp/internal/vector"
)

// A batch is pairs of points on their way through the faces. Pair i is the points 2i and 2i+1.
type batch struct {
	// offsets holds, for each pair, the positions of its sixteen numbers in the table.
	offsets [engine.BatchPairs][16]int32
	points  [2 * engine.BatchPairs]space.Point
	// ids holds the position of each point's face.
	ids [2 * engine.BatchPairs]int32
	// lengths holds each pair's distance through its gateways.
	lengths [engine.BatchPairs]int64
	// unusual lists the pairs for which that may not be the answer.
	unusual [engine.BatchPairs]int32
	metric  [engine.BatchPairs]geom.Pair
}

// Shortcut answers by way of faces. It leaves the pairs with a point that is on a wall or not free.
func (s *searcher[T]) Shortcut(pairs []geom.Pair, out []float64, rest []int) []int {
	f := s.owner.faces()
	if f == nil {
		return s.owner.Shortcut(pairs, out, rest)
	}
	if s.batch == nil {
		s.batch = new(batch)
	}
	b := s.batch
	if nearBorder := f.locate(b, s.inMetric(pairs)); nearBorder {
		for i, id := range b.ids[:2*len(pairs)] {
			if id < 0 {
				b.ids[i] = f.nearBorder(b.points[i])
			}
		}
	}
	for i := 0; i < len(pairs) && !s.half.Complete(); i++ {
		for _, p := range f.list[b.ids[2*i]].places {
			for _, q := range f.list[b.ids[2*i+1]].places {
				s.half.Need(int(max(p, q)))
			}
		}
	}

	unit := 1 / f.scale
	left := len(rest)
	for _, i := range s.measure(f, b, out[:len(pairs)], unit) {
		from, to := &f.list[b.ids[2*i]], &f.list[b.ids[2*i+1]]
		switch {
		case from.part == noPart || to.part == noPart:
			rest = append(rest, int(i))
		case from.part != to.part:
			out[i] = math.Inf(1)
		default:
			out[i] = float64(s.withoutGateways(f, from, to, b.points[2*i], b.points[2*i+1], b.lengths[i])) * unit
		}
	}
	s.countPairs(len(pairs) - (len(rest) - left))
	return rest
}

// inMetric returns the pairs in the coordinates in which the metric is L1.
func (s *searcher[T]) inMetric(pairs []geom.Pair) []geom.Pair {
	frame := &s.owner.info.Frame
	if *frame == geom.Identity() {
		return pairs
	}
	for i, pair := range pairs {
		s.batch.metric[i] = geom.Pair{S: frame.ToMetric(pair.S), T: frame.ToMetric(pair.T)}
	}
	return s.batch.metric[:len(pairs)]
}

// withoutGateways lowers the length between two points to that of a trivial path between
// their entries, or of the direct way within their region.
func (s *searcher[T]) withoutGateways(f *faces, from, to *face, p, q space.Point, length int64) int64 {
	a, b := f.place(p), f.place(q)
	fromRoom, toRoom := s.core.Room(a.Trap), s.core.Room(b.Trap)
	a0, a1 := fromRoom.Entry(&a, 0), fromRoom.Entry(&a, 1)
	b0, b1 := toRoom.Entry(&b, 0), toRoom.Entry(&b, 1)
	// A branch on each strip would be a coin toss.
	unless := func(apart bool) int64 { return int64(vector.Bit(apart)) * graph.Far }
	length = min(length,
		s.core.Straight(&a0, &b0)+unless(from.strips[0] != to.strips[0]),
		s.core.Straight(&a0, &b1)+unless(from.strips[0] != to.strips[1]),
		s.core.Straight(&a1, &b0)+unless(from.strips[1] != to.strips[0]),
		s.core.Straight(&a1, &b1)+unless(from.strips[1] != to.strips[1]))
	if from.region == to.region && length > space.Abs(p.X-q.X)+space.Abs(p.Y-q.Y) {
		length = min(length, s.core.Direct(a, b))
	}
	return length
}
