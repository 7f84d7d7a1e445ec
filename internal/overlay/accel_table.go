package overlay

import (
	"math"

	"l1sp/internal/accel"
	"l1sp/internal/memory"
	"l1sp/internal/overlay/floor"
)

// A linkTable holds the cost from each end to each other, of the ways that start and finish with a
// link. It is +Inf where another such way is as good.
type linkTable struct{ endRows }

// addTable has the table made once as many pairs have been searched for as it takes searches.
func (g *Graph) addTable() {
	n := len(g.ends)
	g.table = nil
	if n == 0 || int64(n)*int64(n) > mostKeptCosts {
		return
	}
	g.table = accel.Add(g.accelerators, accel.LinkTable, n, func() *linkTable {
		costs, err := memory.Reserve[float64](n * n)
		if err != nil {
			return nil
		}
		fill(costs, math.Inf(1))
		t, s := &linkTable{endRows{costs, n}}, g.Solver(Options{})
		for from := range endID(n) {
			s.begin(floor.Outward)
			s.walkTo(from, 0, noEnd)
			for end, cost := range s.arrivals(math.Inf(1)) {
				t.row(int(from))[end] = cost
			}
		}
		if s.Err() != nil {
			return nil
		}
		return t
	})
}

// between returns the costs from one end on a level, by its position there, to all on another.
func (t *linkTable) between(from *level, end int, to *level) []float64 {
	return t.row(int(from.first) + end)[to.first:][:len(to.ends)]
}

// byLinks returns the cost that Solver.byLinks does.
func (t *linkTable) byLinks(from, to *level, leaving, arriving []float64, best float64) float64 {
	for i, walked := range leaving {
		if walked < best {
			best = min(best, walked+leastSum(t.between(from, i, to), arriving))
		}
	}
	return best
}

// leastSum returns the least a[i] + b[i] that is a number, or else +Inf.
func leastSum(a, b []float64) float64 {
	// The bits of floats that are not negative sort as they do, with NaN last, and need no branch.
	least := math.Float64bits(math.Inf(1))
	for i, v := range b[:len(a)] {
		least = min(least, math.Float64bits(a[i]+v))
	}
	return math.Float64frombits(least)
}
