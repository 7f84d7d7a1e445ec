package areas

import (
	"math"

	"l1sp/internal/overlay/floor"
)

// A ray runs from a place towards a side, across borders, until it meets a wall or a corner.
//
// A way along it may turn to step sideways on a side of a piece. Two rays that cross the same
// pieces agree on where: on the side that is cheapest for that step, and of those on the one of
// the highest priority. That side is a record for both, better than all that each has crossed
// before, so a ray needs to turn only at its records. With random priorities it has about ln n of
// them for each factor. They take the place of the cut-lines of Clarkson, Kapoor and Vaidya (1987).
type ray struct {
	*layout
	heading side
	// records holds the best so far for a step down and for a step up.
	records [2]record
	way     floor.Way
}

type record struct {
	rate     float64
	priority uint64
}

// A turn is a point on a ray, on a side of a piece.
type turn struct {
	place
	side side
	// costs are those from the ray's start to here and back, indexed by floor.Way.
	costs [2]float64
	// steps says whether a way may step down, and up, from here.
	steps [2]bool
	// slides says that the ray meets a slanted wall in this piece, and leads to its far corner.
	slides bool
}

var bothSteps = [2]bool{true, true}

// priorityOf mixes the bits of a coordinate, as SplitMix64 does.
func priorityOf(at float64) uint64 {
	h := math.Float64bits(at + 0)
	h = (h ^ h>>30) * 0xbf58476d1ce4e5b9
	h = (h ^ h>>27) * 0x94d049bb133111eb
	return h ^ h>>31
}

func (l *layout) newRay(heading side, way floor.Way) ray {
	r := ray{layout: l, heading: heading, way: way}
	r.forget()
	return r
}

func (r *ray) forget() { r.records = [2]record{{inf, math.MaxUint64}, {inf, math.MaxUint64}} }

// offer returns the steps for which the side of a piece at some coordinate is a record.
func (r *ray) offer(p *piece, at float64) (steps [2]bool) {
	priority := priorityOf(at)
	down, _ := r.heading.sideways()
	for i := range r.records {
		best, rate := &r.records[i], p.rateTo((down + side(i)).travelled(r.way))
		if rate < best.rate || rate == best.rate && priority > best.priority {
			*best, steps[i] = record{rate, priority}, true
		}
	}
	return steps
}

// follow visits the turns of the ray from a place, until visit returns false. At a corner, and on
// both sides of a passage to or from the outer index, a way may always turn. With brief, the ray
// ends at the first dull side.
func (r *ray) follow(from place, brief bool, visit func(*turn) bool, t *turn) {
	s := r.heading
	*t = turn{place: from}
	across := from.at[s.across()]
	for {
		p := &r.pieces[t.piece]
		w, straight := p.span(s)
		if !straight {
			return
		}
		if across < w.lo || across > w.hi {
			t.side, t.slides = s, true
			visit(t)
			return
		}
		length := math.Abs(w.at - t.at[s.along()])
		t.costs[floor.Outward] += p.step(s, length)
		t.costs[floor.Inward] += p.step(s.opposite(), length)
		t.at[s.along()], t.side, t.steps = w.at, s, r.offer(p, w.at)

		way, passes := r.passageOver(t.piece, s, across, across)
		ends := across == w.lo || across == w.hi || passes && (across == way.lo || across == way.hi) || brief && p.dull[s]
		gate := passes && r.pieces[way.piece].outer != p.outer
		if ends || gate {
			t.steps = bothSteps
		}
		if (ends || gate || !p.outer && t.steps != [2]bool{}) && !visit(t) || ends || !passes {
			return
		}

		p = &r.pieces[way.piece]
		if gate {
			r.forget()
		}
		t.piece, t.side, t.steps = way.piece, s.opposite(), r.offer(p, w.at)
		if gate {
			t.steps = bothSteps
		}
		if (gate || !p.outer && t.steps != [2]bool{}) && !visit(t) {
			return
		}
	}
}

// slideEnd returns the corner to which a turn that slides leads.
func (l *layout) slideEnd(t *turn) vec {
	w, _ := l.pieces[t.piece].span(t.side)
	return w.on(t.side, clamp(t.at[t.side.across()], w.lo, w.hi))
}
