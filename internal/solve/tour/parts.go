package tour

import (
	"context"
	"math"
	"slices"

	"l1sp/internal/geom"
)

// A Candidate is a free point to which a blocked stop may move.
type Candidate struct {
	Point geom.Point
	Move  float64
}

// SolveAmong is Solve for stops that may move. It fills in p.Stops from each stop's
// candidates, which are its nearest points in each part of free space.
//
// All stops move into one part: that for which they move least in total. Totals
// within slack count as equal, and the shortest tour then decides.
func SolveAmong(ctx context.Context, candidates [][]Candidate, slack float64, p Problem) (Tour, error) {
	parts, err := commonParts(candidates, p.Measure)
	if err != nil {
		return Tour{}, err
	}
	least := math.Inf(1)
	for _, part := range parts {
		least = min(least, part.move)
	}
	best := Tour{Length: math.Inf(1), Proved: true}
	for _, part := range parts {
		if part.move > least+slack {
			continue
		}
		p.Stops = part.stops
		t, err := Solve(ctx, p)
		if err != nil {
			return Tour{}, err
		}
		if t.Length < best.Length*(1-tieSlack) {
			best = t
		}
	}
	return best, nil
}

// A part is the places that the stops have in one part of free space.
type part struct {
	stops [][]geom.Point
	move  float64 // in total
}

// commonParts returns the parts in which every stop has a candidate.
func commonParts(candidates [][]Candidate, measure Measure) ([]part, error) {
	var points []geom.Point
	for _, ofStop := range candidates {
		for _, c := range ofStop {
			points = append(points, c.Point)
		}
	}
	distances := make([]float64, len(points))
	if len(points) == len(candidates) {
		// There is no choice, and Solve finds out whether paths join the points.
		only, _ := partOf(candidates, points, distances)
		return []part{only}, nil
	}
	// Each such part holds one of the first stop's candidates, which come first in points.
	var parts []part
	isDone := make([]bool, len(candidates[0]))
	for i := range isDone {
		if isDone[i] {
			continue
		}
		if err := measure(points[i:i+1], points, distances); err != nil {
			return nil, err
		}
		for k := range isDone {
			isDone[k] = isDone[k] || geom.Finite(distances[k])
		}
		if p, isCommon := partOf(candidates, slices.Clone(points), distances); isCommon {
			parts = append(parts, p)
		}
	}
	return parts, nil
}

// partOf keeps the candidates whose distance is finite, and reports whether each
// stop has one. The part takes over points, which are those of all candidates.
func partOf(candidates [][]Candidate, points []geom.Point, distances []float64) (part, bool) {
	p := part{stops: make([][]geom.Point, len(candidates))}
	for stop, ofStop := range candidates {
		move, kept := math.Inf(1), points[:0:len(ofStop)]
		for i, c := range ofStop {
			if geom.Finite(distances[i]) {
				kept = append(kept, c.Point)
				move = min(move, c.Move)
			}
		}
		if len(kept) == 0 {
			return part{}, false
		}
		p.stops[stop] = kept
		p.move += move
		points = points[len(ofStop):]
		distances = distances[len(ofStop):]
	}
	return p, true
}
