package repair

import (
	"math/bits"
	"slices"
)

// A start is where the sweep picks up piece id or, for id < 0, visits stop ^id.
type start struct {
	vec // rounded down, if the piece starts at a crossing
	id  int32
	cut bool // the piece starts at a crossing
}

// smallSort is the length up to which insertion beats another radix pass.
const smallSort = 24

// sortStarts sorts by x, then by y, with an in-place radix sort from the top
// byte of the range. A comparison sort would take a quarter of each sweep.
func sortStarts(starts []start) {
	if len(starts) <= smallSort {
		for i, s := range starts {
			for ; i > 0 && s.before(starts[i-1].vec); i-- {
				starts[i] = starts[i-1]
			}
			starts[i] = s
		}
		return
	}
	lo, hi := starts[0].vec, starts[0].vec
	for _, s := range starts {
		lo, hi = vec{min(lo.x, s.x), min(lo.y, s.y)}, vec{max(hi.x, s.x), max(hi.y, s.y)}
	}
	if lo == hi {
		return
	}
	byY, span := lo.x == hi.x, hi.x-lo.x
	if byY {
		span = hi.y - lo.y
	}
	shift := uint(max(bits.Len64(uint64(span))-min(8, bits.Len(uint(len(starts)))-1), 0))
	bucket := func(s start) uint8 {
		if byY {
			return uint8((s.y - lo.y) >> shift)
		}
		return uint8((s.x - lo.x) >> shift)
	}
	var next, end [256]int32
	for _, s := range starts {
		end[bucket(s)]++
	}
	buckets := int(span>>shift) + 1
	for b := 1; b < buckets; b++ {
		next[b] = end[b-1]
		end[b] += end[b-1]
	}
	var from int32
	for b := range buckets {
		for i := next[b]; i < end[b]; i++ {
			s := starts[i]
			for to := bucket(s); int(to) != b; to = bucket(s) {
				s, starts[next[to]] = starts[next[to]], s
				next[to]++
			}
			starts[i] = s
		}
		if end[b]-from > 1 {
			sortStarts(starts[from:end[b]])
		}
		from = end[b]
	}
}

// listStarts lists the stops, and the pieces that start at x or later, in the exact
// order of the sweep.
func (s *sweep) listStarts(x int64, stops []vec) {
	s.starts = slices.Grow(s.starts[:0], len(s.pieces)+len(stops))
	onLattice := true
	for i := range s.pieces {
		if from := s.pieces[i].first(); from.x >= x {
			s.starts = append(s.starts, start{from.vec, int32(i), from.rest != nil})
			onLattice = onLattice && from.rest == nil
		}
	}
	for i, v := range stops {
		s.starts = append(s.starts, start{vec: v, id: ^int32(i)})
	}
	if sortStarts(s.starts); onLattice {
		return
	}
	// Fractions decide among the starts whose x rounds down alike.
	for rest := s.starts; len(rest) > 0; {
		n := 1
		for n < len(rest) && rest[n].x == rest[0].x {
			n++
		}
		slices.SortFunc(rest[:n], func(a, b start) int { return s.positionOf(a).compare(s.positionOf(b)) })
		rest = rest[n:]
	}
}

func (s *sweep) positionOf(st start) position {
	if !st.cut {
		return position{vec: st.vec}
	}
	return s.pieces[st.id].first()
}
