package tour

import (
	"math"
	"math/bits"
	"slices"
	"sync"
)

// tieSlack is the share of its length by which rounding may part equal tours.
const tieSlack = 1e-13

// A stopMask has bit s-1 set for each stop s of a set. The first stop is in none.
type stopMask uint32

// An exactSolver is the dynamic program of Bellman, and of Held and Karp (1962).
type exactSolver struct {
	*stopSet
	end      End
	distance []float64 // from place p to place q, at p*len(places)+q
	// rest holds, at visited*len(places)+p, the least length that is still to go
	// from place p once those stops, p's among them, are visited.
	rest []float64
}

// exactSolvers keeps the tables from one small tour to the next.
var exactSolvers = sync.Pool{New: func() any { return new(exactSolver) }}

// solveExactly returns the places of the shortest tour in order, and its length.
// Among equally short tours it takes the one that goes to lower numbers first.
func solveExactly(s *stopSet, j job) (order []int32, length float64, err error) {
	e := exactSolvers.Get().(*exactSolver)
	defer exactSolvers.Put(e)
	n := len(s.places)
	e.stopSet, e.end = s, j.end
	e.distance = slices.Grow(e.distance[:0], n*n)[:n*n]
	e.rest = slices.Grow(e.rest[:0], n<<(s.count()-1))[:n<<(s.count()-1)]
	if err := j.measure(span{0, n}, span{0, n}, e.distance); err != nil {
		return nil, 0, err
	}
	length = math.Inf(1)
	for start := range s.firstPlace[1] {
		if start == 0 || j.end == AtFirst {
			e.fillRest(start)
		}
		if l := e.rest[start]; l < length*(1-tieSlack) {
			order, length = e.trace(start), l
		}
	}
	return order, length, nil
}

func (e *exactSolver) allStops() stopMask { return 1<<(e.count()-1) - 1 }

// nextStops returns the stops that may come after the visited ones.
func (e *exactSolver) nextStops(visited stopMask) stopMask {
	next := e.allStops() &^ visited
	if e.end == AtLast && bits.OnesCount32(uint32(next)) > 1 {
		next &= e.allStops() >> 1
	}
	return next
}

// A step is a place to go to next, with the length that is still to go from there.
type step struct {
	place int32
	rest  float64
}

// appendSteps appends the steps that may come after the visited stops.
func (e *exactSolver) appendSteps(steps []step, visited stopMask) []step {
	for next := e.nextStops(visited); next != 0; next &= next - 1 {
		stop := bits.TrailingZeros32(uint32(next)) + 1
		rest := e.rest[int(visited|next&-next)*len(e.places):]
		for place := e.firstPlace[stop]; place < e.firstPlace[stop+1]; place++ {
			steps = append(steps, step{place, rest[place]})
		}
	}
	return steps
}

// fillRest works back from the tour's end. Home is the place that it returns to, if any.
func (e *exactSolver) fillRest(home int32) {
	n := len(e.places)
	atEnd := e.rest[int(e.allStops())*n:]
	clear(atEnd)
	for place := 0; e.end == AtFirst && place < n; place++ {
		atEnd[place] = e.distance[place*n+int(home)]
	}
	steps := make([]step, 0, n)
	for visited := e.allStops(); visited > 0; {
		visited--
		steps = e.appendSteps(steps[:0], visited)
		rest := e.rest[int(visited)*n:][:n]
		// The tour stands at one of the visited stops, or else at the first. In this
		// mask, bit s is stop s.
		for here := max(visited<<1, 1); here != 0; here &= here - 1 {
			stop := bits.TrailingZeros32(uint32(here))
			for place := e.firstPlace[stop]; place < e.firstPlace[stop+1]; place++ {
				rest[place] = shortest(e.distance[int(place)*n:][:n], steps)
			}
		}
	}
}

// shortest returns the least length to go by one of the steps, from the place
// whose distances are given.
func shortest(distance []float64, steps []step) float64 {
	// The bits of floats that are not negative sort as they do, and need no branch.
	least := uint64(math.MaxUint64)
	for _, s := range steps {
		least = min(least, math.Float64bits(distance[s.place]+s.rest))
	}
	return math.Float64frombits(least)
}

// trace follows the table forward from a place of the first stop.
func (e *exactSolver) trace(start int32) []int32 {
	n := len(e.places)
	order := append(make([]int32, 0, e.count()), start)
	slack := tieSlack * e.rest[start]
	steps := make([]step, 0, n)
	for visited, here := stopMask(0), start; visited != e.allStops(); {
		steps = e.appendSteps(steps[:0], visited)
		distance := e.distance[int(here)*n:][:n]
		enough := shortest(distance, steps) + slack
		first := slices.IndexFunc(steps, func(s step) bool { return distance[s.place]+s.rest <= enough })
		here = steps[first].place
		visited |= 1 << (e.stopOf[here] - 1)
		order = append(order, here)
	}
	return order
}
