package repair

import (
	"iter"
	"math"
	"slices"
	"sort"

	"l1sp/internal/geom"
)

// A precision holds the lengths, in the units of the metric, below which a map
// is not taken at its word.
//
// With all of them at their worst, two sides of a gap each move by noise+merge
// along both axes and are then welded across reach: 2*sqrt(2)*(noise+merge) +
// reach, which is less than 0.86 of the tolerance, and about 0.2 of it unless the
// map lies far from the origin. A wider gap stays open.
type precision struct {
	tolerance float64
	unit      float64 // of the lattice; a power of two
	noise     float64 // coordinates this close on one axis become equal
	merge     float64 // vertices of different rings this close become one
}

// newPrecision serves a map with the given extent and largest coordinate, all
// of whose points in the metric have coordinates up to span.
func newPrecision(extent, largest, span float64) precision {
	// The span is this large only under a huge clearance or mask.
	largest = max(largest, span/2)
	_, exp := math.Frexp(span)
	wide, fine := float64(1e-9*extent), float64(1e-14*largest)
	return precision{
		tolerance: wide + fine,
		unit:      math.Ldexp(1, exp-53),
		noise:     wide/20000 + fine/8,
		merge:     wide / 32,
	}
}

// ownReach is how far from an edge of its own ring a vertex is welded to it,
// along the axis that is more nearly across the edge. It covers a vertex that
// was on the edge until both moved by noise along both axes.
func (p precision) ownReach() float64 { return 4 * p.noise }

// reach is the same for an edge of another ring.
func (p precision) reach() float64 { return 4 * (p.noise + p.merge) }

func (p precision) units(length float64) int64 { return int64(math.Round(length / p.unit)) }

// A lattice maps the coordinates of a set of points to integers and back.
type lattice struct{ x, y axis }

// An axis maps one coordinate. Only values within noise of another move by more
// than the lattice's rounding, and value undoes that rounding.
type axis struct {
	unit    float64
	moved   []cluster // the clusters with more than one value, ascending
	between []float64 // the kept values that are no multiple of unit, ascending
	// near holds the values, as integers, that have another within reach.
	near []int64
}

// A cluster is a range of values that all become one of them.
type cluster struct{ lo, hi, kept float64 }

// newLattice returns the lattice of the rings, and the rings on it.
func newLattice(rings ringSet[geom.Point], p precision) (*lattice, ringSet[vec]) {
	values := make([]float64, len(rings.points))
	for i, q := range rings.points {
		values[i] = q.X
	}
	l := &lattice{x: newAxis(values, p)}
	for i, q := range rings.points {
		values[i] = q.Y
	}
	l.y = newAxis(values, p)
	points := make([]vec, len(rings.points))
	for i, q := range rings.points {
		points[i] = vec{l.x.integer(q.X), l.y.integer(q.Y)}
	}
	return l, ringSet[vec]{points, rings.first}
}

// newAxis sorts values.
func newAxis(values []float64, p precision) axis {
	slices.Sort(values)
	a := axis{unit: p.unit}
	last := math.Inf(-1)
	for run := range clusters(values, p.noise) {
		// The median moves the cluster's vertices least.
		c := cluster{run[0], run[len(run)-1], run[len(run)/2]}
		if c.lo != c.hi {
			a.moved = append(a.moved, c)
		}
		if float64(p.units(c.kept))*p.unit != c.kept {
			a.between = append(a.between, c.kept)
		}
		if c.kept-last <= p.reach() {
			a.near = append(a.near, p.units(last), p.units(c.kept))
		}
		last = c.kept
	}
	a.near = slices.Compact(a.near)
	return a
}

// clusters cuts sorted values into runs no wider than width. Where values
// crowd, it cuts at the widest step in the second half of that width, which
// keeps the closest values together and the time linear.
func clusters[T float64 | int64](sorted []T, width T) iter.Seq[[]T] {
	return func(yield func([]T) bool) {
		for rest := sorted; len(rest) > 0; {
			cut := 0
			var widest T
			for i := 1; i <= len(rest) && rest[i-1]-rest[0] <= width; i++ {
				if i == len(rest) {
					cut = i
				} else if step := rest[i] - rest[i-1]; rest[i]-rest[0] > width/2 && step >= widest {
					cut, widest = i, step
				}
			}
			if !yield(rest[:cut]) {
				return
			}
			rest = rest[cut:]
		}
	}
}

// integer maps one of the values that the axis was made from.
func (a *axis) integer(v float64) int64 {
	i := sort.Search(len(a.moved), func(i int) bool { return a.moved[i].hi >= v })
	if i < len(a.moved) && a.moved[i].lo <= v {
		v = a.moved[i].kept
	}
	return int64(math.Round(v / a.unit))
}

// value is the coordinate for an integer: the input's own, if one rounds to it.
// It never decreases as k grows.
func (a *axis) value(k int64) float64 {
	v := float64(k) * a.unit
	i := sort.SearchFloat64s(a.between, v-a.unit/2)
	for ; i < len(a.between) && a.between[i] <= v+a.unit/2; i++ {
		if math.Round(a.between[i]/a.unit) == float64(k) {
			return a.between[i]
		}
	}
	return v
}

// isNear reports whether another of the axis's values is within reach of k.
func (a *axis) isNear(k int64) bool {
	_, found := slices.BinarySearch(a.near, k)
	return found
}

// box is the bounding box of pieces.
func (l *lattice) box(pieces []piece) geom.Box {
	if len(pieces) == 0 {
		return geom.NoBox()
	}
	lo, hi := pieces[0].first().rounded(), pieces[0].first().rounded()
	for i := range pieces {
		a, b := pieces[i].first().rounded(), pieces[i].last().rounded()
		lo, hi = vec{min(lo.x, a.x), min(lo.y, a.y, b.y)}, vec{max(hi.x, b.x), max(hi.y, a.y, b.y)}
	}
	return geom.Box{Min: geom.Point{X: l.x.value(lo.x), Y: l.y.value(lo.y)}, Max: geom.Point{X: l.x.value(hi.x), Y: l.y.value(hi.y)}}
}
