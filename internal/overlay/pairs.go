package overlay

import (
	"math"

	"l1sp/internal/geom"
	"l1sp/internal/overlay/floor"
)

// batchPairs is how many pairs have their walks asked together, which floors answer fastest.
const batchPairs = 1024

// A batch gathers the walks that some pairs need, storey by storey.
type batch struct {
	floors  []floorBatch
	storeys []int  // those that have walks
	legs    []legs // for each pair
}

type floorBatch struct {
	pairs []geom.Pair
	costs []float64
}

// legs has the positions of a pair's walks in the batches of its storeys: from the start to the
// ends, from the ends to the target, and from the start to the target.
type legs struct{ leaving, arriving, direct int }

// Costs sets out[i] to the cost of pairs[i].
func (s *Solver) Costs(pairs []Pair, out []float64) {
	s.PassOvers = s.PassOvers[:0]
	for first := 0; first < len(pairs) && s.Err() == nil; first += batchPairs {
		some := pairs[first:min(first+batchPairs, len(pairs))]
		s.freeCosts(some, out[first:])
		for i, pair := range some {
			// Only a finite cost shows that both spots are free.
			if !(out[first+i] < math.Inf(1)) && (s.checkFree(pair.S) != nil || s.checkFree(pair.T) != nil) {
				m := s.meet(pair.S, pair.T, floor.Outward)
				out[first+i] = m.cost
				s.notePassOver(first+i, m)
			}
		}
	}
}

// freeCosts sets the costs of one batch of pairs, without snapping. It gives +Inf for a spot that is not free.
func (s *Solver) freeCosts(pairs []Pair, out []float64) {
	b, table := &s.batch, s.table.For(len(pairs))
	if table != nil && s.bounds != nil {
		s.costsByBounds(s.bounds.For(len(pairs)), table, pairs, out)
		return
	}
	s.askFloors(pairs)
	for i := range pairs {
		pair, at := &pairs[i], b.legs[i]
		best := math.Inf(1)
		if !s.has(pair.S.Storey) || !s.has(pair.T.Storey) {
			out[i] = best
			continue
		}
		from, to := s.levels[pair.S.Storey], s.levels[pair.T.Storey]
		if from == to && b.floors[from.storey].costs[at.direct] < best {
			best = b.floors[from.storey].costs[at.direct]
		}
		leaving := s.walksOf(pair.S, from.columns[floor.Outward], at.leaving, &s.leaving)
		arriving := s.walksOf(pair.T, to.columns[floor.Inward], at.arriving, &s.arriving)
		if table != nil {
			out[i] = table.byLinks(from, to, leaving, arriving, best)
		} else {
			out[i], _ = s.byLinks(from, to, leaving, arriving, best)
		}
	}
}

// askFloors fills the batch with the costs of the pairs' walks, but for rows of many ends.
func (s *Solver) askFloors(pairs []Pair) {
	b := &s.batch
	b.clear(len(s.levels))
	b.legs = resized(b.legs, len(pairs))
	for i, pair := range pairs {
		if !s.has(pair.S.Storey) || !s.has(pair.T.Storey) {
			continue
		}
		at := &b.legs[i]
		at.leaving = b.addRow(pair.S, s.levels[pair.S.Storey].columns[floor.Outward])
		at.arriving = b.addRow(pair.T, s.levels[pair.T.Storey].columns[floor.Inward])
		if pair.S.Storey == pair.T.Storey {
			f := b.of(pair.S.Storey)
			at.direct = len(f.pairs)
			f.pairs = append(f.pairs, geom.Pair{S: pair.S.Position(), T: pair.T.Position()})
		}
	}
	s.answerBatch()
}

// clear empties the batch of a building of so many storeys.
func (b *batch) clear(storeys int) {
	b.floors = resized(b.floors, storeys)
	for _, storey := range b.storeys {
		b.floors[storey].pairs = b.floors[storey].pairs[:0]
	}
	b.storeys = b.storeys[:0]
}

// answerBatch has each floor give the costs of its walks.
func (s *Solver) answerBatch() {
	for _, storey := range s.batch.storeys {
		f := &s.batch.floors[storey]
		f.costs = resized(f.costs, len(f.pairs))
		if solver := s.floor(storey); solver != nil {
			solver.Costs(f.pairs, f.costs)
		}
	}
}

// of returns the batch of a storey, to which the caller adds.
func (b *batch) of(storey int) *floorBatch {
	if len(b.floors[storey].pairs) == 0 {
		b.storeys = append(b.storeys, storey)
	}
	return &b.floors[storey]
}

// addRow adds the walks between a spot and the ends of its level, if those are few, and returns their position.
func (b *batch) addRow(p Spot, ends *columns) int {
	if len(ends.points) == 0 || !ends.areFew() {
		return 0
	}
	f := b.of(p.Storey)
	first := len(f.pairs)
	f.pairs = ends.appendPairs(f.pairs, p.Position())
	return first
}

// walksOf returns the costs between a spot and the ends of its level: from the batch, or else in buffer.
func (s *Solver) walksOf(p Spot, ends *columns, first int, buffer *[]float64) []float64 {
	if ends.areFew() {
		return s.batch.floors[p.Storey].costs[first:][:len(ends.points)]
	}
	*buffer = s.row(ends, p.Position(), *buffer)
	return *buffer
}

// freeCost is freeCosts for one pair, in either way.
func (s *Solver) freeCost(a, b Spot, way floor.Way) float64 {
	if way == floor.Inward {
		a, b = b, a
	}
	var cost [1]float64
	s.freeCosts([]Pair{{a, b}}, cost[:])
	return cost[0]
}
