package route

import (
	"slices"

	"l1sp/internal/core"
	"l1sp/internal/engine"
	"l1sp/internal/graph"
	"l1sp/internal/prefetch"
	"l1sp/internal/space"
)

// A Tracer draws paths on one goroutine. It allocates only to grow its buffers, and to
// add to the atlas.
type Tracer struct {
	*Atlas
	searcher engine.Searcher
	planner  planner
	// The planned pairs have this style. The trips of pair i start at firstTrip[i].
	pairs     []Pair
	style     Style
	trips     []trip
	firstTrip []int

	sleeve sleeve
	puller puller
	pen    pen
	cutter cutter
	bends  bendSearch
	// drafts are those of the trips, in the style Axis. single is for one more, and
	// trial for another version of either.
	drafts        []draft
	single, trial [1]draft
	// points is the path at hand, rival another between the same places, and best the
	// plainest between any.
	points, rival, best []Point
}

// Tracer returns a tracer that asks the walker for its paths on the core. FewestBends also asks
// the searcher for distances.
func (a *Atlas) Tracer(c *core.Core, walker engine.Walker, searcher engine.Searcher) *Tracer {
	a.prepared.Do(func() { a.prepare(c) })
	t := &Tracer{Atlas: a, searcher: searcher, sleeve: sleeve{atlas: a}, pen: pen{near: a.near}, cutter: cutter{Atlas: a}}
	t.planner = planner{
		unfolder: unfolder{Atlas: a, walker: walker, cache: moveCache{slots: make([]knownMove, fewestKnown)}},
		sights:   core.NewSights(c.Slots()),
		sleeve:   sleeve{atlas: a},
	}
	t.bends.Tracer = t
	return t
}

// Plan finds the ways of the pairs that Trace is to draw, which must stay unchanged until then.
// Each costs far less if there are many, and its path is the same.
func (t *Tracer) Plan(pairs []Pair, style Style) {
	t.pairs, t.style = pairs, style
	t.trips, t.firstTrip = t.trips[:0], append(t.firstTrip[:0], 0)
	for i := range pairs {
		from, to := &pairs[i].From, &pairs[i].To
		stranded := style == Taut && !pairs[i].overhangsY()
		for a := range from.Places {
			for b := range to.Places {
				t.trips = append(t.trips, trip{places: [2]*space.Place{&from.Places[a], &to.Places[b]}, stranded: stranded})
			}
		}
		t.firstTrip = append(t.firstTrip, len(t.trips))
	}
	t.planner.plan(t.trips)
	if style == Axis {
		t.draftAll()
	}
}

// Trace returns the distance between the places of a planned pair, and a shortest path between
// its ends, which is valid until the next call. If there is none, the distance is
// graph.Far/2 or more. It reports false for a distance that no path has, as only a
// damaged index allows.
func (t *Tracer) Trace(pair int) (distance int64, path []Point, ok bool) {
	distance = graph.Far / 2
	end := t.firstTrip[pair+1]
	for i := t.firstTrip[pair]; i < end; i++ {
		if t.style != Axis {
			t.expectAfter(i)
		}
		trip := &t.trips[i]
		if trip.lost {
			return graph.Far, nil, false
		}
		if trip.length >= graph.Far/2 || trip.length > distance+t.tie {
			continue
		}
		// A point on a contact may leave to either side: of equals, take the plainer path.
		if points := t.draw(&t.pairs[pair], i); path == nil || trip.length < distance-t.tie || len(points) < len(path) {
			if path = points; i+1 < end {
				t.best = append(t.best[:0], points...)
				path = t.best
			}
		}
		distance = min(distance, trip.length)
	}
	return distance, path, true
}

// expectAfter starts fetching what the two trips after one will read: the spans of the
// second, and the posts of the first, whose spans should have come.
func (t *Tracer) expectAfter(trip int) {
	if trip+2 < len(t.trips) {
		for _, at := range t.trips[trip+2].places {
			t.expectWalls(at.Trap)
		}
		prefetch.Pointed(t.trips[trip+2].way.legs, func(l *leg) **span { return &l.span })
	}
	if trip+1 < len(t.trips) && t.style == Taut {
		for _, l := range t.trips[trip+1].way.legs {
			prefetch.Slice(l.posts[:min(len(l.posts), maxFewPosts)])
		}
	}
}

// draw returns the path of a pair's trip, which has a position in Tracer.trips.
func (t *Tracer) draw(pair *Pair, i int) []Point {
	trip := &t.trips[i]
	a, b := trip.places[start], trip.places[target]
	first, last := pair.From.pointAt(a), pair.To.pointAt(b)
	var points []Point
	switch outside := t.beyond(first)&t.beyond(last) != 0; {
	case outside && t.style == Taut:
		// Both ends lie past one side of the box, and so does all between them.
		return append(t.points[:0], first, last)
	case outside:
		return t.tidy(append(t.points[:0], first, Point{X: last.X, Y: first.Y}, last))
	case t.style == Taut:
		return t.taut(trip, first, last, pair.overhangsY())
	case t.style == Axis:
		t.points = append(t.points[:0], t.drafts[i].points...)
		points = t.cutAtContacts(pair, t.points)
	default:
		points = t.fewestBends(pair, trip)
	}
	stretch(points, first, last)
	return points
}

// taut returns the taut path of a trip with the given ends, which may overhang in y.
func (t *Tracer) taut(trip *trip, first, last Point, overhangsY bool) []Point {
	from, to := trip.places[start], trip.places[target]
	t.sleeve.near = 0
	t.sleeve.lay(from, to, &trip.way)
	if overhangsY {
		t.puller.openUp(&t.sleeve)
	}
	corners := t.puller.taut(&t.sleeve, knot{first.xy(), from.Y}, knot{last.xy(), to.Y})
	t.points = slices.Grow(t.points[:0], len(corners))
	points := t.points[:len(corners)]
	for i := range corners {
		points[i].X, points[i].Y = corners[i].X, corners[i].Y
	}
	return t.tidy(points)
}
