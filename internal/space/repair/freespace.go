package repair

import (
	"slices"

	"l1sp/internal/geom"
)

// freeSpace combines the layers. It returns the boundary of free space and, on
// the open plane, the box of the obstacles.
func (j *job) freeSpace(rings ringSet[vec], l *lattice) ([]piece, geom.Box, error) {
	o := j.newOverlay()
	first := 0
	layer := func(polygons []geom.Polygon) []piece {
		pieces := o.polygons(polygons, rings, first)
		_, ringCount := count(polygons)
		first += ringCount
		return pieces
	}
	base, blocked, opened, within := layer(j.Polygons), layer(j.Blocked), layer(j.Opened), layer(j.Within)

	var free []piece
	var none error // why there is no free space, if there is none
	box := geom.NoBox()
	if j.Obstacles {
		obstacles := append(base, blocked...)
		if len(opened) > 0 {
			obstacles = o.combine(obstacles, opened, subjectOnly)
		}
		if j.open {
			within = appendEdges(nil, rings.ring(first))
			if box = l.box(obstacles); box.Empty() {
				box = j.fenced
			}
		}
		free, none = o.combine(obstacles, within, maskOnly), ErrNoOverlap
	} else {
		free, none = base, ErrNoArea
		if len(j.Polygons) > 1 {
			free, j.report.Vanished = o.unite(free)
		}
		if len(free) > 0 && len(blocked) > 0 {
			free, none = o.combine(free, blocked, subjectOnly), ErrAllBlocked
		}
		if len(opened) > 0 {
			free = o.combine(free, opened, either)
		}
		if len(free) > 0 && j.Within != nil {
			free, none = o.combine(free, within, both), ErrNoOverlap
		}
	}
	j.report.SkippedRings, j.report.Crossings = o.skipped, o.sweep.crossings
	if o.err == nil && len(free) == 0 {
		return nil, box, none
	}
	return free, box, o.err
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
	const absent, covered, seen = 0, 1, 2
	var state []uint8
	for i := range pieces {
		w := pieces[i].weight
		polygon := int(w.mask * w.subject)
		state = append(state, slices.Repeat([]uint8{absent}, max(0, polygon+1-len(state)))...)
		state[polygon] = covered
	}
	union = o.boundary(make([]piece, 0, len(pieces)), pieces, func(w winding) bool {
		if w.subject == 1 {
			state[w.mask] = seen
		}
		return w.subject > 0
	})
	for _, s := range state {
		if s == covered {
			vanished++
		}
	}
	return union, vanished
}
