package route

import (
	"slices"

	"l1sp/internal/core"
	"l1sp/internal/engine"
	"l1sp/internal/graph"
	"l1sp/internal/locate"
	"l1sp/internal/prefetch"
	"l1sp/internal/space"
)

// A Tracer draws paths on one goroutine. It allocates only to grow its buffers, and to
// add to the atlas.
type Tracer struct {
	*Atlas
	searcher engine.Searcher
	planner  planner
	// The planned pairs have this style. The place pairs of pair i start at firstPlacePair[i].
	pairs          []locate.Pair
	style          Style
	placePairs     []placePair
	firstPlacePair []int

	sleeve       sleeve
	stringPuller stringPuller
	beamPath     beamPath
	cornerCutter cornerCutter
	bends        bendSearch
	// axisPaths are those of the place pairs, in the style Axis. single is for one more, and
	// trial for another version of either.
	axisPaths     []axisPath
	single, trial [1]axisPath
	// points is the path at hand, rival another between the same places, and best the
	// plainest between any.
	points, rival, best []Point
}

// Tracer returns a tracer that asks the walker for its paths on the core. FewestBends also asks
// the searcher for distances.
func (a *Atlas) Tracer(c *core.Core, walls *core.CutLineWalls, walker engine.Walker, searcher engine.Searcher) *Tracer {
	a.prepared.Do(func() { a.prepare(c, walls) })
	t := &Tracer{
		Atlas:        a,
		searcher:     searcher,
		sleeve:       sleeve{atlas: a},
		beamPath:     beamPath{near: a.near},
		cornerCutter: cornerCutter{Atlas: a},
	}
	t.planner = planner{
		unfolder: unfolder{Atlas: a, walker: walker},
		sights:   core.NewSights(c.Slots()),
		sleeve:   sleeve{atlas: a},
	}
	t.bends.Tracer = t
	return t
}

// Plan finds the ways of the pairs that Trace is to draw, which must stay unchanged until then.
// Each costs far less if there are many, and its path is the same.
func (t *Tracer) Plan(pairs []locate.Pair, style Style) {
	t.accelerate(len(pairs), style)
	t.pairs, t.style = pairs, style
	t.placePairs, t.firstPlacePair = t.placePairs[:0], append(t.firstPlacePair[:0], 0)
	for i := range pairs {
		from, to := &pairs[i].From, &pairs[i].To
		onlyTaut := style == Taut && !overhangsY(&pairs[i])
		for a := range from.Places {
			for b := range to.Places {
				t.placePairs = append(t.placePairs, placePair{places: [2]*space.Place{&from.Places[a], &to.Places[b]}, onlyTaut: onlyTaut})
			}
		}
		t.firstPlacePair = append(t.firstPlacePair, len(t.placePairs))
	}
	t.planner.plan(t.placePairs)
	if style == Axis {
		t.makeAxisPaths()
	}
}

// Trace returns the distance between the places of a planned pair, and a shortest path between
// its ends, which is valid until the next call. If there is none, the distance is
// graph.Far/2 or more. It reports false for a distance that no path has, as only a
// damaged index allows.
func (t *Tracer) Trace(pair int) (distance int64, path []Point, ok bool) {
	distance = graph.Far / 2
	end := t.firstPlacePair[pair+1]
	for i := t.firstPlacePair[pair]; i < end; i++ {
		if t.style != Axis {
			t.expectAfter(i)
		}
		placePair := &t.placePairs[i]
		if placePair.lost {
			return graph.Far, nil, false
		}
		if placePair.length >= graph.Far/2 || placePair.length > distance+t.tie {
			continue
		}
		// A point on a contact may leave to either side: of equals, take the plainer path.
		if points := t.draw(&t.pairs[pair], i); path == nil || placePair.length < distance-t.tie || len(points) < len(path) {
			if path = points; i+1 < end {
				t.best = append(t.best[:0], points...)
				path = t.best
			}
		}
		distance = min(distance, placePair.length)
	}
	return distance, path, true
}

// expectAfter starts fetching what the two place pairs after one will read: the hourglasses of the
// second, and the vertices of the first, whose hourglasses should have come.
func (t *Tracer) expectAfter(i int) {
	if i+2 < len(t.placePairs) {
		for _, at := range t.placePairs[i+2].places {
			t.expectWalls(at.Trap)
		}
		prefetch.Pointed(t.placePairs[i+2].way.hourglasses, func(h *directedHourglass) **hourglass { return &h.hourglass })
	}
	if i+1 < len(t.placePairs) && t.style == Taut {
		for _, h := range t.placePairs[i+1].way.hourglasses {
			prefetch.Slice(h.vertices[:min(len(h.vertices), maxFewVertices)])
		}
	}
}

// draw returns the path of a pair between the places at a position in Tracer.placePairs.
func (t *Tracer) draw(pair *locate.Pair, i int) []Point {
	placePair := &t.placePairs[i]
	a, b := placePair.places[start], placePair.places[target]
	first, last := pointAt(&pair.From, a), pointAt(&pair.To, b)
	var points []Point
	switch outside := t.beyond(first)&t.beyond(last) != 0; {
	case outside && t.style == Taut:
		// Both ends lie past one side of the box, and so does all between them.
		return append(t.points[:0], first, last)
	case outside:
		return t.dropCollinear(append(t.points[:0], first, Point{X: last.X, Y: first.Y}, last))
	case t.style == Taut:
		return t.taut(placePair, first, last, overhangsY(pair))
	case t.style == Axis:
		t.points = append(t.points[:0], t.axisPaths[i].points...)
		points = t.cutAtContacts(pair, t.points)
	default:
		points = t.fewestBends(pair, placePair)
	}
	stretch(points, first, last)
	return points
}

// taut returns the taut path of a place pair with the given ends, of which one overhangs in y if opensUp.
func (t *Tracer) taut(placePair *placePair, first, last Point, opensUp bool) []Point {
	from, to := placePair.places[start], placePair.places[target]
	t.sleeve.near = 0
	t.sleeve.lay(from, to, &placePair.way)
	if opensUp {
		t.stringPuller.openUp(&t.sleeve)
	}
	corners := t.stringPuller.taut(&t.sleeve, sectionEnd{first.xy(), from.Y}, sectionEnd{last.xy(), to.Y})
	t.points = slices.Grow(t.points[:0], len(corners))
	points := t.points[:len(corners)]
	for i := range corners {
		points[i].X, points[i].Y = corners[i].X, corners[i].Y
	}
	return t.dropCollinear(points)
}
