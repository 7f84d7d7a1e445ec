package areas

import (
	"fmt"
	"math"
	"slices"

	"l1sp/internal/geom"
)

// A stepper replaces the slanted borders of areas, where they run through free space, by stairs.
// All stairs lie on one grid, so areas that share a slanted border leave no sliver between them.
type stepper struct {
	*storey
	free *layout
	// boxes holds that of each area.
	boxes []geom.Box
	// known holds the coordinates of the map and the areas so far, by axis.
	known [2]coordinates
	// tread is the side of the grid's squares.
	tread float64
	// slanted counts the areas with stairs. The worst is the one whose border has moved most.
	slanted int
	worst   slant
}

// A slant tells how far a border has moved, and how much that changes the cost of crossing it.
type slant struct {
	source     string
	move, cost float64
}

// A slanted border of the mean length gets up to mostTreads. Where all borders together would then
// have more than allTreads it gets fewer, down to leastTreads.
const leastTreads, mostTreads, allTreads = 4, 64, 8000

func (st *storey) newStepper() (*stepper, error) {
	trapezoids, err := st.trapezoids(st.frame)
	if err != nil {
		return nil, err
	}
	s := &stepper{storey: st, free: &layout{pieces: trapezoids}}
	s.free.boxes = newBoxGrid(len(trapezoids), func(i int) geom.Box { return trapezoids[i].box() })
	for axis := range s.known {
		s.known[axis] = coordinates{st.noise / 2, map[float64]float64{}}
	}
	for i := range trapezoids {
		p := &trapezoids[i]
		s.known[0].note(p.x[0])
		s.known[0].note(p.x[1])
		for _, l := range [...]line{p.floor(), p.ceiling()} {
			if l.isLevel() {
				s.known[1].note(l.y[0])
			}
		}
	}
	for i := range trapezoids {
		for _, corner := range trapezoids[i].corners() {
			s.known[1].align(corner[1])
		}
	}
	for _, a := range st.areas {
		eachPoint(a.exact, s.align)
		s.boxes = append(s.boxes, newShape(a.exact, shut).box)
	}
	s.chooseTread()
	return s, nil
}

// coordinates are those of one axis that others within a radius become, so that rounding opens no
// gap beside a wall and tilts no border. They are held by the multiple of the radius below them.
type coordinates struct {
	radius float64
	values map[float64]float64
}

func (c coordinates) note(v float64) { c.values[math.Floor(v/c.radius)] = v }

func (c coordinates) align(v float64) float64 {
	key := math.Floor(v / c.radius)
	for _, near := range [...]float64{key, key - 1, key + 1} {
		if known, found := c.values[near]; found && math.Abs(known-v) <= c.radius {
			return known
		}
	}
	c.values[key] = v
	return v
}

func (s *stepper) align(p *geom.Point) { p.X, p.Y = s.known[0].align(p.X), s.known[1].align(p.Y) }

func (s *stepper) chooseTread() {
	length, borders := 0.0, 0.0
	for _, a := range s.areas {
		for _, polygon := range a.exact {
			for _, ring := range polygon.Rings {
				eachEdge(ring, func(from, to geom.Point) {
					for _, part := range s.freeParts(from, to) {
						size := part.T.Sub(part.S)
						length, borders = length+min(math.Abs(size.X), math.Abs(size.Y)), borders+1
					}
				})
			}
		}
	}
	tread := max(length/max(clamp(allTreads, leastTreads*borders, mostTreads*borders), 1), 16*s.tolerance)
	_, exponent := math.Frexp(tread)
	s.tread = math.Ldexp(1, exponent)
}

// A stretch is a part of a segment, as shares of the way along it.
type stretch struct{ from, to float64 }

// keep shortens the stretch to where a linear function, with these values at the segment's ends, is not negative.
func (t stretch) keep(atStart, atEnd float64) stretch {
	switch zero := atStart / (atStart - atEnd); {
	case atStart < 0 && atEnd < 0:
		return stretch{1, 0}
	case atStart < 0:
		t.from = max(t.from, zero)
	case atEnd < 0:
		t.to = min(t.to, zero)
	}
	return t
}

func between(a, b geom.Point, share float64) geom.Point {
	if share == 1 {
		return b
	}
	p := a.Add(b.Sub(a).Scaled(geom.Point{X: share, Y: share}))
	return geom.Point{X: math.Round(p.X), Y: math.Round(p.Y)}
}

// freeParts returns, in order, the parts of a slanted segment that run through free space and not along a wall.
func (s *stepper) freeParts(a, b geom.Point) (parts []geom.Pair) {
	if a.X == b.X || a.Y == b.Y {
		return nil
	}
	slope := math.Abs((b.Y - a.Y) / (b.X - a.X))
	var inside []stretch
	for _, id := range s.free.boxes.near(nil, geom.BoxOf([]geom.Point{a, b})) {
		p := &s.free.pieces[id]
		lo, hi := p.floor(), p.ceiling()
		t := stretch{0, 1}.keep(a.X-p.x[0], b.X-p.x[0]).keep(p.x[1]-a.X, p.x[1]-b.X)
		t = t.keep(a.Y-lo.at(a.X), b.Y-lo.at(b.X)).keep(hi.at(a.X)-a.Y, hi.at(b.X)-b.Y)
		middle := between(a, b, (t.from+t.to)/2)
		clears := func(wall line) bool {
			return math.Abs(middle.Y-wall.at(middle.X)) > s.noise*(1+min(slope, math.Abs(wall.slope())))
		}
		if t.from < t.to && clears(lo) && clears(hi) {
			inside = append(inside, t)
		}
	}
	slices.SortFunc(inside, func(t, u stretch) int { return int(math.Copysign(1, t.from-u.from)) })
	for _, t := range inside {
		part := geom.Pair{S: between(a, b, t.from), T: between(a, b, t.to)}
		if n := len(parts); n > 0 && parts[n-1].T.L1(part.S) <= s.noise {
			parts[n-1].T = part.T
		} else {
			parts = append(parts, part)
		}
	}
	return parts
}

// step returns an area's outline with stairs. An area without a rule needs them only on the borders
// that enter one of the shapes under it.
func (s *stepper) step(a *storedArea, source string, under []shape) []geom.Polygon {
	stepped, move := clonePolygons(a.exact), 0.0
	for _, polygon := range stepped {
		for i, ring := range polygon.Rings {
			var out geom.Ring
			eachEdge(ring, func(from, to geom.Point) {
				out = append(out, from)
				for _, part := range s.freeParts(from, to) {
					if !a.isNeutral() || slices.ContainsFunc(under, func(other shape) bool { return other.isEntered(part, s.noise) }) {
						out = s.appendStairs(out, part.S, part.T)
						move = max(move, s.moveOf(part))
					}
				}
			})
			polygon.Rings[i] = out
		}
	}
	if move == 0 {
		return stepped
	}
	eachPoint(stepped, s.align)
	s.slanted++
	if move /= s.space.Scale; move > s.worst.move {
		s.worst.source, s.worst.move = source, move
	}
	box := newShape(stepped, shut).box
	for i, other := range s.boxes {
		if meet(other, box) {
			s.worst.cost = max(s.worst.cost, move*math.Abs(a.factor-1), move*math.Abs(a.factor-s.areas[i].factor))
		}
	}
	return stepped
}

// moveOf returns how far stairs lie from their border at most.
func (s *stepper) moveOf(part geom.Pair) float64 {
	return min(s.tread, math.Abs(part.T.X-part.S.X), math.Abs(part.T.Y-part.S.Y))
}

// appendStairs appends the stairs from a to b. They part the grid's squares by the side of the line
// on which their centres lie.
func (s *stepper) appendStairs(ring geom.Ring, from, to geom.Point) geom.Ring {
	a, b := vecOf(from), vecOf(to)
	short, long := 0, 1
	if math.Abs(b[0]-a[0]) > math.Abs(b[1]-a[1]) {
		short, long = 1, 0
	}
	backwards := a[short] > b[short]
	if backwards {
		a, b = b, a
	}
	stairs := geom.Ring{a.point()}
	at := a
	goTo := func(axis int, coordinate float64) {
		at[axis] = coordinate
		stairs = append(stairs, at.point())
	}
	// The bias keeps a line through the centres of squares from depending on rounding.
	const bias = 0.001
	onGrid := func(v float64) float64 { return math.Floor(v/s.tread+0.5+bias) * s.tread }
	crossing := func(v float64) float64 { return a[long] + (v-a[short])/(b[short]-a[short])*(b[long]-a[long]) }
	if b[short]-a[short] <= s.tread {
		goTo(long, math.Round((a[long]+b[long])/2))
	} else {
		first, last := onGrid(a[short]), onGrid(b[short])
		goTo(short, first)
		for i := range int((last - first) / s.tread) {
			v := first + float64(i)*s.tread
			goTo(long, clamp(onGrid(crossing(v+s.tread/2)), min(a[long], b[long]), max(a[long], b[long])))
			goTo(short, v+s.tread)
		}
		goTo(long, b[long])
	}
	goTo(short, b[short])
	goTo(long, b[long])
	if backwards {
		slices.Reverse(stairs)
	}
	return append(ring, slices.Compact(stairs)...)
}

func (s *stepper) warnings() []string {
	if s.slanted == 0 {
		return nil
	}
	others := ""
	if s.slanted == 2 {
		others = ", as 1 more area does"
	} else if s.slanted > 2 {
		others = fmt.Sprintf(", as %d more areas do", s.slanted-1)
	}
	return []string{fmt.Sprintf("%s: the area has a slanted border at which a factor or a direction changes%s; small steps replace it, "+
		"so at worst a border is off by %.3g, and a cost by %.3g for each crossing; borders along the axes or on walls are exact",
		s.worst.source, others, s.worst.move, s.worst.cost)}
}

// isEntered reports whether more than a noise of a segment lies in the shape.
func (s *shape) isEntered(part geom.Pair, noise float64) bool {
	a, way := part.S, part.T.Sub(part.S)
	cross := func(u, v geom.Point) float64 { return u.X*v.Y - u.Y*v.X }
	shares := []float64{0, 1}
	for _, polygon := range s.polygons {
		for _, ring := range polygon.Rings {
			eachEdge(ring, func(c, d geom.Point) {
				if share := cross(c.Sub(a), d.Sub(c)) / cross(way, d.Sub(c)); share > 0 && share < 1 {
					shares = append(shares, share)
				}
			})
		}
	}
	slices.Sort(shares)
	for i, share := range shares[1:] {
		if (share-shares[i])*a.L1(part.T) > noise && s.holds(between(a, part.T, (shares[i]+share)/2)) {
			return true
		}
	}
	return false
}

// holds reports whether a point lies in the shape or on its border.
func (s *shape) holds(p geom.Point) bool {
	return slices.ContainsFunc(s.polygons, func(polygon geom.Polygon) bool {
		for i, ring := range polygon.Rings {
			if inside, onBorder := encloses(ring, p); !onBorder && inside != (i == 0) {
				return false
			}
		}
		return len(polygon.Rings) > 0
	})
}

func encloses(ring geom.Ring, p geom.Point) (inside, onBorder bool) {
	eachEdge(ring, func(a, b geom.Point) {
		if a.Y > b.Y {
			a, b = b, a
		}
		if p.Y < a.Y || p.Y > b.Y {
			return
		}
		turn := geom.Orient(a, b, p)
		onBorder = onBorder || turn == geom.Collinear && min(a.X, b.X) <= p.X && p.X <= max(a.X, b.X)
		if turn == geom.Left && p.Y < b.Y {
			inside = !inside
		}
	})
	return inside, onBorder
}
