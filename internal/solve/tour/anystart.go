package tour

import (
	"context"

	"l1sp/internal/geom"
)

// A placeOrStart is a place, or the one added start from which all are at no distance.
type placeOrStart[P Place] struct {
	place   P
	isStart bool
}

// Position is that of the place.
func (p placeOrStart[P]) Position() geom.Point { return p.place.Position() }

// solveFromAnyStop is Solve for a tour that begins wherever is shortest.
func solveFromAnyStop[P Place](ctx context.Context, p Problem[P]) (Tour[P], error) {
	if len(p.Stops) == 0 {
		return Solve(ctx, p)
	}
	// The start has a real place, so that it can be measured like any other.
	stops := [][]placeOrStart[P]{{{p.Stops[0][0], true}}}
	for _, places := range p.Stops {
		var stop []placeOrStart[P]
		for _, place := range places {
			stop = append(stop, placeOrStart[P]{place: place})
		}
		stops = append(stops, stop)
	}
	measure := func(sources, targets []placeOrStart[P], out []float64) error {
		err := p.Measure(placesOf(sources), placesOf(targets), out)
		for i, s := range sources {
			for k, t := range targets {
				if s.isStart || t.isStart {
					out[i*len(targets)+k] = 0
				}
			}
		}
		return err
	}
	found, err := Solve(ctx, Problem[placeOrStart[P]]{Stops: stops, End: p.End, Measure: measure, Directed: p.Directed, Threads: p.Threads})
	t := Tour[P]{Length: found.Length, Proved: found.Proved}
	for _, visit := range found.Visits[min(1, len(found.Visits)):] {
		t.Visits = append(t.Visits, Visit[P]{visit.Stop - 1, visit.Place.place})
	}
	return t, err
}

func placesOf[P Place](all []placeOrStart[P]) []P {
	places := make([]P, len(all))
	for i, p := range all {
		places[i] = p.place
	}
	return places
}
