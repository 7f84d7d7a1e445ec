package table

import (
	"l1sp/internal/engine"
	"l1sp/internal/graph"
	"l1sp/internal/space"
	"l1sp/internal/vector"
)

// A batch is pairs of points on their way through the faces. Pair i is the points 2i and 2i+1.
type batch struct {
	// offsets holds, for each pair, the positions of its sixteen numbers in the table.
	offsets [engine.BatchPairs][16]int32
	// costs holds those from its two points to their gateways, in as many bytes a pair.
	costs [engine.BatchPairs][2][4]int64 //nolint:unused // for the assembly
	// fetch lists the offsets that are in use, with room for a vector beyond the last.
	fetch  [16*engine.BatchPairs + 8]int32 //nolint:unused // for the assembly
	points [2 * engine.BatchPairs]space.Point
	// ids holds the position of each point's face.
	ids [2 * engine.BatchPairs]int32
	// lengths holds each pair's distance through its gateways.
	lengths [engine.BatchPairs]int64
	// unusual lists the pairs for which that may not be the answer.
	unusual [engine.BatchPairs]int32
	// within lists those of them that may have a shorter way within their region, and
	// traps their trapezoids.
	within [engine.BatchPairs]int32
	traps  [engine.BatchPairs][2]space.TrapID
}

// A faceSearcher answers by way of faces, once they are made.
type faceSearcher[T vector.Unsigned] struct {
	*table[T]
	numbers []T // of the half table
	stats   *engine.Stats
	batch   *batch // made on first use
}

func (t *table[T]) FaceSearcher(stats *engine.Stats) (engine.FaceSearcher, error) {
	half, err := t.half.Get()
	if err != nil {
		return nil, err
	}
	return &faceSearcher[T]{table: t, numbers: half.Numbers, stats: stats}, nil
}

// Distances leaves the pairs with a point that is on a wall or not free.
func (s *faceSearcher[T]) Distances(points []space.Point, out []int64, rest []int) []int {
	pairs := len(points) / 2
	f := s.faces.For(pairs)
	if f == nil {
		for i := range pairs {
			rest = append(rest, i)
		}
		return rest
	}
	if flagged := f.withFlags.For(pairs); flagged != nil {
		f = flagged
	}
	if s.batch == nil {
		s.batch = new(batch)
	}
	b := s.batch
	if nearBorder := f.locate(b, points); nearBorder {
		for i, id := range b.ids[:2*pairs] {
			if id < 0 {
				b.ids[i] = f.nearBorder(b.points[i])
			}
		}
	}

	left := len(rest)
	within := b.within[:0]
	for _, i := range s.measure(f, b, pairs) {
		from, to := &f.list[b.ids[2*i]], &f.list[b.ids[2*i+1]]
		switch {
		case from.part == noPart || to.part == noPart:
			rest = append(rest, int(i))
		case from.part != to.part:
			b.lengths[i] = graph.Far
		default:
			shortest := f.lowerToTrivial(b, i)
			// Each is written, and kept or not by counting: a branch would be a coin toss.
			within = append(within, i)[:len(within)+int(vector.Bit(from.region == to.region)&^vector.Bit(shortest))]
		}
	}
	// The trapezoids are found in a loop of their own, so that its cache misses overlap.
	for k, i := range within {
		b.traps[k] = [2]space.TrapID{f.trapAt(b.points[2*i]), f.trapAt(b.points[2*i+1])}
	}
	for k, i := range within {
		p, q := b.points[2*i], b.points[2*i+1]
		direct, steps := s.core.CountedDirect(space.Place{X: p.X, Y: p.Y, Trap: b.traps[k][0]}, space.Place{X: q.X, Y: q.Y, Trap: b.traps[k][1]})
		b.lengths[i] = min(b.lengths[i], direct)
		s.stats.Step(steps)
	}
	s.stats.Step(len(points)) // each was taken to its face
	copy(out, b.lengths[:pairs])
	countPairs(s.stats, pairs-(len(rest)-left))
	return rest
}

// lowerToTrivial lowers the length of a pair to that of a trivial path, and reports whether
// it is then |dx| + |dy|, which nothing can beat.
func (f *faces) lowerToTrivial(b *batch, i int32) (shortest bool) {
	p, q := b.points[2*i], b.points[2*i+1]
	from, to := &f.list[b.ids[2*i]].sightLines, &f.list[b.ids[2*i+1]].sightLines
	start, end := &f.details[b.ids[2*i]], &f.details[b.ids[2*i+1]]
	a, z := &start.ways, &end.ways
	straight := space.Abs(p.X-q.X) + space.Abs(p.Y-q.Y)
	// Branches would be coin tosses here, so a way that does not apply is made long instead.
	unless := func(apart bool) int64 { return int64(vector.Bit(apart)) * graph.Far }
	a0, a1, z0, z1 := a[0].entry(p), a[1].entry(p), z[0].entry(q), z[1].entry(q)
	length := min(b.lengths[i],
		a0.trivialTo(z0)+unless(from[0] != to[0]),
		a0.trivialTo(z1)+unless(from[0] != to[1]),
		a1.trivialTo(z0)+unless(from[1] != to[0]),
		a1.trivialTo(z1)+unless(from[1] != to[1]),
		straight+unless(from[0] != to[0])+unless(start.inBand&end.inBand == 0))
	b.lengths[i] = length
	return length == straight
}
