package labels

import (
	"slices"

	"l1sp/internal/core"
	"l1sp/internal/engine"
	"l1sp/internal/graph"
	"l1sp/internal/prefetch"
)

// A sifter answers batches of pairs from trimmed labels, on one goroutine. It picks the
// pieces that count for all pairs together, in short loops without branches, so that the
// cache misses overlap. Only then does it compare them, pair by pair.
type sifter struct {
	*trimmed
	passings []passing
	// runs has one for each passing.
	runs []run
	// picks are the pieces to read, end by end. The pick at which a run starts has an opener,
	// one more than the position of that run. All others have 0.
	picks   []pick
	openers []int32
	ends    []siftedEnd
}

// A passing is where a sight line of an end passes a slot. Both ends of the slot are gateways,
// even where one leads to another.
type passing struct {
	Y, Cost int64 // from the query point
	Slot    core.SlotID
	End     int32
}

func (s *sifter) listPassings(sights *core.Sights, ends int) {
	passings := s.passings[:0]
	for end := range ends {
		of := sights.Of(end)
		for i := range of {
			sight := &of[i]
			for k := range sight.Stops {
				passings = append(passings, passing{sight.Y, sight.CostTo(&sight.Stops[k]), sight.Stops[k].Slot, int32(end)})
			}
		}
	}
	s.passings = passings
}

// A run is the pieces to read of one slot.
type run struct {
	// Those from first up to middle are of the slot's bottom, and the rest of its top.
	first, middle int32
	// place is where its picks start: at first among those of its end, and then among all.
	place int32
}

// A pick is the position of a piece, and what to add to its distances.
type pick struct {
	cost  int64
	piece int32
}

// A siftedEnd is what a sifter knows of one point.
type siftedEnd struct {
	// against holds the precincts of the other point's entries.
	against [2]uint8
	// Its picks are so many from the first.
	first, count int32
}

// distances is Searcher.Distances. It borrows a comparer's spread.
func (s *sifter) distances(sights *core.Sights, spread []int64, ends []core.End, out []int64, stats *engine.Stats) {
	s.listPassings(sights, len(ends))
	s.ends = resize(s.ends, len(ends))
	for i := range ends {
		other := &ends[i^1]
		s.ends[i] = siftedEnd{against: [2]uint8{s.precinctOf(other[0].Junction), s.precinctOf(other[1].Junction)}}
	}
	s.findRuns(stats)
	s.placeRuns()
	s.pick()
	prefetch.Picked(s.pieces, s.picks, func(p *pick) *int32 { return &p.piece })
	for i := range out {
		from, to := &s.ends[2*i], &s.ends[2*i+1]
		out[i] = min(sights.Trivial(2*i, 2*i+1).Length, s.least(spread, s.picks[from.first:][:from.count], s.picks[to.first:][:to.count]))
	}
}

// resize returns n values of no meaning, in the memory of old if they fit.
func resize[T any](old []T, n int) []T { return slices.Grow(old[:0], n)[:n] }

// findRuns finds the pieces of each passing that serve the other point, and counts them by end.
func (s *sifter) findRuns(stats *engine.Stats) {
	s.runs = resize(s.runs, len(s.passings))
	passings, runs, outlines, ends := s.passings, s.runs, s.outlines, s.ends
	prefetch.Picked(outlines, passings, func(p *passing) *core.SlotID { return &p.Slot })
	for i := range passings {
		p := &passings[i]
		o, end := &outlines[p.Slot], &ends[p.End]
		a, b := int32(o.fronts[end.against[0]]), int32(o.fronts[end.against[1]])
		bottom, top := max(a&allPieces, b&allPieces), max(a, b)>>frontBits
		if bottom == allPieces {
			bottom = o.middle - o.first
		}
		if top == allPieces {
			top = outlines[p.Slot+1].first - o.middle
		}
		runs[i] = run{o.middle - bottom, o.middle, end.count}
		end.count += bottom + top
		if stats != nil {
			gateways, ofTarget := int(min(bottom, 1)+min(top, 1)), int(p.End&1)
			stats.Count(gateways*(1-ofTarget), gateways*ofTarget, pieceSpokes*int(bottom+top))
		}
	}
}

// placeRuns gives each end its picks, and sets the openers.
func (s *sifter) placeRuns() {
	total := int32(0)
	for i := range s.ends {
		s.ends[i].first = total
		// An empty run may start after the last pick, and must not open those of the next end.
		total += s.ends[i].count + 1
	}
	s.picks, s.openers = resize(s.picks, int(total)), resize(s.openers, int(total))
	clear(s.openers)
	passings, ends, openers := s.passings[:len(s.runs)], s.ends, s.openers
	for i := range s.runs {
		r := &s.runs[i]
		place := r.place + ends[passings[i].End].first
		r.place = place
		openers[place] = int32(i) + 1
	}
}

// pick sets each pick from the last run that has opened.
func (s *sifter) pick() {
	passings, runs, picks := s.passings, s.runs, s.picks[:len(s.openers)]
	open := int32(0)
	for i, opener := range s.openers {
		// Masks choose here, since branches would be coin tosses.
		opens := -opener >> 31
		open ^= (open ^ (opener - 1)) & opens
		r, p := &runs[open], &passings[open]
		piece := r.first + int32(i) - r.place
		ofBottom := int64(piece-r.middle) >> 63
		picks[i] = pick{p.Cost - p.Y + (2*p.Y)&ofBottom, piece}
	}
}

// least returns the least distance through a piece of each list, as comparer.least does.
func (s *sifter) least(spread []int64, ps, qs []pick) int64 {
	if len(ps) > len(qs) {
		ps, qs = qs, ps
	}
	pieces := s.pieces
	for i := range ps {
		p, cost := &pieces[ps[i].piece], ps[i].cost-graph.Far
		a, b, c, d := &spread[p[0].Hub], &spread[p[1].Hub], &spread[p[2].Hub], &spread[p[3].Hub]
		*a, *b, *c, *d = min(*a, cost+p[0].Dist()), min(*b, cost+p[1].Dist()), min(*c, cost+p[2].Dist()), min(*d, cost+p[3].Dist())
	}
	var least int64
	for i := range qs {
		q := &pieces[qs[i].piece]
		own := min(spread[q[0].Hub]+q[0].Dist(), spread[q[1].Hub]+q[1].Dist(), spread[q[2].Hub]+q[2].Dist(), spread[q[3].Hub]+q[3].Dist())
		least = min(least, own+qs[i].cost)
	}
	for i := range ps {
		p := &pieces[ps[i].piece]
		spread[p[0].Hub], spread[p[1].Hub], spread[p[2].Hub], spread[p[3].Hub] = 0, 0, 0, 0
	}
	return least + graph.Far
}
