package locate

import (
	"slices"

	"l1sp/internal/geom"
	"l1sp/internal/space"
)

// An Offer is a candidate in the user's coordinates and units, for a caller that chooses among them itself.
type Offer struct {
	// End differs from At if the candidate slides.
	At, End geom.Point
	Move    float64
	InMain  bool
	// Side is zero unless At is a contact between parts. It then leads from At into the offer's own part.
	Side geom.Point
}

// Offers returns all candidates of a point within a limit. That of a free point is the point.
func (l *Locator) Offers(p geom.Point, limit float64) []Offer {
	at := &l.batch.from
	if !l.locate(at, p, limit) {
		return nil
	}
	if !at.Moved {
		return []Offer{{At: p, End: p, InMain: l.moveTo(at, l.mainPart()) == 0}}
	}
	l.gather(at, at.reach)
	offers := make([]Offer, len(at.candidates))
	for i, c := range at.candidates {
		point := l.UserPlace(c.Place)
		offers[i] = Offer{At: point, End: point, Move: c.move * l.unit, InMain: c.part == l.mainPart()}
		isElsewhere := func(p space.Place) bool { return l.PartOf(p) != c.part }
		if slices.ContainsFunc(l.search.Near(nil, float64(c.X), float64(c.Y), 0), isElsewhere) {
			offers[i].Side = l.middleOf(c.Trap).Sub(point)
		}
		if c.slides {
			offers[i].End = l.User(float64(c.end.X), float64(c.end.Y))
		}
	}
	return offers
}

// middleOf returns that of a trapezoid, in the user's coordinates.
func (m *Map) middleOf(t space.TrapID) geom.Point {
	left, right := m.Space.Sides(t)
	return m.User(float64(left.X+right.X)/2, float64(left.Lo+left.Hi+right.Lo+right.Hi)/4)
}

// IsContact reports whether a point has several places, as where two obstacles touch.
func (l *Locator) IsContact(p geom.Point) bool {
	return l.locate(&l.batch.from, p, 0) && len(l.batch.from.Places) > 1
}

// AppendSources appends those of a free point with a cost of its own. Unless end is that point,
// every point of the wall up to it is a source too. side is that of an Offer.
func (l *Locator) AppendSources(dst []Source, p, end, side geom.Point, cost float64) []Source {
	at, first := &l.batch.from, len(dst)
	if l.locate(at, p, 0) {
		dst = l.InEveryPart(dst, at)
	}
	if side != (geom.Point{}) && l.locate(at, p.Add(side), 0) {
		isElsewhere := func(s Source) bool { return l.moveTo(at, l.PartOf(s.Place)) > 0 }
		dst = dst[:first+len(slices.DeleteFunc(dst[first:], isElsewhere))]
	}
	for i := first; i < len(dst); i++ {
		dst[i].Start = cost * l.Space.Scale
	}
	if end == p || len(dst) == first {
		return dst
	}
	// Only the trapezoid along the stretch of wall heeds a slide, and its middle lies in no other.
	from, to := round(l.steps(p), l.box.Max), round(l.steps(end), l.box.Max)
	along := l.search.Near(nil, float64(from.X+to.X)/2, float64(from.Y+to.Y)/2, 0)
	if len(along) == 0 {
		return dst
	}
	source := dst[first]
	source.Trap, source.Slide.X, source.Slide.Y = along[0].Trap, to.X-from.X, to.Y-from.Y
	return append(dst, source)
}
