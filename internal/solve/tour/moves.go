package tour

// maxFlips bounds the depth of a move. More kicks pay better than deeper moves.
const maxFlips = 7

// breadths holds how many steps are tried at the first depths of a move. Deeper
// down, only the most promising one is.
var breadths = [...]int{3, 2}

// A move is the state of one Lin-Kernighan move (Lin and Kernighan, 1973) while
// it is sought. Each step links the loose end of the chain to a neighbour, and
// cuts one of that neighbour's edges, which leaves a new loose end. The move
// goes on for as long as the cut edges are longer in all than the new links.
// Linking the loose end to the anchor closes the cycle again.
type move struct {
	// links holds the edges that the steps have added, which no later step may cut.
	links [][2]int32
	// saved is the most that closing the chain has saved, after so many flips.
	saved float64
	flips int
}

func (m *move) hasLinked(a, b int32) bool {
	for _, l := range m.links {
		if l == [2]int32{a, b} || l == [2]int32{b, a} {
			return true
		}
	}
	return false
}

// moveFrom seeks a move that cuts an edge of anchor. If it finds one, it makes
// it and returns the length saved.
func (s *search) moveFrom(anchor int32) float64 {
	for _, direction := range [...]int32{1, -1} {
		loose := s.beside(anchor, direction)
		if s.isFixed(anchor, loose) {
			continue
		}
		s.chain.open(anchor, direction)
		s.move = move{links: s.move.links[:0], saved: leastGain}
		gain := s.distance(anchor, loose)
		if s.extend(loose, gain) || s.shiftPiece(loose, gain) {
			s.chain.apply(s.move.flips, s.wake)
			return s.move.saved
		}
	}
	return 0
}

// A flipOption is a way to go on: link the loose end to a stop, and cut the edge
// from there back towards the loose end.
type flipOption struct {
	stop, index int32
	nextLoose   int32
	gain        float64 // of the whole move, before it is closed
}

// extend goes on from a chain whose cut edges exceed its links by gain. It reports
// whether a shorter cycle was found; if not, it leaves the chain as it was.
func (s *search) extend(loose int32, gain float64) bool {
	h, m := &s.chain, &s.move
	if saved := gain - s.distance(loose, h.anchor); saved > m.saved {
		m.saved, m.flips = saved, len(h.flips)
	}
	depth := len(h.flips)
	if depth == maxFlips {
		return m.flips > 0
	}
	var room [nearestOfAll + 4*nearestInQuadrant + 1]flipOption
	options := s.appendFlipOptions(room[:0], loose, gain)
	breadth := 1
	if depth < len(breadths) {
		breadth = breadths[depth]
	}
	for range min(breadth, len(options)) {
		var o flipOption
		o, options = takeBest(options)
		h.flips = append(h.flips, o.index)
		m.links = append(m.links, [2]int32{loose, o.stop})
		if s.extend(o.nextLoose, o.gain) {
			return true
		}
		h.flips = h.flips[:len(h.flips)-1]
		m.links = m.links[:len(m.links)-1]
	}
	return m.flips > 0
}

func (s *search) appendFlipOptions(options []flipOption, loose int32, gain float64) []flipOption {
	for _, n := range s.neighbours[s.placeOf[loose]] {
		linked := gain - float64(n.distance)
		if linked <= s.move.saved {
			break
		}
		stop := s.stopOf[n.place]
		if s.placeOf[stop] != n.place || stop == s.chain.anchor {
			continue
		}
		index := s.chain.indexOf(stop)
		if index < 2 {
			continue
		}
		before := s.chain.at(index - 1)
		if !s.isFixed(before, stop) && !s.move.hasLinked(before, stop) {
			options = append(options, flipOption{stop, index, before, linked + s.distance(before, stop)})
		}
	}
	return options
}

// takeBest removes the option with the greatest gain.
func takeBest(options []flipOption) (best flipOption, rest []flipOption) {
	at := 0
	for i, o := range options {
		if o.gain > options[at].gain {
			at = i
		}
	}
	best, options[at] = options[at], options[len(options)-1]
	return best, options[:len(options)-1]
}

// shiftPiece seeks a move that the steps of extend cannot make: Or-opt, for a
// piece of any length. It links the loose end to a stop u and cuts the edge
// beyond u, which closes the chain's start into a ring. Then it links v, the stop
// beyond u, to some w on that ring, and opens the ring on either side of w.
//
//	loose … w … u   v … anchor
//	  └─────────┘
func (s *search) shiftPiece(loose int32, gain float64) bool {
	h := &s.chain
	for _, first := range s.neighbours[s.placeOf[loose]] {
		linked := gain - float64(first.distance)
		if linked <= leastGain {
			break
		}
		u := s.stopOf[first.place]
		ring := h.indexOf(u) + 1 // its number of stops
		if s.placeOf[u] != first.place || u == h.anchor || ring < 2 {
			continue
		}
		v := h.at(ring)
		if s.isFixed(u, v) {
			continue
		}
		if s.openRing(ring, v, linked+s.distance(u, v)) {
			return true
		}
	}
	return false
}

// openRing is the second half of shiftPiece.
func (s *search) openRing(ring, v int32, gain float64) bool {
	h, m := &s.chain, &s.move
	for _, n := range s.neighbours[s.placeOf[v]] {
		linked := gain - float64(n.distance)
		if linked <= leastGain {
			break
		}
		w := s.stopOf[n.place]
		i := h.indexOf(w)
		if s.placeOf[w] != n.place || i >= ring-1 {
			continue
		}
		for _, side := range [...]int32{1, -1} {
			if i+side < 0 {
				continue
			}
			nextLoose := h.at(i + side)
			saved := linked + s.distance(w, nextLoose) - s.distance(nextLoose, h.anchor)
			if saved <= leastGain || s.isFixed(w, nextLoose) {
				continue
			}
			// The cut parts the ring's stops into A and B.
			if side == 1 {
				h.flips = append(h.flips, i+1, ring, ring-i-1) // B, then A
			} else {
				h.flips = append(h.flips, ring, ring-i, ring, i) // A and B, each reversed
			}
			m.saved, m.flips = saved, len(h.flips)
			return true
		}
	}
	return false
}

// changePlace visits a stop at another of its places, if that saves length, and
// returns how much. The stop keeps its turn, or gets one beside a neighbour of
// the new place.
func (s *search) changePlace(stop int32) float64 {
	if s.firstPlace[stop+1]-s.firstPlace[stop] == 1 {
		return 0
	}
	before, after := s.beside(stop, -1), s.beside(stop, 1)
	// detour is what a visit to a place adds to the edge from a to b.
	detour := func(place, a, b int32) float64 {
		var legs float64
		for _, end := range [...]int32{a, b} {
			if !s.isFixed(stop, end) {
				legs += s.table.between(place, s.placeOf[end])
			}
		}
		return legs - s.distance(a, b)
	}
	present := detour(s.placeOf[stop], before, after)
	saved, bestPlace, bestTurn := leastGain, int32(-1), before
	consider := func(place, a, b int32) {
		if gain := present - detour(place, a, b); gain > saved {
			saved, bestPlace, bestTurn = gain, place, a
		}
	}
	keepsTurn := s.isFixed(stop, before) || s.isFixed(stop, after)
	for place := s.firstPlace[stop]; place < s.firstPlace[stop+1]; place++ {
		consider(place, before, after)
		for _, n := range s.neighbours[place] {
			near := s.stopOf[n.place]
			for _, a := range [...]int32{near, s.beside(near, -1)} {
				if b := s.beside(a, 1); !keepsTurn && a != stop && b != stop && !s.isFixed(a, b) {
					consider(place, a, b)
				}
			}
		}
	}
	if bestPlace < 0 {
		return 0
	}
	s.left = append(s.left, s.placeOf[stop])
	s.placeOf[stop] = bestPlace
	a, b := bestTurn, s.beside(bestTurn, 1)
	if a != before {
		s.exchange(before, stop, a, b)     // before a … after stop b
		s.exchange(before, a, after, stop) // before after … a stop b
	}
	for _, touched := range [...]int32{stop, before, after, a, b} {
		s.wake(touched)
	}
	return saved
}
