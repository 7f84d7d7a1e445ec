package network

import (
	"cmp"
	"math"
	"slices"

	"l1sp/internal/geom"
)

// A source is a point that sends its four rays, none farther than reach.
type source struct {
	Point
	reach float64
}

// region returns a box that holds a shortest network on every storey.
func (s *solver) region() geom.Box {
	box := geom.NoBox()
	for _, pin := range s.pins {
		box = box.With(pin.Point)
	}
	if len(s.Links) == 0 && !slices.ContainsFunc(s.Borders, func(rings []geom.Ring) bool { return len(rings) > 0 }) {
		// A network is at least as long as half the perimeter of its box.
		return box.Grown(max(s.spanningLength-box.Min.L1(box.Max), 0) + s.Tolerance)
	}
	for _, link := range s.Links {
		box = box.With(link[0].Point).With(link[1].Point)
	}
	for _, rings := range slices.Concat(s.Walls, s.Borders) {
		eachEdge(rings, func(a, _ geom.Point) { box = box.With(a) })
	}
	return box
}

// corners returns the ends of the walls and borders that meet a box, moved into it.
func (s *solver) corners(box geom.Box) (corners []Point) {
	for _, storeys := range [...][][]geom.Ring{s.Walls, s.Borders} {
		for storey, rings := range storeys {
			eachEdge(rings, func(a, b geom.Point) {
				if box.Intersection(geom.NoBox().With(a).With(b)).Empty() {
					return
				}
				corners = s.appendCorner(corners, Point{box.Clamp(a), storey})
				if !box.Contains(b) {
					corners = s.appendCorner(corners, Point{box.Clamp(b), storey})
				}
			})
		}
	}
	return corners
}

// appendCorner appends a corner or, on a grid of cells, the cells round it.
func (s *solver) appendCorner(dst []Point, p Point) []Point {
	if !s.Cells {
		return append(dst, p)
	}
	low, high := geom.Point{X: math.Ceil(p.X - 1), Y: math.Ceil(p.Y - 1)}, geom.Point{X: math.Floor(p.X + 1), Y: math.Floor(p.Y + 1)}
	for x := low.X; x <= high.X; x++ {
		for y := low.Y; y <= high.Y; y++ {
			dst = append(dst, Point{geom.Point{X: x, Y: y}, p.Storey})
		}
	}
	return dst
}

// ways returns the bends of the cheapest ways between some pairs of pins, each from pin to pin.
// They carry a network along slanted walls, and wherever the rays are cut short.
func (s *solver) ways(pairs [][2]int) (ways [][]Point, err error) {
	for _, pair := range pairs {
		from, to := s.pins[pair[0]], s.pins[pair[1]]
		bends, err := s.costs.Bends(Edge{from, to})
		if err := cmp.Or(err, s.ctx.Err()); err != nil {
			return nil, err
		}
		bends = slices.DeleteFunc(bends, func(p Point) bool { return p.L1(from.Point) <= s.Tolerance && p.Storey == from.Storey })
		ways = append(ways, slices.Concat([]Point{from}, bends, []Point{to}))
	}
	return ways, nil
}

// nearPairs returns each pin with its cheapest others, each pair once.
func (s *solver) nearPairs() (pairs [][2]int) {
	for pin, others := range s.nearest {
		for _, other := range others {
			if pin < other || !slices.Contains(s.nearest[other], pin) {
				pairs = append(pairs, [2]int{pin, other})
			}
		}
	}
	return pairs
}

// A branch point is near the pins that it joins, so among many pins a ray need go no farther
// than reachFactor times the distance to the reachRank-th nearest.
// That is as the crow flies, and ways round obstacles are longer, so a corner's rays go farther.
const reachRank, reachFactor, cornerFactor = 8, 1.2, 3

// A density tells how far apart the pins lie round a point.
type density struct {
	byStorey map[int][]geom.Point // by x
}

func (s *solver) newDensity() density {
	d := density{map[int][]geom.Point{}}
	for _, pin := range s.pins {
		d.byStorey[pin.Storey] = append(d.byStorey[pin.Storey], pin.Point)
	}
	for _, points := range d.byStorey {
		slices.SortFunc(points, func(a, b geom.Point) int { return cmp.Compare(a.X, b.X) })
	}
	return d
}

// reachAt returns how far the rays of a point should go.
func (d density) reachAt(p Point) float64 {
	points := d.byStorey[p.Storey]
	middle, _ := slices.BinarySearchFunc(points, p.X, func(q geom.Point, x float64) int { return cmp.Compare(q.X, x) })
	var nearest [reachRank]float64
	for i := range nearest {
		nearest[i] = math.Inf(1)
	}
	// offer reports false once a point is too far in x alone.
	offer := func(i int) bool {
		if i < 0 || i >= len(points) || math.Abs(points[i].X-p.X) >= nearest[reachRank-1] {
			return false
		}
		distance := points[i].L1(p.Point)
		for k := range nearest {
			nearest[k], distance = min(nearest[k], distance), max(nearest[k], distance)
		}
		return true
	}
	for step, goesOn := 0, true; goesOn; step++ {
		goesOn = offer(middle + step)
		goesOn = offer(middle-step-1) || goesOn
	}
	return reachFactor * nearest[reachRank-1]
}
