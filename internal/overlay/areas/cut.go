package areas

import (
	"cmp"
	"math"
	"slices"

	"l1sp/internal/geom"
	"l1sp/internal/memory"
)

// A shape is a region that is closed, or has a rule.
type shape struct {
	polygons []geom.Polygon
	box      geom.Box
	rule     rule
}

// shut is the rule of closed shapes.
var shut = rule{rate: inf}

func newShape(polygons []geom.Polygon, r rule) shape {
	s := shape{polygons: polygons, box: geom.NoBox(), rule: r}
	for _, polygon := range polygons {
		for _, ring := range polygon.Rings {
			s.box = s.box.Union(geom.BoxOf(ring))
		}
	}
	return s
}

// eachEdge visits the edges of a ring.
func eachEdge(ring geom.Ring, visit func(a, b geom.Point)) {
	for i, a := range ring {
		visit(a, ring[(i+1)%len(ring)])
	}
}

// A cutter cuts trapezoids into pieces along the borders of shapes. It sweeps each trapezoid
// from west to east, slab by slab, and lets a piece run on while its floor, its ceiling and its
// rule stay the same.
type cutter struct {
	// Where shapes overlap, the later one holds.
	shapes []shape
	boxes  boxGrid
	noise  float64
	pieces []piece

	// The rest is about the trapezoid in hand.
	whole  piece
	near   []int32
	rings  []shapeRing
	edges  []edge // by west end
	stops  []float64
	active []edge
	// inside lists, in rising order, the rings round the height that the slab's walk has reached.
	inside []int32
	// before and layers hold the pieces of the last slab and of this one, from the bottom.
	before, layers []layer
	matched        int // how many of before lie below the latest layer
}

type shapeRing struct {
	rule rule
	// outline is the first ring of its polygon.
	outline int32
}

type edge struct {
	line
	ring   int32
	height float64 // in the middle of the slab
}

type layer struct {
	bottom, top line
	piece       pieceID
}

// cut returns the open pieces of trapezoids, whose own rule holds outside the shapes.
func cut(trapezoids []piece, shapes []shape, noise float64) ([]piece, error) {
	shapes = slices.DeleteFunc(slices.Clone(shapes), func(s shape) bool { return s.box.Empty() })
	c := cutter{shapes: shapes, noise: noise, pieces: make([]piece, 0, len(trapezoids))}
	c.boxes = newBoxGrid(len(shapes), func(i int) geom.Box { return shapes[i].box })
	const checkEvery, bytesPerPiece = 1 << 16, 400
	checked := 0
	for _, c.whole = range trapezoids {
		if c.gather(); len(c.edges) == 0 {
			c.pieces = append(c.pieces, c.whole)
			continue
		}
		c.findStops()
		c.active, c.layers = c.active[:0], c.layers[:0]
		for i, x := range c.stops[1:] {
			c.cutSlab([2]float64{c.stops[i], x})
			if len(c.pieces) < checked+checkEvery {
				continue
			}
			checked = len(c.pieces)
			if err := memory.Check(int64(checked) * bytesPerPiece); err != nil {
				return nil, err
			}
		}
	}
	return c.pieces, nil
}

// gather lists the edges in the trapezoid and below it, of the shapes that meet it.
func (c *cutter) gather() {
	box := c.whole.box()
	c.rings, c.edges = c.rings[:0], c.edges[:0]
	c.near = c.boxes.near(c.near, box)
	for _, i := range c.near {
		s := &c.shapes[i]
		if !meet(s.box, box) {
			continue
		}
		for _, polygon := range s.polygons {
			outline := int32(len(c.rings))
			for _, ring := range polygon.Rings {
				c.gatherRing(ring, box)
				c.rings = append(c.rings, shapeRing{s.rule, outline})
			}
		}
	}
	slices.SortStableFunc(c.edges, func(a, b edge) int { return cmp.Compare(a.x[0], b.x[0]) })
}

func (c *cutter) gatherRing(ring geom.Ring, box geom.Box) {
	eachEdge(ring, func(a, b geom.Point) {
		if a.X > b.X {
			a, b = b, a
		}
		if a.X < b.X && a.X < box.Max.X && b.X > box.Min.X && min(a.Y, b.Y) < box.Max.Y {
			c.edges = append(c.edges, edge{line: line{[2]float64{a.X, b.X}, [2]float64{a.Y, b.Y}}, ring: int32(len(c.rings))})
		}
	})
}

// findStops lists the x between which no two edges cross, and none ends.
func (c *cutter) findStops() {
	c.stops = append(c.stops[:0], c.whole.x[:]...)
	for i, e := range c.edges {
		c.addStop(e.x[0])
		c.addStop(e.x[1])
		c.addCrossing(e.line, c.whole.floor())
		c.addCrossing(e.line, c.whole.ceiling())
		if e.isLevel() {
			continue
		}
		for k, other := range c.edges {
			if other.x[0] >= e.x[1] {
				break
			}
			if k < i || other.isLevel() {
				c.addCrossing(e.line, other.line)
			}
		}
	}
	slices.Sort(c.stops)
	c.stops = slices.Compact(c.stops)
}

func (c *cutter) addStop(x float64) {
	if c.whole.x[0] < x && x < c.whole.x[1] {
		c.stops = append(c.stops, x)
	}
}

// addCrossing adds a stop where two lines cross by more than a few steps.
func (c *cutter) addCrossing(a, b line) {
	lo, hi := max(a.x[0], b.x[0]), min(a.x[1], b.x[1])
	if lo >= hi {
		return
	}
	atLo, atHi := a.at(lo)-b.at(lo), a.at(hi)-b.at(hi)
	if atLo*atHi < 0 && min(math.Abs(atLo), math.Abs(atHi)) > c.noise/4 {
		c.addStop(math.Round(lo + (hi-lo)*(atLo/(atLo-atHi))))
	}
}

// activate keeps the edges that cross a slab, from the bottom.
func (c *cutter) activate(middle float64) {
	c.active = slices.DeleteFunc(c.active, func(e edge) bool { return e.x[1] < middle })
	for ; len(c.edges) > 0 && c.edges[0].x[0] < middle; c.edges = c.edges[1:] {
		c.active = append(c.active, c.edges[0])
	}
	// Insertion sort, since the last slab has left them nearly in order.
	for i := range c.active {
		e := c.active[i]
		e.height = e.at(middle)
		for ; i > 0 && c.active[i-1].height > e.height; i-- {
			c.active[i] = c.active[i-1]
		}
		c.active[i] = e
	}
}

// isAbove reports whether line a lies above b at x, by more than noise.
func (c *cutter) isAbove(a, b line, x float64) bool {
	gap := a.at(x) - b.at(x)
	if gap <= c.noise || a.isLevel() || b.isLevel() {
		return gap > c.noise
	}
	return gap > c.noise*(1+min(math.Abs(a.slope()), math.Abs(b.slope())))
}

// cutSlab walks up a slab, and ends a layer wherever the rule changes.
func (c *cutter) cutSlab(x [2]float64) {
	middle := (x[0] + x[1]) / 2
	c.activate(middle)
	c.before, c.layers, c.matched, c.inside = c.layers, c.before[:0], 0, c.inside[:0]
	rest := c.active
	// cross passes all edges up to a line, and returns the rule above it.
	cross := func(l line) rule {
		for ; len(rest) > 0 && !c.isAbove(rest[0].line, l, middle); rest = rest[1:] {
			c.toggle(rest[0].ring)
		}
		return c.ruleInside()
	}
	bottom, ceiling := c.whole.floor(), c.whole.ceiling()
	below := cross(bottom)
	for len(rest) > 0 && c.isAbove(ceiling, rest[0].line, middle) {
		border := rest[0].line
		if above := cross(border); above != below {
			c.addLayer(x, bottom, border, below)
			bottom, below = border, above
		}
	}
	c.addLayer(x, bottom, ceiling, below)
}

func (c *cutter) toggle(ring int32) {
	if i, found := slices.BinarySearch(c.inside, ring); found {
		c.inside = slices.Delete(c.inside, i, i+1)
	} else {
		c.inside = slices.Insert(c.inside, i, ring)
	}
}

// ruleInside returns that of the last polygon whose outline is round the walk, and none of its holes.
func (c *cutter) ruleInside() rule {
	holed := int32(-1)
	for _, id := range slices.Backward(c.inside) {
		ring := c.rings[id]
		if ring.outline == id && holed != id {
			return ring.rule
		}
		holed = ring.outline
	}
	return c.whole.rule
}

func (l line) continues(other line) bool { return l == other || l.isLevel() && l.y == other.y }

// addLayer adds the part of a slab between two lines, to a piece of the last slab if it can.
func (c *cutter) addLayer(x [2]float64, bottom, top line, r rule) {
	if r == shut {
		return
	}
	p := piece{x: x, rule: r}
	for end, x := range x {
		p.lo[end], p.hi[end] = bottom.at(x), top.at(x)
		// At a tip, rounding must not tilt a level side.
		if top.isLevel() {
			p.lo[end] = min(p.lo[end], p.hi[end])
		}
		p.hi[end] = max(p.lo[end], p.hi[end])
	}
	for c.matched < len(c.before) && c.pieces[c.before[c.matched].piece].hi[1] < p.hi[0] {
		c.matched++
	}
	for _, last := range c.before[c.matched:min(c.matched+2, len(c.before))] {
		if old := &c.pieces[last.piece]; old.rule == r && bottom.continues(last.bottom) && top.continues(last.top) {
			old.x[1], old.lo[1], old.hi[1] = p.x[1], p.lo[1], p.hi[1]
			c.layers = append(c.layers, last)
			return
		}
	}
	c.layers = append(c.layers, layer{bottom, top, pieceID(len(c.pieces))})
	c.pieces = append(c.pieces, p)
}
