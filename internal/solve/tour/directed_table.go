package tour

import (
	"context"
	"math"
	"slices"

	"l1sp/internal/memory"
	"l1sp/internal/parallel"
)

// A directedTable holds the cost from each place to each other, in a unit of its own and in single precision.
type directedTable struct {
	costs []float32
	size  int
	// longest is the greatest cost of a leg that exists. One that does not costs forbidden, which is
	// more than any tour without such a leg.
	longest, forbidden float64
	// leastGain is what a move must save, so that rounding cannot lead the search in circles.
	leastGain float64
}

func (t *directedTable) row(p int32) []float32 { return t.costs[int(p)*t.size:][:t.size] }

func (t *directedTable) from(p, q int32) float64 { return float64(t.costs[int(p)*t.size+int(q)]) }

func measureDirected(ctx context.Context, size int, j job) (*directedTable, error) {
	fromFirst := make([]float64, size)
	if err := j.measure(span{0, 1}, span{0, size}, fromFirst); err != nil {
		return nil, err
	}
	// A power of two brings any map into the range of float32, and rounds nothing.
	_, exponent := math.Frexp(slices.Max(append(slices.DeleteFunc(fromFirst, isInfinite), 0)))
	scale := math.Ldexp(1, -exponent)
	costs, err := memory.Reserve[float32](size * size)
	if err != nil {
		return nil, err
	}
	t := &directedTable{costs: costs, size: size}
	across, side := (size+tileSide-1)/tileSide, min(tileSide, size)
	threads := min(max(j.threads, 1), across*across)
	scratch := parallel.NewScratch(threads, func() *[]float64 { return new(make([]float64, side*side)) })
	err = parallel.ForContext(ctx, threads, across*across, func(worker, i int) error {
		sources, targets := tileSpan(i/across*tileSide, size), tileSpan(i%across*tileSide, size)
		measured := (*scratch.Of(worker))[:sources.count*targets.count]
		if err := j.measure(sources, targets, measured); err != nil {
			return err
		}
		for s := range sources.count {
			row := t.row(int32(sources.first + s))[targets.first:]
			for k, cost := range measured[s*targets.count:][:targets.count] {
				row[k] = float32(cost * scale)
			}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	t.forbidMissingLegs()
	return t, nil
}

func isInfinite(cost float64) bool { return math.IsInf(cost, 1) }

func (t *directedTable) forbidMissingLegs() {
	longest := float32(1)
	for _, cost := range t.costs {
		if cost > longest && cost <= math.MaxFloat32 {
			longest = cost
		}
	}
	forbidden := 2 * float32(t.size) * longest
	for i, cost := range t.costs {
		if !(cost <= longest) {
			t.costs[i] = forbidden
		}
	}
	t.longest, t.forbidden = float64(longest), float64(forbidden)
	// A move sums fewer than 2*longestTurned+8 costs, each rounded by at most 2^-53 of the sum.
	t.leastGain = t.forbidden * 0x1p-40
}

// mean returns the table of the means of both directions. A leg that does not exist counts as
// longer than any that does.
func (t *directedTable) mean() (*table, error) {
	lower, err := memory.Reserve[float32](rowStart(t.size + 1))
	if err != nil {
		return nil, err
	}
	mean, most := &table{lower}, 2*t.longest
	// The columns are read in squares that fit the processor's cache.
	const side = 64
	for top := 0; top < t.size; top += side {
		for q := range int32(min(top+side, t.size)) {
			for p := max(int32(top), q+1); p < int32(min(top+side, t.size)); p++ {
				mean.row(int(p))[q] = float32((min(t.from(p, q), most) + min(t.from(q, p), most)) / (2 * most))
			}
		}
	}
	return mean, nil
}

// countReached returns, for each place, the number of those to which a leg leads.
func (t *directedTable) countReached() []int {
	counts := make([]int, t.size)
	for p := range counts {
		for _, cost := range t.row(int32(p)) {
			if float64(cost) < t.forbidden {
				counts[p]++
			}
		}
	}
	return counts
}

// orderGreedily sorts places so that each is the nearest of the rest to the one before.
func (t *directedTable) orderGreedily(here int32, places []int32) {
	for i := range places {
		row, nearest := t.row(here), i
		for k := i; k < len(places); k++ {
			if row[places[k]] < row[places[nearest]] {
				nearest = k
			}
		}
		places[i], places[nearest] = places[nearest], places[i]
		here = places[i]
	}
}

// closeCycle makes a cycle of a tour that does not return: the leg to the first stop is free from
// where the tour may end, and forbidden from elsewhere.
func (t *directedTable) closeCycle(stops *stopSet, end End) {
	if end == AtFirst {
		return
	}
	for p := stops.firstPlace[1]; int(p) < t.size; p++ {
		cost := float32(t.forbidden)
		if end == Anywhere || int(stops.stopOf[p]) == stops.count()-1 {
			cost = 0
		}
		for home := range stops.firstPlace[1] {
			t.row(p)[home] = cost
		}
	}
}

// nearestSuccessors returns those of each place among the places of other stops, nearest first.
func (t *directedTable) nearestSuccessors(stops *stopSet) [][]neighbour {
	lists := make([][]neighbour, t.size)
	for p := range lists {
		list := make([]neighbour, 0, successors+1)
		for q, cost := range t.row(int32(p)) {
			if len(list) == successors && cost >= list[successors-1].distance || stops.stopOf[q] == stops.stopOf[p] {
				continue
			}
			i := len(list)
			for i > 0 && cost < list[i-1].distance {
				i--
			}
			list = slices.Insert(list, i, neighbour{int32(q), cost})
			list = list[:min(len(list), successors)]
		}
		lists[p] = list
	}
	return lists
}
