package repair

import (
	"slices"

	"l1sp/internal/geom"
)

// A rule tells the inside of a region from the winding of a point.
type rule func(winding) bool

func odd(w winding) bool         { return w.subject&1 != 0 }
func positive(w winding) bool    { return w.subject > 0 }
func subjectOnly(w winding) bool { return w.subject > 0 && w.mask <= 0 }
func maskOnly(w winding) bool    { return w.subject <= 0 && w.mask > 0 }
func both(w winding) bool        { return w.subject > 0 && w.mask > 0 }
func either(w winding) bool      { return w.subject > 0 || w.mask > 0 }

// An overlay combines regions. A region is given by its boundary: pieces that
// wind the subject once round its inside and not at all round its outside.
// Regions are then united by adding windings, so the cost of a spot depends
// neither on the number of rings nor on how deeply they nest.
type overlay struct {
	sweep   sweep
	skipped int   // rings without area
	err     error // the first failure; later calls do nothing

	edges, parts []piece // scratch for one ring and for one polygon
}

func (c *crew) newOverlay() *overlay { return &overlay{sweep: sweep{ctx: c.ctx}} }

// boundary appends to dst the boundary of the points that inside accepts, with
// each straight stretch as one piece. It must accept no point far away.
func (o *overlay) boundary(dst, pieces []piece, inside rule) []piece {
	if o.err != nil {
		return dst
	}
	s := &o.sweep
	for s.begin(pieces, nil); s.next(); {
		if s.crossings > MaxCrossings {
			o.err = ErrCrossings
			break
		}
		for _, st := range s.in {
			if st.slot == nil {
				dst = st.turn(dst, 0, s.at)
			}
		}
		for _, st := range s.out {
			var sign int32
			if inside(st.above) {
				sign++
			}
			if inside(st.above.minus(st.weight)) {
				sign--
			}
			dst = st.turn(dst, sign, s.at)
		}
	}
	if o.err == nil {
		o.err = s.err
	}
	return dst
}

// turn gives the strand a sign from p on, and appends the piece that this ends.
func (st *strand) turn(dst []piece, sign int32, p spot) []piece {
	if sign == st.sign {
		return dst
	}
	if st.sign != 0 {
		dst = append(dst, newPiece(st.line, st.since, p, winding{subject: st.sign}))
	}
	st.sign, st.since = sign, p
	return dst
}

// ring appends the boundary of what a ring encloses by the even-odd rule.
func (o *overlay) ring(dst []piece, ring []vec) []piece {
	o.edges = appendEdges(o.edges[:0], ring)
	n := len(dst)
	if dst = o.boundary(dst, o.edges, odd); len(dst) == n {
		o.skipped++
	}
	return dst
}

// polygons returns the boundaries of the polygons, one after the other. Their
// rings are those of rings from the given one on.
func (o *overlay) polygons(polygons []geom.Polygon, rings ringSet[vec], first int) []piece {
	vertices, _ := count(polygons)
	all := make([]piece, 0, vertices+4)
	for number, p := range polygons {
		n := len(all)
		outer := n
		for i := range p.Rings {
			switch ring := rings.ring(first + i); {
			case p.EvenOdd && surelyHasArea(ring):
				// Parities add up, so the ring needs no sweep of its own.
				all = appendEdges(all, ring)
			case p.EvenOdd || i > 0:
				all = o.ring(all, ring)
			default:
				all = o.ring(all, ring)
				outer = len(all)
			}
		}
		first += len(p.Rings)
		if outer < len(all) {
			o.parts = append(o.parts[:0], all[n:]...)
			if p.EvenOdd {
				all = o.boundary(all[:n], o.parts, odd)
			} else {
				asMask(o.parts[outer-n:])
				all = o.boundary(all[:n], o.parts, subjectOnly)
			}
		}
		for i := n; i < len(all); i++ {
			all[i].weight.mask = all[i].weight.subject * int32(number)
		}
	}
	return all
}

// asMask makes boundaries wind the mask in place of the subject.
func asMask(pieces []piece) []piece {
	for i := range pieces {
		pieces[i].weight = winding{mask: pieces[i].weight.subject}
	}
	return pieces
}

// surelyHasArea reports whether the ring visits its first vertex in the order of
// the sweep just once, and turns there.
func surelyHasArea(ring []vec) bool {
	least, once := 0, false
	for i, v := range ring {
		if i == 0 || v.before(ring[least]) {
			least, once = i, true
		} else if v == ring[least] {
			once = false
		}
	}
	n := len(ring)
	return once && cross(ring[(least+1)%n].minus(ring[least]), ring[(least+n-1)%n].minus(ring[least])).sign() != 0
}

func appendEdges(dst []piece, ring []vec) []piece {
	dst = slices.Grow(dst, len(ring))
	for i, a := range ring {
		if b := ring[(i+1)%len(ring)]; a != b {
			dst = append(dst, edge(a, b))
		}
	}
	return dst
}
