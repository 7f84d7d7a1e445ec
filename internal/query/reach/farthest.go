package reach

import (
	"context"
	"math"

	"l1sp/internal/geom"
	"l1sp/internal/space"
)

// Farthest tells how far free space reaches from the sites, in the user's
// coordinates and units.
type Farthest struct {
	// At has the greatest Distance to its nearest site. That is +Inf if some of free
	// space is cut off from all sites.
	At       geom.Point
	Distance float64
	// JoinedAt and JoinedDistance are the same among the points that a path joins to
	// a site. They are NaN if there is no site.
	JoinedAt       geom.Point
	JoinedDistance float64
}

func noFarthest() Farthest {
	return Farthest{JoinedAt: geom.Point{X: math.NaN(), Y: math.NaN()}, JoinedDistance: math.NaN()}
}

// setJoined records the farthest point with a path, and takes it for the farthest of all.
func (f *Farthest) setJoined(at geom.Point, distance float64) {
	*f = Farthest{at, distance, at, distance}
}

// Farthest needs a path map without a limit, on a map that is bounded.
func (r *PathMap) Farthest(ctx context.Context) (Farthest, error) {
	if err := r.Space.Unpack(); err != nil {
		return Farthest{}, err
	}
	top := summit{distance: math.Inf(-1)}
	var cutOff geom.Ring // the largest trapezoid that no path reaches
	for t := range space.TrapID(len(r.Space.Parent)) {
		const checkEvery = 1 << 12
		if t%checkEvery == 0 && ctx.Err() != nil {
			return Farthest{}, ctx.Err()
		}
		if p := r.patch(t); len(p.starts) > 0 {
			top.climb(p)
		} else if cutOff == nil || area(p.ring) > area(cutOff) {
			cutOff = p.ring
		}
	}

	user := func(p geom.Point) geom.Point { return r.Frame.ToUser(r.Space.Metric(p.X, p.Y)) }
	result := noFarthest()
	if !math.IsInf(top.distance, -1) {
		result.setJoined(user(r.offContact(top)), max(top.distance, 0)/r.Space.Scale)
	}
	if cutOff != nil {
		result.At, result.Distance = user(middle(cutOff)), math.Inf(1)
	}
	return result, nil
}

// offContact returns the summit's point, or one a few tolerances from it. A point
// where two obstacles touch counts as lying on both sides, and the other side may be
// much nearer to a site:
//
//	 far  |####
//	      |####
//	------*------
//	######|  near
func (r *PathMap) offContact(top summit) geom.Point {
	tolerance := r.Space.Tolerance()
	inward, room := top.inward.Sub(top.at), top.inward.L1(top.at)
	locator := space.Locator{Space: r.Space}
	for move := 0.0; move < room; move = max(2*move, 4*tolerance) {
		p := top.at.Add(inward.Scaled(geom.Point{X: move / room, Y: move / room}))
		distance := math.Inf(1)
		for _, place := range locator.Near(nil, p.X, p.Y, 0) {
			distance = min(distance, r.patch(place.Trap).distance(p))
		}
		if distance >= top.distance-move-2*tolerance {
			return p
		}
	}
	return top.at
}

// A summit is the farthest point found so far.
type summit struct {
	at       geom.Point
	distance float64
	inward   geom.Point // a point inside the patch in which it was found
}

// climb raises the summit to the patch's farthest point, if that is farther.
func (top *summit) climb(p patch) {
	settled := func(part patch) bool {
		_, most := part.bounds()
		return most <= top.distance
	}
	p.flatten(settled, func(flat patch) {
		// Where one start is the best the distance is linear, and greatest at a corner.
		for _, s := range flat.starts {
			served := flat.ring
			for _, other := range flat.starts {
				served, _ = split(served, func(q geom.Point) float64 { return s.costTo(q) - other.costTo(q) }, nil)
			}
			for _, corner := range served {
				if d := flat.distance(corner); d > top.distance {
					*top = summit{corner, d, middle(p.ring)}
				}
			}
		}
	})
}

// middle returns the mean of a ring's corners.
func middle(ring geom.Ring) geom.Point {
	var sum geom.Point
	for _, p := range ring {
		sum = sum.Add(p)
	}
	n := float64(len(ring))
	return geom.Point{X: sum.X / n, Y: sum.Y / n}
}
