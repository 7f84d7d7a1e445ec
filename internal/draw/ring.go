package draw

import (
	"cmp"
	"slices"

	"l1sp/internal/geom"
)

func boxOfRings[R ~[]geom.Point](rings []R) geom.Box {
	box := geom.NoBox()
	for _, ring := range rings {
		box = box.Union(geom.BoxOf(ring))
	}
	return box
}

// signedArea is positive for a ring that runs counter-clockwise.
func signedArea(ring geom.Ring) (area float64) {
	for i := 2; i < len(ring); i++ {
		a, b := ring[i-1].Sub(ring[0]), ring[i].Sub(ring[0])
		area += (a.X*b.Y - a.Y*b.X) / 2
	}
	return area
}

// oriented returns the rings of some polygons, each with its polygon on its left.
func oriented(polygons [][]geom.Ring) (rings []geom.Ring) {
	for _, polygon := range polygons {
		for i, ring := range polygon {
			if isOuter := i == 0; isOuter != (signedArea(ring) > 0) {
				ring = slices.Clone(ring)
				slices.Reverse(ring)
			}
			if len(ring) > 0 {
				rings = append(rings, ring)
			}
		}
	}
	return rings
}

// A span is a piece of a straight line.
type span [2]geom.Point

func (s span) length() float64 { return apart(s[0], s[1]) }

// spansAt returns the pieces of a horizontal line that closed lines wind round, from the left.
func spansAt(rings [][]geom.Point, y float64) (spans []span) {
	type crossing struct {
		x    float64
		turn int
	}
	var crossings []crossing
	for _, ring := range rings {
		for i := 1; i < len(ring); i++ {
			if a, b := ring[i-1], ring[i]; (a.Y <= y) != (b.Y <= y) {
				crossings = append(crossings, crossing{between(a, b, (y-a.Y)/(b.Y-a.Y)).X, cmp.Compare(a.Y, b.Y)})
			}
		}
	}
	slices.SortFunc(crossings, func(a, b crossing) int { return cmp.Compare(a.x, b.x) })
	winding := 0
	for _, c := range crossings {
		if winding == 0 {
			spans = append(spans, span{xy(c.x, y)})
		}
		winding += c.turn
		spans[len(spans)-1][1] = xy(c.x, y)
	}
	return spans
}

func encloses(rings [][]geom.Point, p geom.Point) bool {
	return slices.ContainsFunc(spansAt(rings, p.Y), func(s span) bool { return s[0].X <= p.X && p.X <= s[1].X })
}

// hatching returns the pieces within closed lines of parallel lines along a heading, which are
// about a gap apart. There is one line at least.
func hatching(rings [][]geom.Point, heading geom.Point, gap float64) (spans []span) {
	level := make([][]geom.Point, len(rings))
	for i, ring := range rings {
		for _, p := range ring {
			level[i] = append(level[i], turned(p, xy(heading.X, -heading.Y)))
		}
	}
	box := boxOfRings(level)
	if box.Empty() {
		return nil
	}
	for _, across := range spread(span{box.Min, xy(box.Min.X, box.Max.Y)}, gap) {
		for _, s := range spansAt(level, across.Y) {
			spans = append(spans, span{turned(s[0], heading), turned(s[1], heading)})
		}
	}
	return spans
}

// spread returns the middles of equal parts of a span, which are about a gap long. There is one at least.
func spread(s span, gap float64) []geom.Point {
	middles := make([]geom.Point, max(int(s.length()/gap+0.5), 1))
	for i := range middles {
		middles[i] = between(s[0], s[1], (float64(i)+0.5)/float64(len(middles)))
	}
	return middles
}

// turned turns a point round the origin, so that the x axis comes to lie along a vector of length 1.
func turned(p, heading geom.Point) geom.Point {
	return xy(p.X*heading.X-p.Y*heading.Y, p.X*heading.Y+p.Y*heading.X)
}

// direction returns the vector of length 1 from a pixel towards another.
func direction(from, to geom.Point) geom.Point {
	length := apart(from, to)
	return to.Sub(from).Scaled(xy(1/length, 1/length))
}
