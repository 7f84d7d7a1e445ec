package test

import (
	"cmp"
	"math"
	"slices"

	"l1sp/internal/geom"
	"l1sp/internal/testkit/mapgen"
	"l1sp/internal/testkit/oracle"
)

// A hanan is the Hanan grid of a rectilinear scene: a horizontal and a vertical line through
// every vertex and every point. Some shortest path with the fewest bends runs along them.
type hanan struct {
	xs, ys []float64
	// free tells, by the crossing at its lower left, whether a box between lines is free.
	free map[crossing]bool
}

// A crossing is a position in hanan.xs and one in hanan.ys.
type crossing struct{ x, y int }

// A move follows a line from one crossing to the next. Its heading is a position in headings.
type move struct {
	from    crossing
	heading int
}

// headings run counter-clockwise from east. The box to the left of heading h lies at
// boxOnLeft[h] from the crossing, and is the one to the right of heading h+1.
var (
	headings  = [4]crossing{{1, 0}, {0, 1}, {-1, 0}, {0, -1}}
	boxOnLeft = [4]crossing{{0, 0}, {-1, 0}, {-1, -1}, {0, -1}}
)

func (c crossing) plus(d crossing) crossing { return crossing{c.x + d.x, c.y + d.y} }

// A score ranks paths by length, then by bends.
type score struct {
	length float64
	bends  int
}

func (s score) compare(t score) int {
	return cmp.Or(cmp.Compare(s.length, t.length), cmp.Compare(s.bends, t.bends))
}

// newHanan takes a scene whose coordinates are multiples of a half, so that lengths are exact.
func newHanan(sc scene, space *oracle.Space) *hanan {
	h := &hanan{free: map[crossing]bool{}}
	for _, p := range slices.Concat(slices.Concat(mapgen.Rings(sc.domain)...), sc.points) {
		h.xs, h.ys = append(h.xs, p.X), append(h.ys, p.Y)
	}
	for _, lines := range []*[]float64{&h.xs, &h.ys} {
		*lines = append(*lines, slices.Min(*lines)-1, slices.Max(*lines)+1)
		slices.Sort(*lines)
		*lines = slices.Compact(*lines)
	}
	for x := range len(h.xs) - 1 {
		for y := range len(h.ys) - 1 {
			h.free[crossing{x, y}] = space.Free(geom.Point{X: (h.xs[x] + h.xs[x+1]) / 2, Y: (h.ys[y] + h.ys[y+1]) / 2})
		}
	}
	return h
}

func (h *hanan) crossingAt(p geom.Point) crossing {
	return crossing{slices.Index(h.xs, p.X), slices.Index(h.ys, p.Y)}
}

// around tells which of the four boxes at a crossing are free, in the order of boxOnLeft.
func (h *hanan) around(c crossing) (free [4]bool) {
	for i, d := range boxOnLeft {
		free[i] = h.free[c.plus(d)]
	}
	return free
}

// mayTurn reports whether a path that has come to a crossing by one heading may leave by
// another. At a contact, where only two opposite boxes are free, it must keep to its own.
func mayTurn(free [4]bool, came, leaves int) bool {
	if contact := free[0] == free[2] && free[1] == free[3] && free[0] != free[1]; !contact {
		return true
	}
	back := (came + 2) % 4
	return leaves == (back+1)%4 && free[back] || back == (leaves+1)%4 && free[leaves]
}

// scores returns the best score from a point to each crossing that a path reaches.
func (h *hanan) scores(from geom.Point) map[crossing]score {
	reached := map[move]score{} // at the move's end
	var queue []move
	try := func(m move, before score) {
		if free := h.around(m.from); !free[m.heading] && !free[(m.heading+3)%4] {
			return
		}
		to := m.from.plus(headings[m.heading])
		before.length += math.Abs(h.xs[to.x]-h.xs[m.from.x]) + math.Abs(h.ys[to.y]-h.ys[m.from.y])
		if old, known := reached[m]; !known || before.compare(old) < 0 {
			reached[m] = before
			queue = append(queue, m)
		}
	}
	for heading := range headings {
		try(move{h.crossingAt(from), heading}, score{})
	}
	for ; len(queue) > 0; queue = queue[1:] {
		m := queue[0]
		at := m.from.plus(headings[m.heading])
		free := h.around(at)
		for _, heading := range []int{m.heading, (m.heading + 1) % 4, (m.heading + 3) % 4} {
			next := reached[m]
			if heading != m.heading {
				next.bends++
			}
			if mayTurn(free, m.heading, heading) {
				try(move{at, heading}, next)
			}
		}
	}
	best := map[crossing]score{h.crossingAt(from): {}}
	for m, s := range reached {
		at := m.from.plus(headings[m.heading])
		if old, known := best[at]; !known || s.compare(old) < 0 {
			best[at] = s
		}
	}
	return best
}
