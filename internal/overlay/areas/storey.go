package areas

import (
	"math"

	"l1sp/internal/geom"
	"l1sp/internal/index"
	"l1sp/internal/overlay/floor"
	"l1sp/internal/space"
)

// A scale holds the measures that all layouts of a storey share. Lengths are steps.
type scale struct {
	// tolerance is how far from a piece a point may be and lie in it.
	tolerance float64
	// noise is the width up to which a gap or a sliver counts as none.
	noise float64
	// plain is the rule outside the areas, and leastRate the lowest rate of any rule.
	plain     rule
	leastRate float64
}

// A storey is a map with its areas, whichever of them are closed.
type storey struct {
	contents
	scale
	info  *index.Info
	space *space.Space
	// origin is the metric's point at which steps start.
	origin geom.Point
	// frame is the box that the pieces fill on the open plane.
	frame geom.Box
	// unit is the user's cost for a cost of 1.
	unit float64
	// coverage is nil unless coordinates are degrees.
	coverage *geom.Coverage
}

// newStorey returns the storey of a plain index, as yet without areas.
func newStorey(f *index.File) (*storey, error) {
	s, err := space.OpenLazily(f, "", nil)
	if err != nil {
		return nil, err
	}
	st := &storey{info: &f.Info, space: s, origin: s.Origin}
	if f.Info.Cells {
		st.origin = geom.Point{}
	}
	if f.Info.LonLat {
		st.coverage = geom.NewCoverage(f.Info.Frame, f.Info.Bounds)
	}
	return st, nil
}

// measure sets all that depends on the extent and the factors of the areas.
func (st *storey) measure() {
	least, used := 1.0, st.spaceBox()
	for _, a := range st.areas {
		least = min(least, a.factor)
		if st.info.Open {
			used = used.Union(newShape(a.exact, shut).box)
		}
	}
	st.tolerance = max(st.space.Tolerance(), used.Largest()*0x1p-40)
	st.noise = st.tolerance / 4
	// So wide a frame holds most points, whose paths then need not bend at it.
	st.frame = used.Grown(math.Ceil(4 * used.Extent()))

	// A cost of 1 is a power of two in length, so whole numbers stay exact. At about 2^-44 of the
	// map, a float holds the cost of crossing it 500 times, and a million roundings stay within
	// a hundred tolerances.
	_, exponent := math.Frexp(least * used.Extent())
	length := math.Ldexp(1, exponent-45)
	st.unit = length / st.space.Scale
	st.plain = rule{rate: 1 / length, barred: sides, slack: float32(min(st.tolerance, math.MaxFloat32))}
	st.leastRate = st.plain.rate * least
}

func (st *storey) spaceBox() geom.Box {
	lo, hi := st.space.Min, st.space.Max
	return geom.Box{Min: geom.Point{X: float64(lo.X), Y: float64(lo.Y)}, Max: geom.Point{X: float64(hi.X), Y: float64(hi.Y)}}
}

// steps returns a user's point in steps, not yet rounded.
func (st *storey) steps(p geom.Point) geom.Point {
	if st.info.LonLat || st.info.Rotate != 0 {
		p = st.info.Frame.ToMetric(p)
	}
	return p.Sub(st.origin).Scaled(geom.Point{X: st.space.Scale, Y: st.space.Scale})
}

// user is the inverse of steps.
func (st *storey) user(v vec) geom.Point {
	return st.info.Frame.ToUser(st.unscaled(v).Add(st.origin))
}

// unscaled returns a point in the coordinates of the outer index.
func (st *storey) unscaled(v vec) geom.Point {
	return geom.Point{X: v[0] / st.space.Scale, Y: v[1] / st.space.Scale}
}

func (st *storey) isOffMap(p geom.Point) bool {
	return st.coverage != nil && st.coverage.Fit(p) != geom.Fits
}

// costOf returns the cost of a length outside the areas, which is in the user's units. NaN is no way.
func (st *storey) costOf(length float64) float64 {
	if math.IsNaN(length) {
		return inf
	}
	return math.Ceil(length / st.unit)
}

func (st *storey) ruleOf(a *storedArea) rule {
	return rule{rate: st.plain.rate * a.factor, barred: barredBy[a.oneWay], slack: st.plain.slack}
}

func (a *storedArea) isNeutral() bool { return a.factor == 1 && a.oneWay == floor.AnyWay }

// shapes returns those of the rules, and after them those of the closed areas.
func (st *storey) shapes(closed []bool) (all []shape) {
	for i := range st.areas {
		if a := &st.areas[i]; len(a.ruled) > 0 {
			all = append(all, newShape(a.ruled, st.ruleOf(a)))
		}
	}
	for i, isClosed := range closed {
		if isClosed {
			all = append(all, newShape(st.areas[i].exact, shut))
		}
	}
	return all
}

// trapezoids returns those of the plain index and, on the open plane, two more, so that they fill a frame.
func (st *storey) trapezoids(frame geom.Box) ([]piece, error) {
	if err := st.space.Unpack(); err != nil {
		return nil, err
	}
	all := make([]piece, 0, len(st.space.Parent)+2)
	for t := range space.TrapID(len(st.space.Parent)) {
		left, right := st.space.Sides(t)
		if left.X < right.X && left.Lo <= left.Hi && right.Lo <= right.Hi {
			all = append(all, piece{
				x:    [2]float64{float64(left.X), float64(right.X)},
				lo:   [2]float64{float64(left.Lo), float64(right.Lo)},
				hi:   [2]float64{float64(left.Hi), float64(right.Hi)},
				rule: st.plain,
			})
		}
	}
	if !st.info.Open {
		return all, nil
	}
	rectangle := func(left, bottom, right, top float64) piece {
		return piece{x: [2]float64{left, right}, lo: [2]float64{bottom, bottom}, hi: [2]float64{top, top}, rule: st.plain}
	}
	// No obstacle reaches a side of the index's box, so the trapezoids along it grow to the frame.
	box := st.spaceBox()
	for i := range all {
		p := &all[i]
		if p.lo == [2]float64{box.Min.Y, box.Min.Y} {
			p.lo = [2]float64{frame.Min.Y, frame.Min.Y}
		}
		if p.hi == [2]float64{box.Max.Y, box.Max.Y} {
			p.hi = [2]float64{frame.Max.Y, frame.Max.Y}
		}
	}
	return append(all, rectangle(frame.Min.X, frame.Min.Y, box.Min.X, frame.Max.Y), rectangle(box.Max.X, frame.Min.Y, frame.Max.X, frame.Max.Y)), nil
}
