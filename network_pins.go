package l1sp

import (
	"context"
	"fmt"
	"math"
	"slices"

	"l1sp/internal/geom"
	"l1sp/internal/solve/network"
)

// placedPins are the pins of a network after snapping.
type placedPins struct {
	places []Spot // by pin
	// distinct has each place once, and positionOf gives each pin's.
	distinct   []network.Point
	positionOf []int
	hasMoved   bool
	passedOver []int
}

// pinsAt returns the positions of the pins at some of the distinct places, which are listed rising.
func (p *placedPins) pinsAt(positions []int) (pins []int) {
	for pin, position := range p.positionOf {
		if _, found := slices.BinarySearch(positions, position); found {
			pins = append(pins, pin)
		}
	}
	return pins
}

// place gives each pin its place.
func (s *networkSite) place(ctx context.Context, pins []Spot) (p placedPins, err error) {
	var blocked []int
	var anchor *Spot // a place in the part of free space that all are to share
	for i, pin := range pins {
		if s.plain.Check(pin) == nil {
			anchor = &pins[i]
			continue
		}
		if err := s.snapping.Check(pin); err != nil {
			return p, fmt.Errorf("pin %d: %w", i, err)
		}
		blocked = append(blocked, i)
	}
	p.places, p.hasMoved = slices.Clone(pins), len(blocked) > 0
	if anchor == nil {
		// A tour's stops follow the same rule.
		t, err := s.snapping.Tour(ctx, pins[:min(len(pins), MaxStops)], TourOptions{End: EndAnywhere})
		if err != nil {
			return p, err
		}
		anchor = &append(t.Waypoints, pins[0])[0]
	}
	if err := s.moveBlocked(&p, pins, blocked, *anchor); err != nil {
		return p, err
	}
	positions := map[Spot]int{}
	for _, place := range p.places {
		if _, known := positions[place]; !known {
			positions[place], p.distinct = len(p.distinct), append(p.distinct, s.inMetric(place))
		}
		p.positionOf = append(p.positionOf, positions[place])
	}
	return p, nil
}

// moveBlocked moves some pins into the part of an anchor, and then each towards its nearest other pin.
func (s *networkSite) moveBlocked(p *placedPins, pins []Spot, blocked []int, anchor Spot) error {
	for _, i := range blocked {
		alone, err := s.snapping.Snap(pins[i], pins[i])
		if err != nil {
			return err
		}
		meeting, err := s.snapping.Snap(anchor, pins[i])
		if err != nil {
			return err
		}
		if p.places[i] = meeting.T; s.apart(pins[i], meeting.T) > s.apart(pins[i], alone.T)+s.Tolerance {
			p.passedOver = append(p.passedOver, i)
		}
	}
	given := appendConverted(nil, pins, s.inMetric)
	for _, i := range blocked {
		partner, least := anchor, math.Inf(1)
		for k, other := range given {
			if d := given[i].L1(other.Point); other != given[i] && other.Storey == given[i].Storey && d < least {
				partner, least = p.places[k], d
			}
		}
		meeting, err := s.snapping.Snap(partner, pins[i])
		if err != nil {
			return err
		}
		// The partner may be cut off from the anchor, and must not draw the pin away from that.
		if joined, _ := s.plain.Distance(p.places[i], meeting.T); joined < math.Inf(1) {
			p.places[i] = meeting.T
		}
	}
	return nil
}

// apart returns |dx| + |dy|.
func (s *networkSite) apart(a, b Spot) float64 { return s.inMetric(a).L1(s.inMetric(b).Point) }

// addMoves adds to a network a line from each pin that has moved to its place.
func (s *networkSite) addMoves(n *SpotNetwork, pins, places []Spot) {
	done := map[Spot]bool{}
	for i, pin := range pins {
		if pin == places[i] || done[pin] {
			continue
		}
		from, to := s.inMetric(pin), s.inMetric(places[i])
		line := []Spot{pin, places[i]}
		if min(math.Abs(from.X-to.X), math.Abs(from.Y-to.Y)) > s.Tolerance {
			line = slices.Insert(line, 1, s.spot(network.Point{Point: geom.Point{X: to.X, Y: from.Y}, Storey: pin.Storey}))
		}
		done[pin], n.Length, n.Lines = true, n.Length+from.L1(to.Point), append(n.Lines, line)
	}
}
