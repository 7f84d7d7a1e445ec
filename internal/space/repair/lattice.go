package repair

import (
	"iter"
	"math"
	"math/bits"
	"slices"
	"sort"

	"l1sp/internal/geom"
	"l1sp/internal/parallel"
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

// The tolerance is the sum of these shares of the map's extent and of its largest
// coordinate.
const extentTolerance, coordinateTolerance = 1e-9, 1e-14

// newPrecision serves a map with the given extent and largest coordinate, all
// of whose points in the metric have coordinates up to span.
func newPrecision(extent, largest, span float64) precision {
	// The span is this large only under a huge clearance or mask.
	largest = max(largest, span/2)
	_, exp := math.Frexp(span)
	wide, fine := float64(extentTolerance*extent), float64(coordinateTolerance*largest)
	return precision{
		tolerance: wide + fine,
		unit:      math.Ldexp(1, exp-53),
		noise:     wide/20000 + float64(fine/8),
		merge:     float64(wide / 32),
	}
}

// ownReach is how far from an edge of its own ring a vertex is welded to it,
// along the axis that is more nearly across the edge. It covers a vertex that
// was on the edge until both moved by noise along both axes.
func (p precision) ownReach() float64 { return float64(4 * p.noise) }

// reach is the same for an edge of another ring.
func (p precision) reach() float64 { return float64(4 * (p.noise + p.merge)) }

func (p precision) units(length float64) int64 { return int64(math.Round(length / p.unit)) }

// A lattice maps the coordinates of a set of points to integers and back.
type lattice struct{ x, y axis }

// An axis maps one coordinate. Only values within noise of another move by more
// than the lattice's rounding, and value undoes that rounding.
type axis struct {
	unit    float64
	moved   []cluster // the clusters with more than one value, ascending
	between []float64 // the kept values that are no multiple of unit, ascending
	// skip shortens the search in between: the values whose integers are at least
	// least + i<<shift start at position skip[i].
	skip  []int32
	least int64
	shift uint
	// near holds the values, as integers, that have another within reach.
	near []int64
}

// A cluster is a range of values that all become one of them.
type cluster struct{ lo, hi, kept float64 }

// newLattice returns the lattice of the rings, and the rings on it.
func (c workers) newLattice(rings ringSet[geom.Point], p precision) (*lattice, ringSet[vec], error) {
	var axes [2]axis
	err := parallel.ForContext(c.ctx, c.threads, len(axes), func(_, a int) error {
		values := make([]float64, len(rings.points))
		for i, q := range rings.points {
			values[i] = [...]float64{q.X, q.Y}[a]
		}
		axes[a] = newAxis(values, p)
		c.meter.advance(len(values) / 2)
		return nil
	})
	if err != nil {
		return nil, ringSet[vec]{}, err
	}
	l := &lattice{axes[0], axes[1]}
	points := make([]vec, len(rings.points))
	err = c.each(len(points), func(from, to int) {
		for i := from; i < to; i++ {
			points[i] = vec{l.x.integer(rings.points[i].X), l.y.integer(rings.points[i].Y)}
		}
	})
	return l, ringSet[vec]{points, rings.first}, err
}

// point returns the coordinates of a point of the lattice.
func (l *lattice) point(v vec) geom.Point { return geom.Point{X: l.x.value(v.x), Y: l.y.value(v.y)} }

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
	a.fillSkip()
	return a
}

func (a *axis) fillSkip() {
	n := len(a.between)
	if n == 0 {
		return
	}
	a.least = a.rounded(a.between[0])
	width := a.rounded(a.between[n-1]) - a.least
	a.shift = uint(bits.Len64(uint64(width) / uint64(n/2+1)))
	a.skip = make([]int32, width>>a.shift+2)
	for _, v := range a.between {
		a.skip[(a.rounded(v)-a.least)>>a.shift+1]++
	}
	for i := 1; i < len(a.skip); i++ {
		a.skip[i] += a.skip[i-1]
	}
}

func (a *axis) rounded(v float64) int64 { return int64(math.Round(v / a.unit)) }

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
	return a.rounded(v)
}

// value is the coordinate for an integer: the input's own, if one rounds to it.
// It never decreases as k grows.
func (a *axis) value(k int64) float64 {
	v := float64(float64(k) * a.unit)
	i := (k - a.least) >> a.shift
	if i < 0 || i+1 >= int64(len(a.skip)) {
		return v
	}
	nearby := a.between[a.skip[i]:a.skip[i+1]]
	first, _ := slices.BinarySearch(nearby, v-float64(a.unit/2))
	for _, own := range nearby[first:min(first+2, len(nearby))] {
		if a.rounded(own) == k {
			return own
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
	return geom.Box{Min: l.point(lo), Max: l.point(hi)}
}
