package areas

import (
	"math"

	"l1sp/internal/geom"
	"l1sp/internal/overlay/floor"
)

// A facet is a linear cost on a box. The cost of a point in a piece is the least of the piece's
// facets that hold it.
type facet struct {
	box geom.Box
	// cost is the one at origin.
	cost          float64
	origin, slope vec
	// site is the one from which the ways come. It is 0 unless catchments are asked for.
	site int
}

func (f *facet) at(p geom.Point) float64 {
	return f.cost + float64(f.slope[0]*(p.X-f.origin[0])) + float64(f.slope[1]*(p.Y-f.origin[1]))
}

// pieceCosts is the costMap of a network. It does for all points of a piece at once what
// findGateways does for one: the profile of a side is the cost of a ray that reaches it.
type pieceCosts struct {
	*network
	storey *storey
	costs  []float64 // by node
	way    floor.Way
	limit  float64
	// turns holds the ways that start where the sources' rays may turn, under sideKey.
	turns map[int][]profile
	// inside holds the facets of the sources in each piece.
	inside map[pieceID][]facet
	// profiles holds, under sideKey, those that known marks.
	profiles []profile
	known    []bool
}

func (n *network) costMap(st *storey, s *search, from floor.Sources, limit float64) costMap {
	keys := len(n.pieces) * int(sides)
	c := &pieceCosts{
		network: n, storey: st, costs: s.costs, way: from.Way, limit: limit,
		turns: map[int][]profile{}, inside: map[pieceID][]facet{}, profiles: make([]profile, keys), known: make([]bool, keys),
	}
	var seeds []gateway
	for _, source := range from.Points {
		at, cost := st.steps(source.At), st.costOf(source.Cost)
		if !isInRange(at) || st.isOffMap(source.At) || cost > limit {
			continue
		}
		at = geom.Point{X: math.RoundToEven(at.X), Y: math.RoundToEven(at.Y)}
		seeds = c.addSource(seeds, vecOf(at), cost)
		if source.End != source.At {
			c.addWall(vecOf(at), vecOf(st.steps(source.End)), cost)
		}
	}
	s.spread(seeds, from.Way, limit)
	return c
}

// addSource notes the ways from a source that pass no node, and appends its gateways.
func (c *pieceCosts) addSource(seeds []gateway, v vec, cost float64) []gateway {
	var t turn
	e := end{places: c.appendPlaces(nil, v)}
	for _, at := range e.places {
		c.addStart(at.piece, at.at, cost)
	}
	c.eachTurn(&e, c.way, &t, func(int, side) {
		if !t.slides {
			key, across := sideKey(t.piece, t.side), t.at[t.side.across()]
			lo, hi := c.rangeOf(t.piece, t.side)
			c.turns[key] = append(c.turns[key], c.valley(nil, t.piece, t.side, lo, across, hi, cost+t.costs[c.way]))
		}
	})
	c.findGateways(&e, c.way, &t)
	for _, g := range e.gateways {
		g.cost += cost
		seeds = append(seeds, g)
	}
	return seeds
}

// rate returns that of a piece where the search spreads towards a side.
func (c *pieceCosts) rate(id pieceID, s side) float64 { return c.pieces[id].rateTo(s.travelled(c.way)) }

// addStart adds the facets of the four quadrants round a point.
func (c *pieceCosts) addStart(id pieceID, at vec, cost float64) {
	for _, corner := range c.pieces[id].box().Ring() {
		f := facet{box: geom.BoxOf([]geom.Point{at.point(), corner}), cost: cost, origin: at}
		for axis, to := range vecOf(corner) {
			f.slope[axis] = math.Copysign(c.rate(id, towards(axis, at[axis], to)), to-at[axis])
		}
		if f.slope.l1(vec{}) < inf {
			c.inside[id] = append(c.inside[id], f)
		}
	}
}

// addWall adds the facet of the sources along a wall at 45 degrees, between a and b. The sources at
// its ends serve all points outside its box.
func (c *pieceCosts) addWall(a, b vec, cost float64) {
	middle := vec{(a[0] + b[0]) / 2, (a[1] + b[1]) / 2}
	for _, at := range c.appendPlaces(nil, middle) {
		p := &c.pieces[at.piece]
		away := 1.0 // in y
		if middle[1]-p.floor().at(middle[0]) > p.ceiling().at(middle[0])-middle[1] {
			away = -1
		}
		slope := vec{-away * p.rate * math.Copysign(1, (b[0]-a[0])*(b[1]-a[1])), away * p.rate}
		c.inside[at.piece] = append(c.inside[at.piece], facet{geom.BoxOf([]geom.Point{a.point(), b.point()}), cost, a, slope, 0})
	}
}

// rangeOf returns the coordinates of all rays through a piece towards a side.
func (c *pieceCosts) rangeOf(id pieceID, s side) (lo, hi float64) {
	box := c.pieces[id].box()
	return vecOf(box.Min)[s.across()], vecOf(box.Max)[s.across()]
}

// valley appends the costs from lo to hi of the ways that start at a point between them, on a side.
func (c *pieceCosts) valley(p profile, id pieceID, s side, lo, at, hi, cost float64) profile {
	if cost > c.limit || cost == inf {
		return p
	}
	down, up := s.sideways()
	if rate := c.rate(id, down); rate < inf {
		p = p.add(ramp{lo, at, cost + float64(rate*(at-lo)), -rate})
	}
	if rate := c.rate(id, up); rate < inf {
		p = p.add(ramp{at, hi, cost, rate})
	}
	return p
}

// along returns the profile of the ways that run along a side, from a node or a source's turn.
func (c *pieceCosts) along(id pieceID, s side) profile {
	lo, hi := c.rangeOf(id, s)
	marks := c.marks.Of(sideKey(id, s))
	var alternate [2]profile // the valleys of neighbours overlap
	for i, m := range marks {
		from, to := lo, hi
		if i > 0 {
			from = marks[i-1].at
		}
		if i+1 < len(marks) {
			to = marks[i+1].at
		}
		alternate[i%2] = c.valley(alternate[i%2], id, s, from, m.at, to, c.costs[m.node])
	}
	return lower(lower(alternate[0], alternate[1]), lowest(c.turns[sideKey(id, s)]))
}

// profile returns that of a side: the ways along it, and those of the rays that pass it.
func (c *pieceCosts) profile(id pieceID, s side) profile {
	key := sideKey(id, s)
	if c.known[key] {
		return c.profiles[key]
	}
	c.known[key] = true
	var near, far profile
	for _, way := range c.passages.Of(key) {
		near = near.appendShifted(c.along(way.piece, s.opposite()), way.lo, way.hi, 0, c.limit)
		entry, _ := c.pieces[id].span(s)
		if exit, straight := c.pieces[way.piece].span(s); straight {
			crossing := c.pieces[way.piece].step(s.opposite().travelled(c.way), math.Abs(exit.at-entry.at))
			far = far.appendShifted(c.profile(way.piece, s), way.lo, way.hi, crossing, c.limit)
		}
	}
	c.profiles[key] = lower(c.along(id, s), lower(near, far))
	return c.profiles[key]
}

// facets returns those of a piece.
func (c *pieceCosts) facets(id pieceID) []facet {
	all := append([]facet(nil), c.inside[id]...)
	box := c.pieces[id].box()
	for s := range sides {
		w, straight := c.pieces[id].span(s)
		rate := c.rate(id, s.opposite())
		if !straight || rate == inf {
			continue
		}
		if s == east || s == north {
			rate = -rate
		}
		for _, r := range c.profile(id, s) {
			lo, hi := vecOf(box.Min), vecOf(box.Max)
			lo[s.across()], hi[s.across()] = r.lo, r.hi
			f := facet{box: geom.Box{Min: lo.point(), Max: hi.point()}, cost: r.cost, origin: w.on(s, r.lo)}
			f.slope[s.along()], f.slope[s.across()] = rate, r.slope
			all = append(all, f)
		}
	}
	return all
}
