package labels

import (
	"slices"

	"l1sp/internal/core"
	"l1sp/internal/engine"
	"l1sp/internal/graph"
	"l1sp/internal/vector"
)

// A sifter answers batches of pairs from trimmed labels, on one goroutine. It picks the
// pieces that count for all pairs together, in short loops without branches, so that the
// cache misses overlap. Only then does it compare them, pair by pair.
type sifter struct {
	*trimmed
	// picks are first the approaches of all ends, and then the pieces to read: ID is a
	// position in pieces, which for a first piece is its approach.
	picks, sorted []core.Approach
	// What has been loaded for the picks at hand, by their positions.
	loaded []outline
	rest   []wardSet
	next   []int32
	// wards and stops are by end. The picks of an end stop at that position in sorted.
	wards []wardSet
	stops []int32
}

// distances is Searcher.Distances. It borrows a comparer's spread.
func (s *sifter) distances(scout *core.Scout, spread []int64, ends []core.End, out []int64, stats *engine.Stats) {
	s.picks = scout.Approaches(s.picks, ends)
	s.wards, s.stops = resize(s.wards, len(ends)), resize(s.stops, len(ends))
	s.pickFirst()
	if stats != nil {
		for _, p := range s.picks {
			stats.Count(int(1-p.End&1), int(p.End&1), 0)
		}
	}
	for done := 0; done < len(s.picks); {
		done = s.pickNext(done)
	}
	stats.Count(0, 0, pieceSpokes*len(s.picks))
	s.sort()
	start := int32(0)
	for i := range out {
		middle, stop := s.stops[2*i], s.stops[2*i+1]
		out[i] = min(scout.Trivial(2*i, 2*i+1), s.least(spread, s.sorted[start:middle], s.sorted[middle:stop]))
		start = stop
	}
}

// resize returns n values of no meaning, in the memory of old if they fit.
func resize[T any](old []T, n int) []T { return slices.Grow(old[:0], n)[:n] }

// pickFirst keeps the approaches whose labels serve a ward of the pair's other end.
func (s *sifter) pickFirst() {
	s.loaded = resize(s.loaded, len(s.picks))
	picks, loaded, wards, outlines := s.picks, s.loaded, s.wards, s.outlines
	for i := range picks {
		loaded[i] = outlines[picks[i].ID]
	}
	clear(wards)
	for i := range picks {
		wards[picks[i].End] |= loaded[i].ward()
	}
	n := 0
	for i, p := range picks {
		serves := loaded[i].serves()&wards[p.End^1] != 0
		picks[n], loaded[n] = p, loaded[i]
		n += int(vector.Bit(serves))
	}
	// The approaches that are left lie in fewer wards.
	s.picks = picks[:n]
	clear(wards)
	for i := range s.picks {
		wards[picks[i].End] |= loaded[i].ward()
	}
}

// pickNext adds the piece after each pick from a position on, where the rest of the label
// serves a ward of the other end. It returns the position of the first that it adds.
func (s *sifter) pickNext(from int) int {
	end := len(s.picks)
	s.picks = slices.Grow(s.picks, end-from)
	picks, added := s.picks[from:end], s.picks[end:][:end-from]
	s.rest, s.next = resize(s.rest, len(picks)), resize(s.next, len(picks))
	rest, next, pieces, wards := s.rest, s.next, s.pieces, s.wards
	for i := range picks {
		p := &pieces[picks[i].ID]
		rest[i], next[i] = p.rest, p.next
	}
	n := 0
	for i, p := range picks {
		serves := rest[i]&wards[p.End^1] != 0
		added[n] = core.Approach{Cost: p.Cost, ID: next[i], End: p.End}
		n += int(vector.Bit(serves))
	}
	s.picks = s.picks[:end+n]
	return end
}

// sort orders the picks by end.
func (s *sifter) sort() {
	s.sorted = resize(s.sorted, len(s.picks))
	picks, sorted, stops := s.picks, s.sorted, s.stops
	clear(stops)
	for i := range picks {
		stops[picks[i].End]++
	}
	start := int32(0)
	for end, count := range stops {
		stops[end], start = start, start+count
	}
	for _, p := range picks {
		sorted[stops[p.End]] = p
		stops[p.End]++
	}
}

// least returns the least distance through a piece of each list, as comparer.least does.
func (s *sifter) least(spread []int64, ps, qs []core.Approach) int64 {
	if len(ps) > len(qs) {
		ps, qs = qs, ps
	}
	pieces := s.pieces
	for i := range ps {
		p, cost := &pieces[ps[i].ID], ps[i].Cost-graph.Far
		a, b, c, d := &spread[p.hub[0]], &spread[p.hub[1]], &spread[p.hub[2]], &spread[p.hub[3]]
		*a, *b, *c, *d = min(*a, cost+p.dist[0]), min(*b, cost+p.dist[1]), min(*c, cost+p.dist[2]), min(*d, cost+p.dist[3])
	}
	var least int64
	for i := range qs {
		q := &pieces[qs[i].ID]
		own := min(spread[q.hub[0]]+q.dist[0], spread[q.hub[1]]+q.dist[1], spread[q.hub[2]]+q.dist[2], spread[q.hub[3]]+q.dist[3])
		least = min(least, own+qs[i].Cost)
	}
	for i := range ps {
		hub := &pieces[ps[i].ID].hub
		spread[hub[0]], spread[hub[1]], spread[hub[2]], spread[hub[3]] = 0, 0, 0, 0
	}
	return least + graph.Far
}
