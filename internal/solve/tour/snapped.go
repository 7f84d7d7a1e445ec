package tour

import (
	"context"
)

// SnapMoves holds, for each stop, the length of the move from it to each of its places. A stop that
// does not move needs none.
type SnapMoves[P Place] []map[P]float64

// SolveAmong is the function of that name for a tour in which each leg counts the moves at
// both its ends.
func (m SnapMoves[P]) SolveAmong(ctx context.Context, choices [][][]P, p Problem[P]) (Tour[P], error) {
	// Moves matter to the order only at a free end, which saves one. Of the stops that share a
	// place, that with the longest move is the one to end at.
	longest := map[P]float64{}
	for _, ofStop := range m {
		for place, move := range ofStop {
			longest[place] = max(longest[place], move)
		}
	}
	measure := p.Measure
	p.Measure = func(sources, targets []P, out []float64) error {
		err := measure(sources, targets, out)
		for i, s := range sources {
			for k, t := range targets {
				if s != t {
					out[i*len(targets)+k] += longest[s] + longest[t]
				}
			}
		}
		return err
	}
	t, err := SolveAmong(ctx, choices, p)
	if err != nil || len(t.Visits) < 2 {
		return t, err
	}
	moveOf := func(v Visit[P]) float64 { return m[v.Stop][v.Place] }
	visits, last := t.Visits, len(t.Visits)-1
	for i := last - 1; p.End == Anywhere && i > 0 && visits[i].Place == visits[last].Place; i-- {
		if moveOf(visits[i]) > moveOf(visits[last]) {
			visits[i], visits[last] = visits[last], visits[i]
		}
	}
	legs := last
	if p.End == AtFirst {
		legs++
	}
	for i := range legs {
		from, to := visits[i], visits[(i+1)%len(visits)]
		t.Length += moveOf(from) + moveOf(to)
		if from.Place != to.Place {
			t.Length -= longest[from.Place] + longest[to.Place]
		}
	}
	return t, nil
}
