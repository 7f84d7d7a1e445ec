package areas

import (
	"slices"

	"l1sp/internal/geom"
	"l1sp/internal/query"
)

// A leg is a straight stretch of a way within one piece, or with noPiece a way of the outer index.
type leg struct {
	from, to vec
	piece    pieceID
}

// appendRay appends the legs of a ray from a place until it is in a piece that arrived accepts, and
// returns where it is then.
func (l *layout) appendRay(legs []leg, from place, heading side, arrived func(pieceID) bool) ([]leg, place) {
	across := from.at[heading.across()]
	for !arrived(from.piece) {
		w, _ := l.pieces[from.piece].span(heading)
		way, passes := l.passageOver(from.piece, heading, across, across)
		if !passes {
			break
		}
		exit := w.on(heading, across)
		legs = append(legs, leg{from.at, exit, from.piece})
		from = place{exit, way.piece}
	}
	return legs, from
}

func isPiece(id pieceID) func(pieceID) bool { return func(other pieceID) bool { return other == id } }

// reversed turns legs round, in place.
func reversed(legs []leg) []leg {
	slices.Reverse(legs)
	for i := range legs {
		legs[i].from, legs[i].to = legs[i].to, legs[i].from
	}
	return legs
}

// directLegs returns those of a direct way.
func (l *layout) directLegs(d directWay) []leg {
	// Both rays take the passages that hold the two of them.
	ray := func(from, other place, heading side) (legs []leg, at vec) {
		a, b := from.at[heading.across()], other.at[heading.across()]
		for from.piece != d.piece {
			w, _ := l.pieces[from.piece].span(heading)
			way, passes := l.passageOver(from.piece, heading, min(a, b), max(a, b))
			if !passes {
				break
			}
			legs = append(legs, leg{from.at, w.on(heading, a), from.piece})
			from = place{w.on(heading, a), way.piece}
		}
		return legs, from.at
	}
	first, a := ray(d.from, d.to, d.headings[0])
	last, b := ray(d.to, d.from, d.headings[1])
	return slices.Concat(first, []leg{{a, b, d.piece}}, reversed(last))
}

// gatewayLegs returns those from a point to one of its gateways.
func (n *network) gatewayLegs(e *end, g gateway) []leg {
	from := e.places[g.place]
	if g.piece == noPiece {
		return []leg{{from.at, n.points[g.node], noPiece}}
	}
	legs, at := n.appendRay(nil, from, g.heading, isPiece(g.piece))
	return append(legs, leg{at.at, n.points[g.node], at.piece})
}

// walkLegs returns those of the way between two points along some nodes.
func (n *network) walkLegs(s, t *end, g *digraph, walk []nodeID) []leg {
	legs := n.gatewayLegs(s, s.gatewayAt(walk[0]))
	for i, head := range walk[1:] {
		from, to := place{n.points[walk[i]], g.arcBetween(walk[i], head).piece}, n.points[head]
		if from.piece != noPiece {
			legs, from = n.appendArc(legs, from, to)
		}
		legs = append(legs, leg{from.at, to, from.piece})
	}
	return append(legs, reversed(n.gatewayLegs(t, t.gatewayAt(walk[len(walk)-1])))...)
}

// appendArc appends the legs of an arc but its last one, and returns where that starts.
func (l *layout) appendArc(legs []leg, from place, to vec) ([]leg, place) {
	axis := 0
	if from.at[0] == to[0] {
		axis = 1
	}
	heading := towards(axis, from.at[axis], to[axis])
	return l.appendRay(legs, from, heading, func(id pieceID) bool {
		w, straight := l.pieces[id].span(heading)
		return !straight || w.at == to[axis] || towards(axis, w.at, to[axis]) != heading
	})
}

func (n *network) path(w *cheapestWay, style query.PathStyle, outer func(from, to vec) []vec) []vec {
	t := tracer{layout: n.layout, style: style, outer: outer}
	if len(w.walk) > 0 {
		t.trace(n.walkLegs(w.from, w.to, w.graph, w.walk))
	} else {
		t.trace(n.directLegs(w.direct))
	}
	return t.points
}

// A tracer turns legs into the points of a path in some style.
type tracer struct {
	*layout
	style query.PathStyle
	// outer returns a path of the outer index.
	outer  func(from, to vec) []vec
	points []vec
	// rate is that of the last segment.
	rate float64
}

// add goes on to a point at some rate. It keeps the last point only if the direction or the rate changes there.
func (t *tracer) add(to vec, rate float64) {
	n := len(t.points)
	if n > 0 && t.points[n-1].l1(to) <= t.noise {
		return
	}
	if n > 1 && rate == t.rate && t.runsStraight(t.points[n-2], t.points[n-1], to) {
		t.points = t.points[:n-1]
	}
	t.points, t.rate = append(t.points, to), rate
}

// runsStraight reports whether b lies on the way from a to c, but for rounding.
func (t *tracer) runsStraight(a, b, c vec) bool {
	u, v := b.point().Sub(a.point()), c.point().Sub(a.point())
	offset := (u.X*v.Y - u.Y*v.X) / a.l1(c)
	return max(offset, -offset) <= t.noise/16 && geom.BoxOf([]geom.Point{a.point(), c.point()}).Grown(t.noise).Contains(b.point())
}

// trace draws each run of legs under one rule anew, through the same pieces.
func (t *tracer) trace(legs []leg) {
	legs = slices.DeleteFunc(legs, func(g leg) bool { return g.from == g.to })
	for len(legs) > 0 {
		first := legs[0]
		if first.piece == noPiece {
			for _, p := range t.outer(first.from, first.to) {
				t.add(p, t.plain.rate)
			}
			legs = legs[1:]
			continue
		}
		sleeve, n := []pieceID{first.piece}, 1
		for ; n < len(legs) && legs[n].piece != noPiece; n++ {
			longer, joined := t.extend(sleeve, legs[n])
			if !joined {
				break
			}
			sleeve = longer
		}
		t.traceSleeve(first.from, legs[n-1].to, sleeve)
		legs = legs[n:]
	}
}

// extend adds to a sleeve the pieces of its rule that lead round the start of a leg to the leg's own.
func (t *tracer) extend(sleeve []pieceID, next leg) ([]pieceID, bool) {
	rule := t.pieces[sleeve[0]].rule
	var route func(sofar []pieceID) []pieceID
	route = func(sofar []pieceID) []pieceID {
		last := sofar[len(sofar)-1]
		if last == next.piece {
			return sofar
		}
		for _, s := range [...]side{west, east} {
			for _, way := range t.passagesFrom(last, s, next.from[1]) {
				if t.pieces[last].x[s] != next.from[0] || way.lo > next.from[1] {
					break
				}
				if t.pieces[way.piece].rule != rule || slices.Contains(sofar, way.piece) {
					continue
				}
				if found := route(append(sofar, way.piece)); found != nil {
					return found
				}
			}
		}
		return nil
	}
	found := route([]pieceID{sleeve[len(sleeve)-1]})
	if found == nil {
		return sleeve, false
	}
	for _, id := range found[1:] {
		if n := len(sleeve); n > 1 && sleeve[n-2] == id {
			sleeve = sleeve[:n-1]
		} else {
			sleeve = append(sleeve, id)
		}
	}
	return sleeve, true
}
