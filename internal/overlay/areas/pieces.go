package areas

import (
	"cmp"
	"slices"
	"sort"

	"l1sp/internal/geom"
	"l1sp/internal/groups"
)

// A pieceID is a position in layout.pieces.
type pieceID int32

const noPiece pieceID = -1

// A piece is a trapezoid of open free space with one rule. Its west and east sides are upright.
// Its floor and its ceiling are level, or else are walls.
type piece struct {
	// x, lo and hi hold the west side and then the east one.
	x, lo, hi [2]float64
	rule
	// outer says that the outer index serves the piece.
	outer bool
	// dull[s] says that a ray which leaves by side s meets no corner and no cheaper step
	// sideways, so that the piece's own corners serve whatever lies beyond.
	dull [sides]bool
}

// A span is a side of a piece: where it lies along the side's direction, and its two ends.
type span struct{ at, lo, hi float64 }

// span returns a side, unless that is slanted.
func (p *piece) span(s side) (span, bool) {
	switch s {
	case south:
		return span{p.lo[0], p.x[0], p.x[1]}, p.lo[0] == p.lo[1]
	case north:
		return span{p.hi[0], p.x[0], p.x[1]}, p.hi[0] == p.hi[1]
	}
	return span{p.x[s&1], p.lo[s&1], p.hi[s&1]}, true
}

// on returns the point at a coordinate of the span, which is side s of its piece.
func (w span) on(s side, across float64) (p vec) {
	p[s.along()], p[s.across()] = w.at, across
	return p
}

func (p *piece) floor() line   { return line{p.x, p.lo} }
func (p *piece) ceiling() line { return line{p.x, p.hi} }

func (p *piece) isRectangle() bool { return p.lo[0] == p.lo[1] && p.hi[0] == p.hi[1] }

// corners returns them counter-clockwise, from the south-west.
func (p *piece) corners() [4]vec {
	return [4]vec{{p.x[0], p.lo[0]}, {p.x[1], p.lo[1]}, {p.x[1], p.hi[1]}, {p.x[0], p.hi[0]}}
}

func (p *piece) ring() geom.Ring {
	c := p.corners()
	return geom.Ring{c[0].point(), c[1].point(), c[2].point(), c[3].point()}
}

func (p *piece) box() geom.Box {
	return geom.Box{Min: geom.Point{X: p.x[0], Y: min(p.lo[0], p.lo[1])}, Max: geom.Point{X: p.x[1], Y: max(p.hi[0], p.hi[1])}}
}

func (p *piece) area() float64 {
	return (p.x[1] - p.x[0]) * (p.hi[0] - p.lo[0] + p.hi[1] - p.lo[1]) / 2
}

// at returns the point of the piece at x whose height is nearest to y.
func (p *piece) at(x, y float64) vec {
	x = clamp(x, p.x[0], p.x[1])
	return vec{x, clamp(y, p.floor().at(x), p.ceiling().at(x))}
}

// nearest returns the points of the piece that may be nearest to v. The way to the piece's point
// at x is convex in x, and bends only at v's own x and where a slanted side is level with v.
func (p *piece) nearest(v vec) [3]vec {
	return [3]vec{p.at(v[0], v[1]), p.at(p.floor().levelWith(v), v[1]), p.at(p.ceiling().levelWith(v), v[1])}
}

// A line runs from one x to a greater one.
type line struct{ x, y [2]float64 }

func (l line) isLevel() bool  { return l.y[0] == l.y[1] }
func (l line) slope() float64 { return (l.y[1] - l.y[0]) / (l.x[1] - l.x[0]) }

// at returns the height at x, which is exact at the ends.
func (l line) at(x float64) float64 {
	if l.isLevel() || x == l.x[1] {
		return l.y[1]
	}
	return l.y[0] + float64((x-l.x[0])*l.slope())
}

// levelWith returns the x at which the line has v's height, or v's own x if the line is level.
func (l line) levelWith(v vec) float64 {
	if l.isLevel() {
		return v[0]
	}
	return l.x[0] + (v[1]-l.y[0])/l.slope()
}

// A passage is the stretch of a piece's side that it shares with another piece.
type passage struct {
	lo, hi float64
	piece  pieceID
}

// A layout is the open part of free space as pieces.
type layout struct {
	pieces []piece
	// passages lists those of each side by rising coordinate, under sideKey. Pieces that meet in a
	// point alone have none, which closes contacts.
	passages groups.Set[passage]
	boxes    boxGrid
	scale
}

func sideKey(id pieceID, s side) int { return int(id)*int(sides) + int(s) }

func newLayout(pieces []piece, sc scale) *layout {
	l := &layout{pieces: pieces, scale: sc}
	l.boxes = newBoxGrid(len(pieces), func(i int) geom.Box { return pieces[i].box().Grown(sc.tolerance) })
	l.link()
	l.markDull()
	return l
}

// A facingSide is one that may touch a side of another piece.
type facingSide struct {
	span
	piece pieceID
}

// facing returns all sides that face one way, in the order of their lines and along each.
func (l *layout) facing(s side) []facingSide {
	all := make([]facingSide, 0, len(l.pieces))
	for id := range l.pieces {
		if w, straight := l.pieces[id].span(s); straight && w.hi-w.lo > l.noise {
			all = append(all, facingSide{w, pieceID(id)})
		}
	}
	slices.SortFunc(all, func(a, b facingSide) int {
		if a.at != b.at {
			return cmp.Compare(a.at, b.at)
		}
		return cmp.Compare(a.lo, b.lo)
	})
	return all
}

// link finds the passages.
func (l *layout) link() {
	var facing [sides][]facingSide
	for s := range sides {
		facing[s] = l.facing(s)
	}
	l.passages = groups.New(len(l.pieces)*int(sides), func(add func(int, passage)) {
		for _, s := range [...]side{east, north} {
			for before, after := facing[s], facing[s.opposite()]; len(before) > 0 && len(after) > 0; {
				a, b := before[0], after[0]
				if lo, hi := max(a.lo, b.lo), min(a.hi, b.hi); a.at == b.at && hi-lo > l.noise {
					add(sideKey(a.piece, s), passage{lo, hi, b.piece})
					add(sideKey(b.piece, s.opposite()), passage{lo, hi, a.piece})
				}
				if a.at < b.at || a.at == b.at && a.hi < b.hi {
					before = before[1:]
				} else {
					after = after[1:]
				}
			}
		}
	})
}

// passagesFrom returns those of a side that reach a coordinate, or lie beyond it.
func (l *layout) passagesFrom(id pieceID, s side, across float64) []passage {
	all := l.passages.Of(sideKey(id, s))
	if len(all) == 0 || all[0].hi >= across {
		return all
	}
	return all[sort.Search(len(all), func(i int) bool { return all[i].hi >= across }):]
}

// passageOver returns the passage of a side that holds all coordinates from lo to hi.
func (l *layout) passageOver(id pieceID, s side, lo, hi float64) (passage, bool) {
	if rest := l.passagesFrom(id, s, hi); len(rest) > 0 && rest[0].lo <= lo {
		return rest[0], true
	}
	return passage{}, false
}

// markDull sets the pieces' dull.
func (l *layout) markDull() {
	known := make([][sides]bool, len(l.pieces))
	var isDull func(id pieceID, s side) bool
	isDull = func(id pieceID, s side) bool {
		p := &l.pieces[id]
		if known[id][s] || !p.isRectangle() {
			return p.dull[s]
		}
		known[id][s] = true
		w, _ := p.span(s)
		if way, covered := l.passageOver(id, s, w.lo, w.hi); covered {
			next := &l.pieces[way.piece]
			down, up := s.sideways()
			p.dull[s] = next.rateTo(down) >= p.rateTo(down) && next.rateTo(up) >= p.rateTo(up) &&
				next.outer == p.outer && isDull(way.piece, s)
		} else {
			p.dull[s] = len(l.passages.Of(sideKey(id, s))) == 0
		}
		return p.dull[s]
	}
	for id := range l.pieces {
		for s := range sides {
			isDull(pieceID(id), s)
		}
	}
}

// eachSideAt visits the sides of a piece on which a point lies.
func (l *layout) eachSideAt(id pieceID, v vec, visit func(side)) {
	for s := range sides {
		if w, straight := l.pieces[id].span(s); straight && w.at == v[s.along()] && w.lo <= v[s.across()] && v[s.across()] <= w.hi {
			visit(s)
		}
	}
}

// fan returns the pieces round a point on the border of one, as far as passages join them, in
// the memory of buf.
func (l *layout) fan(buf []pieceID, id pieceID, v vec) []pieceID {
	fan := append(buf[:0], id)
	for i := 0; i < len(fan); i++ {
		l.eachSideAt(fan[i], v, func(s side) {
			for _, way := range l.passagesFrom(fan[i], s, v[s.across()]) {
				if way.lo > v[s.across()] {
					break
				}
				if !slices.Contains(fan, way.piece) {
					fan = append(fan, way.piece)
				}
			}
		})
	}
	return fan
}

// A place is a point in a piece.
type place struct {
	at    vec
	piece pieceID
}

// appendPlaces appends a point's place in each piece that is within the tolerance of it.
func (l *layout) appendPlaces(dst []place, v vec) []place {
	for _, id := range l.boxes.at(v.point()) {
		p := &l.pieces[id]
		if v[0] < p.x[0]-l.tolerance || v[0] > p.x[1]+l.tolerance {
			continue
		}
		at := p.at(v[0], v[1])
		if at == v {
			dst = append(dst, place{at, pieceID(id)})
			continue
		}
		if !p.isRectangle() {
			all := p.nearest(v)
			at = slices.MinFunc(all[:], func(a, b vec) int { return cmp.Compare(a.l1(v), b.l1(v)) })
		}
		if at.l1(v) <= l.tolerance {
			dst = append(dst, place{at, pieceID(id)})
		}
	}
	return dst
}
