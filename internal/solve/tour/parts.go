package tour

import (
	"context"
	"math"

	"l1sp/internal/geom"
)

// SolveAmong is Solve for each of several choices of p.Stops, and returns the shortest tour.
// Without any choice, the stops are cut off from each other.
func SolveAmong(ctx context.Context, choices [][][]geom.Point, p Problem) (Tour, error) {
	best := Tour{Length: math.Inf(1), Proved: true}
	for _, p.Stops = range choices {
		t, err := Solve(ctx, p)
		if err != nil {
			return Tour{}, err
		}
		if t.Length < best.Length*(1-tieSlack) {
			best = t
		}
	}
	return best, ctx.Err()
}
