package locate

import "l1sp/internal/geom"

// An Offer is a candidate in the user's coordinates and units, for a caller that chooses among them itself.
type Offer struct {
	// End differs from At if the candidate slides.
	At, End geom.Point
	Move    float64
	InMain  bool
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
		offers[i] = Offer{point, point, c.move * l.unit, c.part == l.mainPart()}
		if c.slides {
			offers[i].End = l.User(float64(c.end.X), float64(c.end.Y))
		}
	}
	return offers
}

// IsContact reports whether a point has several places, as where two obstacles touch.
func (l *Locator) IsContact(p geom.Point) bool {
	return l.locate(&l.batch.from, p, 0) && len(l.batch.from.Places) > 1
}

// AppendSources appends those of a free point with a cost of its own. Unless end is that point,
// every point of the wall up to it is a source too.
func (l *Locator) AppendSources(dst []Source, p, end geom.Point, cost float64) []Source {
	at, first := &l.batch.from, len(dst)
	if l.locate(at, p, 0) {
		dst = l.InEveryPart(dst, at)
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
