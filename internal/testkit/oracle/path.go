package oracle

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"l1sp/internal/geom"
)

// CheckTaut returns an error unless path is a tidy, free path of the given
// length between the pair's points that turns only at corners.
func (s *Space) CheckTaut(pair geom.Pair, length float64, path []geom.Point) error {
	if _, err := s.check(pair, length, path); err != nil {
		return err
	}
	for _, p := range path[1 : len(path)-1] {
		if _, found := s.cornerNear(p); !found {
			return fmt.Errorf("the path turns at %v, which is no corner", p)
		}
	}
	return nil
}

// CheckAxis returns an error unless path is a tidy, free path of the given
// length between the pair's points that is axis-parallel except along slanted
// walls. If no wall is slanted, it may not have a staircase where one bend would do.
func (s *Space) CheckAxis(pair geom.Pair, length float64, path []geom.Point) error {
	stops, err := s.check(pair, length, path)
	if err != nil {
		return err
	}
	for i := 1; i < len(stops); i++ {
		p, q := stops[i-1], stops[i]
		onWall := slices.ContainsFunc(p.sectors, func(sec sector) bool {
			return side(p.point, sec.first, q.point) == 0 || side(p.point, sec.last, q.point) == 0
		})
		if !onWall && min(math.Abs(p.X-q.X), math.Abs(p.Y-q.Y)) > s.Tolerance {
			return fmt.Errorf("the path slants from %v to %v, away from any wall", p.Point, q.Point)
		}
	}
	if slices.ContainsFunc(s.walls, func(w segment) bool { return w.a.X != w.b.X && w.a.Y != w.b.Y }) {
		return nil
	}
	return s.checkBends(path)
}

// checkBends tries to replace each stretch of two or more bends by a single one.
func (s *Space) checkBends(path []geom.Point) error {
	for i, p := range path {
		if i > 0 && p.X != path[i-1].X && p.Y != path[i-1].Y {
			return fmt.Errorf("the path slants from %v to %v on a rectilinear map", path[i-1], p)
		}
		for j := i + 3; j < len(path); j++ {
			q := path[j]
			for _, bend := range []geom.Point{{X: p.X, Y: q.Y}, {X: q.X, Y: p.Y}} {
				// The neighbouring points say on which side of a contact the stretch lies.
				shortcut := slices.Concat(path[max(i-1, 0):i+1], []geom.Point{bend}, path[j:min(j+2, len(path))])
				if _, err := s.walk(shortcut); err == nil {
					return fmt.Errorf("the path has a staircase from %v to %v, where a bend at %v would do", p, q, bend)
				}
			}
		}
	}
	return nil
}

// check tests what both styles promise, and returns the path's stops.
func (s *Space) check(pair geom.Pair, length float64, path []geom.Point) ([]place, error) {
	if len(path) < 2 || L1(path[0], pair.S) > s.Tolerance || L1(path[len(path)-1], pair.T) > s.Tolerance {
		return nil, fmt.Errorf("the path does not lead from %v to %v", pair.S, pair.T)
	}
	stops, err := s.walk(path)
	if err != nil {
		return nil, err
	}
	sum := 0.0
	for i := 1; i < len(path); i++ {
		sum += L1(path[i-1], path[i])
		if path[i-1] == path[i] && len(path) > 2 {
			return nil, fmt.Errorf("the path repeats %v", path[i])
		}
		if i >= 2 && s.collinear(path[i-2], path[i-1], path[i]) {
			return nil, fmt.Errorf("the path does not turn at %v", path[i-1])
		}
	}
	if !(math.Abs(sum-length) <= s.Tolerance) {
		return nil, fmt.Errorf("the path is %v long, want %v", sum, length)
	}
	return stops, nil
}

// collinear reports whether three free points lie on a line, either as given or
// at the exact places that they round.
func (s *Space) collinear(a, b, c geom.Point) bool {
	p, _ := s.locate(a)
	q, _ := s.locate(b)
	r, _ := s.locate(c)
	return side(p.point, q.point, r.point) == 0 || side(exactly(a), exactly(b), exactly(c)) == 0
}

// walk follows the path and fails where it leaves free space or squeezes
// through a contact. It returns the stops: the path's points and the corners
// that it grazes, in order.
func (s *Space) walk(path []geom.Point) ([]place, error) {
	var stops []place
	for _, p := range path {
		at, free := s.locate(p)
		if !free {
			return nil, fmt.Errorf("the path's point %v is not free", p)
		}
		if len(stops) > 0 {
			stops = append(stops, s.grazed(stops[len(stops)-1], at)...)
		}
		stops = append(stops, at)
	}
	stops = slices.CompactFunc(stops, func(p, q place) bool { return compare(p.point, q.point) == 0 })
	arrived := noSector
	for i := 1; i < len(stops); i++ {
		p, q := stops[i-1], stops[i]
		fromP, fromQ, ok := s.sees(p, q)
		if !ok {
			return nil, fmt.Errorf("the path leaves free space between %v and %v", p.Point, q.Point)
		}
		if arrived != noSector && arrived != fromP {
			return nil, fmt.Errorf("the path squeezes through the contact at %v", p.Point)
		}
		arrived = fromQ
	}
	return stops, nil
}

// grazed lists the corners within the tolerance of the way from p to q, in
// order. Going by way of them undoes the rounding of the path's points.
func (s *Space) grazed(p, q place) []place {
	var corners []place
	for _, c := range s.corners {
		if d, t := (segment{p.point, q.point}).nearest(c.Point); d <= s.Tolerance && t > 0 && t < 1 {
			corners = append(corners, c)
		}
	}
	slices.SortFunc(corners, func(a, b place) int { return cmp.Compare(L1(p.Point, a.Point), L1(p.Point, b.Point)) })
	return corners
}
