package tour

import (
	"context"
	"math"
)

// SolveAmong is Solve for each of several choices of p.Stops, and returns the shortest tour.
// Without any choice, the stops are cut off from each other.
func SolveAmong[P Place](ctx context.Context, choices [][][]P, p Problem[P]) (Tour[P], error) {
	best := Tour[P]{Length: math.Inf(1), Proved: true}
	solve := Solve[P]
	if p.AnyStart && p.End != AtFirst {
		solve = solveFromAnyStop[P]
	}
	for _, p.Stops = range choices {
		t, err := solve(ctx, p)
		if err != nil {
			return Tour[P]{}, err
		}
		if t.Length < best.Length*(1-tieSlack) {
			best = t
		}
	}
	return best, ctx.Err()
}
