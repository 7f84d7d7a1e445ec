package repair

import (
	"slices"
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
// Regions are then united by adding windings, so the cost of a position depends
// neither on the number of rings nor on how deeply they nest.
type overlay struct {
	sweep   sweep
	skipped int   // rings without area
	err     error // the first failure; later calls do nothing

	edges, parts []piece // scratch for one ring and for one polygon
}

func (c workers) newOverlay() overlay { return overlay{sweep: sweep{workers: c}} }

// release frees the scratch memory, and keeps the counts.
func (o *overlay) release() {
	o.sweep = sweep{workers: o.sweep.workers, crossings: o.sweep.crossings}
	o.edges, o.parts = nil, nil
}

// boundary appends to dst the boundary of the points that inside accepts, with
// each straight stretch as one piece. It must accept no point far away.
func (o *overlay) boundary(dst, pieces []piece, inside rule) []piece {
	if o.err != nil {
		return dst
	}
	s := &o.sweep
	for s.begin(pieces, nil); s.next(); {
		for _, st := range s.in {
			if st.seat == nil {
				dst = s.turn(dst, st, 0)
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
			dst = s.turn(dst, st, sign)
		}
	}
	o.err = s.err
	return dst
}

// turn gives a sweep edge a sign from here on, and appends the piece that this ends.
func (s *sweep) turn(dst []piece, st *sweepEdge, sign int32) []piece {
	if sign == st.sign {
		return dst
	}
	if st.sign != 0 {
		dst = append(grown(s, dst), newPiece(st.line, st.since, s.at, winding{subject: st.sign}))
	}
	st.sign, st.since = sign, s.at
	return dst
}

// combine returns the boundary of the points that inside accepts, given the
// boundaries of the subject and of the mask. It overwrites both.
func (o *overlay) combine(subject, mask []piece, inside rule) []piece {
	for i := range subject {
		subject[i].weight.mask = 0
	}
	pieces := append(subject, asMask(mask)...)
	return o.boundary(make([]piece, 0, len(pieces)), pieces, inside)
}

// unite returns the boundary of the union of polygons, and the number of those
// that the others cover wholly. The pieces are those of overlay.polygons: where
// the subject winds once, the mask is thus the number of the only polygon there.
func (o *overlay) unite(pieces []piece) (union []piece, vanished int) {
	var covered []bool // by polygon: it has area, and has not been seen alone
	for i := range pieces {
		polygon := int(pieces[i].weight.mask * pieces[i].weight.subject)
		for len(covered) <= polygon {
			covered = append(covered, false)
		}
		covered[polygon] = true
	}
	union = o.boundary(make([]piece, 0, len(pieces)), pieces, func(w winding) bool {
		if w.subject == 1 {
			covered[w.mask] = false
		}
		return positive(w)
	})
	for _, c := range covered {
		if c {
			vanished++
		}
	}
	return union, vanished
}

// ring appends the boundary of what a ring encloses by the even-odd rule.
func (o *overlay) ring(dst []piece, ring []vec) []piece {
	const exact = 64 // a margin that covers the rounding of the test
	if dst, ok := appendIfPlain(dst, ring, exact); ok {
		o.sweep.unreported += len(ring)
		return dst
	}
	o.edges = appendEdges(o.edges[:0], ring)
	n := len(dst)
	if dst = o.boundary(dst, o.edges, odd); len(dst) == n {
		o.skipped++
	}
	return dst
}

// polygons returns the boundaries of some polygons of a polygon set, one after the other.
// Each winds the mask as many times as its number among them.
func (o *overlay) polygons(s *polygonSet, polygons []span) []piece {
	vertices := 0
	for _, p := range polygons {
		vertices += len(s.vertices(p))
	}
	all := make([]piece, 0, vertices+4) // with room for a fence
	for number, p := range polygons {
		from := len(all)
		if all = o.polygon(all, s, p); o.err != nil {
			return nil
		}
		for i := from; i < len(all); i++ {
			all[i].weight.mask = all[i].weight.subject * int32(number)
		}
	}
	return all
}

// polygon appends the boundary of one polygon.
func (o *overlay) polygon(dst []piece, s *polygonSet, p span) []piece {
	from := len(dst)
	holes := from // where their pieces start
	for r := p.first; r < p.end; r++ {
		if dst = o.ring(dst, s.rings.ring(int(r))); r == p.first {
			holes = len(dst)
		}
	}
	if o.err != nil || holes == len(dst) {
		return dst
	}
	o.parts = append(o.parts[:0], dst[from:]...)
	asMask(o.parts[holes-from:])
	return o.boundary(dst[:from], o.parts, subjectOnly)
}

// asMask makes boundaries wind the mask in place of the subject.
func asMask(pieces []piece) []piece {
	for i := range pieces {
		pieces[i].weight = winding{mask: pieces[i].weight.subject}
	}
	return pieces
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
