package tour

// exchangePieces cuts the cycle after three stops, which are given in its order, and joins it the
// one other way that turns no piece round. It returns the length that this adds.
//
//	a → a' … b → b' … c → c'    becomes    a → b' … c → a' … b → c'
func (s *directedSearch) exchangePieces(a, b, c int32) (loss float64) {
	afterA, afterB, afterC := s.next(a), s.next(b), s.next(c)
	loss = s.cost(a, afterB) + s.cost(c, afterA) + s.cost(b, afterC) - s.cost(a, afterA) - s.cost(b, afterB) - s.cost(c, afterC)
	s.wake(a, b, c, afterA, afterB, afterC)
	// To exchange any two of the three pieces gives the same cycle, so the longest stays.
	for s.stepsTo(c, a) < max(s.stepsTo(a, b), s.stepsTo(b, c)) {
		a, b, c = b, c, a
	}
	start, first, second := s.wrap(s.position[a]+1), s.stepsTo(a, b), s.stepsTo(b, c)
	s.turn(stretch{start, first + second})
	s.turn(stretch{start, second})
	s.turn(stretch{s.wrap(start + second), first})
	return loss
}

// exchangeFrom makes the best exchange of pieces that gives a stop a nearer successor, if one
// saves length, and returns how much.
func (s *directedSearch) exchangeFrom(a int32) float64 {
	afterA := s.next(a)
	saved, bestB, bestC := s.table.leastGain, int32(-1), int32(-1)
	for _, first := range s.neighbours[s.placeOf[a]] {
		gain := s.cost(a, afterA) - float64(first.distance)
		if gain <= 0 {
			break
		}
		afterB := s.stopOf[first.place]
		if s.placeOf[afterB] != first.place {
			continue
		}
		b := s.previous(afterB)
		gain += s.cost(b, afterB)
		consider := func(afterC int32) {
			c := s.previous(afterC)
			if s.stepsTo(a, c) <= s.stepsTo(a, b) {
				return
			}
			if all := gain - s.cost(b, afterC) + s.cost(c, afterC) - s.cost(c, afterA); all > saved {
				saved, bestB, bestC = all, b, c
			}
		}
		for _, second := range s.neighbours[s.placeOf[b]] {
			if gain <= float64(second.distance) {
				break
			}
			consider(s.stopOf[second.place])
		}
		// A stop alone may move in after a, however far its old neighbours are apart.
		consider(s.next(afterB))
	}
	if bestB < 0 {
		return 0
	}
	s.exchangePieces(a, bestB, bestC)
	return saved
}

// turnFrom visits some stops after a in the opposite order, if that saves length, and returns how much.
//
//	a → a' … b → b'    becomes    a → b … a' → b'
func (s *directedSearch) turnFrom(a int32) float64 {
	afterA := s.next(a)
	for _, n := range s.neighbours[s.placeOf[a]] {
		gain := s.cost(a, afterA) - float64(n.distance)
		if gain <= 0 {
			break
		}
		b := s.stopOf[n.place]
		count := s.stepsTo(a, b)
		if s.placeOf[b] != n.place || count > longestTurned {
			continue
		}
		afterB := s.next(b)
		gain += s.cost(b, afterB) - s.cost(afterA, afterB)
		for stop := afterA; stop != b; stop = s.next(stop) {
			gain += s.cost(stop, s.next(stop)) - s.cost(s.next(stop), stop)
		}
		if gain > s.table.leastGain {
			s.turn(stretch{s.position[afterA], count})
			s.wake(a, afterA, b, afterB)
			return gain
		}
	}
	return 0
}

// changePlace visits a stop at another of its places, if that saves length, and returns how much.
// The stop keeps its turn, or gets one before a successor of the new place.
func (s *directedSearch) changePlace(stop int32) float64 {
	if s.firstPlace[stop+1]-s.firstPlace[stop] == 1 {
		return 0
	}
	before, after := s.previous(stop), s.next(stop)
	// detour is what a visit to a place adds to the leg from a to b.
	detour := func(place, a, b int32) float64 {
		return s.table.from(s.placeOf[a], place) + s.table.from(place, s.placeOf[b]) - s.cost(a, b)
	}
	present := detour(s.placeOf[stop], before, after)
	saved, bestPlace, bestTurn := s.table.leastGain, int32(-1), before
	consider := func(place, a, b int32) {
		if gain := present - detour(place, a, b); gain > saved {
			saved, bestPlace, bestTurn = gain, place, a
		}
	}
	for place := s.firstPlace[stop]; place < s.firstPlace[stop+1]; place++ {
		consider(place, before, after)
		for _, n := range s.neighbours[place] {
			if b := s.stopOf[n.place]; b != after {
				consider(place, s.previous(b), b)
			}
		}
	}
	if bestPlace < 0 {
		return 0
	}
	s.left = append(s.left, s.placeOf[stop])
	s.placeOf[stop] = bestPlace
	s.wake(before, stop, after)
	if bestTurn != before {
		s.exchangePieces(before, stop, bestTurn)
	}
	return saved
}
