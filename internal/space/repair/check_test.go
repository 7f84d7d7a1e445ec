package repair

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"l1sp/internal/geom"
)

// The helpers here judge a Decomposition from the raw rings, and share no logic with
// the code under test.

func ringOf(xy ...float64) geom.Ring {
	var r geom.Ring
	for i := 0; i < len(xy); i += 2 {
		r = append(r, geom.Point{X: xy[i], Y: xy[i+1]})
	}
	return r
}

func rect(x0, y0, x1, y1 float64) geom.Ring { return ringOf(x0, y0, x1, y0, x1, y1, x0, y1) }

func polygon(rings ...geom.Ring) geom.Domain {
	return geom.Domain{Polygons: []geom.Polygon{{Rings: rings}}}
}

func separate(rings ...geom.Ring) []geom.Polygon {
	var polygons []geom.Polygon
	for _, r := range rings {
		polygons = append(polygons, geom.Polygon{Rings: []geom.Ring{r}})
	}
	return polygons
}

func mapped(polygons []geom.Polygon, f func(geom.Point) geom.Point) []geom.Polygon {
	out := slices.Clone(polygons)
	for i, p := range out {
		out[i].Rings = nil
		for _, r := range p.Rings {
			r = slices.Clone(r)
			for k := range r {
				r[k] = f(r[k])
			}
			out[i].Rings = append(out[i].Rings, r)
		}
	}
	return out
}

func turned(degrees float64, shift geom.Point) func(geom.Point) geom.Point {
	sin, cos := math.Sincos(degrees * math.Pi / 180)
	return func(p geom.Point) geom.Point {
		return geom.Point{X: p.X*cos - p.Y*sin + shift.X, Y: p.X*sin + p.Y*cos + shift.Y}
	}
}

func encloses(r geom.Ring, p geom.Point) bool {
	in := false
	for i, a := range r {
		b := r[(i+1)%len(r)]
		if (a.Y > p.Y) != (b.Y > p.Y) && (geom.Orient(a, b, p) == geom.Left) == (b.Y > a.Y) {
			in = !in
		}
	}
	return in
}

func covers(polygons []geom.Polygon, p geom.Point) bool {
	return slices.ContainsFunc(polygons, func(polygon geom.Polygon) bool {
		in := false
		for i, r := range polygon.Rings {
			if encloses(r, p) {
				in = i == 0
			}
		}
		return in
	})
}

// outlines reports whether an odd number of the rings enclose p.
func outlines(rings []geom.Ring, p geom.Point) bool {
	in := false
	for _, r := range rings {
		in = in != encloses(r, p)
	}
	return in
}

func isFree(d geom.Domain, opt Options, p geom.Point) bool {
	free := covers(d.Polygons, p) != d.Obstacles && !covers(d.Blocked, p) || covers(d.Opened, p)
	return free && (opt.Within == nil || covers(opt.Within, p))
}

// holders counts the trapezoids that hold p strictly inside.
func holders(s *Decomposition, p geom.Point) int {
	n := 0
	for _, t := range s.Trapezoids {
		x0, x1 := s.Chords[t.Left.Chord].X, s.Chords[t.Right.Chord].X
		if x0 < p.X && p.X < x1 &&
			geom.Orient(geom.Point{X: x0, Y: t.Left.Lo}, geom.Point{X: x1, Y: t.Right.Lo}, p) == geom.Left &&
			geom.Orient(geom.Point{X: x0, Y: t.Left.Hi}, geom.Point{X: x1, Y: t.Right.Hi}, p) == geom.Right {
			n++
		}
	}
	return n
}

func area(s *Decomposition) float64 {
	sum := 0.0
	for _, t := range s.Trapezoids {
		sum += (s.Chords[t.Right.Chord].X - s.Chords[t.Left.Chord].X) * (t.Left.Hi - t.Left.Lo + t.Right.Hi - t.Right.Lo) / 2
	}
	return sum
}

// topology returns the number of parts of free space, and of holes in them.
func topology(s *Decomposition) (parts, holes int) {
	parent := make([]ChordID, len(s.Chords))
	for i := range parent {
		parent[i] = ChordID(i)
	}
	find := func(c ChordID) ChordID {
		for parent[c] != c {
			parent[c] = parent[parent[c]]
			c = parent[c]
		}
		return c
	}
	parts = len(parent)
	for _, t := range s.Trapezoids {
		if a, b := find(t.Left.Chord), find(t.Right.Chord); a == b {
			holes++
		} else {
			parent[a] = b
			parts--
		}
	}
	return parts, holes
}

// checkStructure tests the promises of Decomposition. Where rounding may have flattened
// an overlap to a point, strict must be false.
func checkStructure(s *Decomposition, strict bool) error {
	walls := make([][]Wall, len(s.Chords))
	for i, t := range s.Trapezoids {
		if s.Chords[t.Left.Chord].Column >= s.Chords[t.Right.Chord].Column || !(t.Left.Lo <= t.Left.Hi && t.Right.Lo <= t.Right.Hi) {
			return fmt.Errorf("trapezoid %d is inside out: %v", i, t)
		}
		if i > 0 {
			if u := s.Trapezoids[i-1].Left; u.Chord > t.Left.Chord || u.Chord == t.Left.Chord && u.Hi > t.Left.Lo {
				return fmt.Errorf("trapezoid %d is out of order", i)
			}
		}
		walls[t.Left.Chord] = append(walls[t.Left.Chord], t.Left)
		walls[t.Right.Chord] = append(walls[t.Right.Chord], t.Right)
	}
	var top, bottom float64 // of the column's chords so far, and of the last one
	for c, group := range walls {
		if len(group) == 0 {
			return fmt.Errorf("chord %d has no wall", c)
		}
		slices.SortFunc(group, func(a, b Wall) int { return cmp.Compare(a.Lo, b.Lo) })
		lo, hi := group[0].Lo, group[0].Hi
		for _, w := range group[1:] {
			if w.Lo > hi || strict && (w.Lo == hi || w.Lo == w.Hi) {
				return fmt.Errorf("chord %d joins walls that do not overlap: %v", c, group)
			}
			hi = max(hi, w.Hi)
		}
		this, last := s.Chords[c], Chord{math.Inf(-1), -1}
		if c > 0 {
			last = s.Chords[c-1]
		}
		switch {
		case this.Column == last.Column+1 && this.X >= last.X:
			top = hi
		case this != last:
			return fmt.Errorf("chord %d is in the wrong column", c)
		case lo < bottom || lo < top && lo < hi:
			return fmt.Errorf("chord %d overlaps or lies below an earlier one", c)
		}
		top, bottom = max(top, hi), lo
	}
	return nil
}

func decompose(t testing.TB, d geom.Domain, opt Options) (*Decomposition, Report) {
	t.Helper()
	s, report, err := Cut(context.Background(), d, opt)
	require.NoError(t, err)
	require.NoError(t, checkStructure(s, false))
	return s, report
}

// randomMap draws a few untidy polygons whose points come from point.
func randomMap(rng *rand.Rand, point func() geom.Point) (geom.Domain, Options) {
	d, opt := geom.Domain{Polygons: randomPolygons(rng, point), Obstacles: rng.IntN(2) == 0}, Options{}
	if rng.IntN(4) == 0 {
		opt.Within = randomPolygons(rng, point)
	}
	return d, opt
}

func latticePoints(rng *rand.Rand) func() geom.Point {
	n := 3 + rng.IntN(6)
	return func() geom.Point { return geom.Point{X: float64(rng.IntN(n)), Y: float64(rng.IntN(n))} }
}

func randomIn(rng *rand.Rand, b geom.Box) geom.Point {
	return geom.Point{X: b.Min.X + rng.Float64()*(b.Max.X-b.Min.X), Y: b.Min.Y + rng.Float64()*(b.Max.Y-b.Min.Y)}
}

func randomPolygons(rng *rand.Rand, point func() geom.Point) []geom.Polygon {
	out := make([]geom.Polygon, 1+rng.IntN(3))
	for i := range out {
		for range 1 + rng.IntN(3) {
			a, b := point(), point()
			r := rect(a.X, a.Y, b.X, b.Y)
			if rng.IntN(3) > 0 {
				r = geom.Ring{a, b}
				for range rng.IntN(7) {
					r = append(r, point())
				}
			}
			out[i].Rings = append(out[i].Rings, r)
		}
	}
	return out
}

func square(reach float64) geom.Point { return geom.Point{X: reach, Y: reach} }
