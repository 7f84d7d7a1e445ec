package repair

import (
	"fmt"
	"slices"

	"l1sp/internal/geom"
)

// erode returns the places where the rectangle of the clearance
// fits. A rectangle is a vertical segment swept along a horizontal one, so two
// erosions by a vertical segment do it, each followed by a swap of the axes. Unlike
// growing every edge, that makes no crossings, however large the rectangle is.
// It notes the gaps that it closes though they are exactly as wide as the rectangle.
func (j *job) erode(s *slicing, p precision) (*slicing, error) {
	c, reach := j.workers, j.Reach
	for pass, r := range [...]float64{reach.Y, reach.X} {
		if err := c.afford(len(s.Trapezoids), bytesPerSlicedPiece); err != nil {
			return nil, err
		}
		for _, middle := range exactGaps(s, 2*r, p) {
			if pass == 1 {
				middle.X, middle.Y = middle.Y, middle.X
			}
			j.report.ExactGaps = append(j.report.ExactGaps, j.frame.ToUser(middle))
		}
		short := shorten(s, r, p)
		outline := short.outline(short.sides)
		for _, ring := range outline {
			// Swapping the axes mirrors a ring; reversing it keeps free space on its left.
			slices.Reverse(ring)
			for i, q := range ring {
				ring[i] = geom.Point{X: q.Y, Y: q.X}
			}
		}
		filled, err := c.fill(outline, p)
		if err != nil {
			return nil, err
		}
		if s, err = c.slice(filled.boundary, filled.lattice); err != nil {
			return nil, err
		}
	}
	return s, nil
}

// noRoom is the error for a clearance that leaves no free space.
func noRoom(reach geom.Point) error {
	if reach.X == reach.Y {
		return fmt.Errorf("%w for a square %g across", ErrNoRoom, 2*reach.X)
	}
	return fmt.Errorf("%w for a rectangle of %g by %g", ErrNoRoom, 2*reach.X, 2*reach.Y)
}

// shorten raises every floor and lowers every ceiling by r, and cuts away what
// is left with no height. The result is fit only for Outline: walls that have
// ceased to overlap keep their chord, where the outline then runs up and down
// over itself and encloses nothing.
func shorten(s *slicing, r float64, p precision) *slicing {
	out := &slicing{sides: make([][2]int32, 0, len(s.sides))}
	out.Chords = slices.Clip(s.Chords)
	out.Trapezoids = make([]Trapezoid, 0, len(s.Trapezoids))
	out.Tolerance = p.tolerance
	// tip ends a trapezoid between a wall with room and one without.
	tip := func(roomy, tight Wall) Wall {
		if tight.Lo-tight.Hi <= p.noise {
			y := (tight.Lo + tight.Hi) / 2
			return Wall{tight.Chord, y, y}
		}
		room := roomy.Hi - roomy.Lo
		t := room / (room + tight.Lo - tight.Hi)
		x0, x1 := s.Chords[roomy.Chord].X, s.Chords[tight.Chord].X
		out.Chords = append(out.Chords, Chord{X: x0 + float64(t*(x1-x0))})
		y := roomy.Lo + float64(t*(tight.Lo-roomy.Lo))
		if tight.Hi == roomy.Hi {
			y = roomy.Hi
		}
		return Wall{ChordID(len(out.Chords) - 1), y, y}
	}
	for i, t := range s.Trapezoids {
		left := Wall{t.Left.Chord, t.Left.Lo + r, t.Left.Hi - r}
		right := Wall{t.Right.Chord, t.Right.Lo + r, t.Right.Hi - r}
		switch leftOpen, rightOpen := left.Hi-left.Lo > p.ownReach(), right.Hi-right.Lo > p.ownReach(); {
		case leftOpen && rightOpen:
		case leftOpen:
			right = tip(left, right)
		case rightOpen:
			left = tip(right, left)
		default:
			continue
		}
		out.Trapezoids, out.sides = append(out.Trapezoids, Trapezoid{left, right}), append(out.sides, s.sides[i])
	}
	return out
}
