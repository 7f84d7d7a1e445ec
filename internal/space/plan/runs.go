package plan

import (
	"cmp"
	"math"
	"slices"

	"l1sp/internal/geom"
)

// A face is where a vertical line crosses an edge.
type face struct {
	y    float64
	edge segment
}

// A run is the part of a vertical line between two faces.
type run struct{ lo, hi face }

// wholeLine is the run without ends.
var wholeLine = run{face{y: math.Inf(-1)}, face{y: math.Inf(1)}}

func (r run) length() float64 { return r.hi.y - r.lo.y }

// distanceTo returns how far the run is from a height; 0 if it holds it.
func (r run) distanceTo(y float64) float64 { return max(r.lo.y-y, y-r.hi.y, 0) }

// overlap returns the length that two runs share or, below 0, the gap between them.
func (r run) overlap(s run) float64 { return min(r.hi.y, s.hi.y) - max(r.lo.y, s.lo.y) }

// hull returns the least run that holds both.
func (r run) hull(s run) run {
	if s.lo.y < r.lo.y {
		r.lo = s.lo
	}
	if s.hi.y > r.hi.y {
		r.hi = s.hi
	}
	return r
}

// appendRingRuns appends the runs that a ring encloses of the vertical line at x in a frame.
func appendRingRuns(runs []run, ring geom.Ring, f geom.Frame, x float64) []run {
	if len(ring) == 0 {
		return runs
	}
	var faces []face
	a := f.ToMetric(ring[len(ring)-1])
	for _, p := range ring {
		b := f.ToMetric(p)
		if a.X <= x != (b.X <= x) {
			edge := segment{a, b}
			faces = append(faces, face{edge.yAt(x), edge})
		}
		a = b
	}
	slices.SortStableFunc(faces, func(a, b face) int { return cmp.Compare(a.y, b.y) })
	for pair := range slices.Chunk(faces, 2) {
		runs = append(runs, run{pair[0], pair[1]})
	}
	return runs
}

// polygonRuns is the same for a polygon, and gives them in order.
func polygonRuns(p geom.Polygon, f geom.Frame, x float64) []run {
	var holes []run
	for _, ring := range p.Rings[1:] {
		holes = appendRingRuns(holes, ring, f, x)
	}
	return without(appendRingRuns(nil, p.Rings[0], f, x), united(holes, 0))
}

// united returns the union of runs, in order, with the gaps up to a length filled. It overwrites them.
func united(runs []run, gap float64) []run {
	slices.SortStableFunc(runs, func(a, b run) int { return cmp.Compare(a.lo.y, b.lo.y) })
	union := runs[:0]
	for _, r := range runs {
		if last := len(union) - 1; last >= 0 && r.lo.y <= union[last].hi.y+gap {
			union[last] = union[last].hull(r)
		} else {
			union = append(union, r)
		}
	}
	return union
}

// without returns what is left of some runs when others are taken out. Each list is in
// order, and its runs lie apart.
func without(runs, holes []run) (left []run) {
	for _, r := range runs {
		for _, hole := range holes {
			if r.overlap(hole) <= 0 {
				continue
			}
			if hole.lo.y > r.lo.y {
				left = append(left, run{r.lo, hole.lo})
			}
			r.lo = hole.hi
		}
		if r.length() > 0 {
			left = append(left, r)
		}
	}
	return left
}
