package repair

import (
	"cmp"
	"math"
	"slices"

	"l1sp/internal/geom"
	"l1sp/internal/groups"
)

// maxExactGaps bounds Report.ExactGaps.
const maxExactGaps = 100

// exactGaps returns the middles of some gaps whose height is the given one, within the
// tolerance. Such a gap is where the trapezoids on the two sides of a chord share that much
// of it: at the mouth of an aisle, or between two corners.
func exactGaps(s *slicing, height float64, p precision) (middles []geom.Point) {
	if height <= 2*p.tolerance {
		return nil
	}
	walls := func(side func(Trapezoid) Wall) groups.Set[Wall] {
		set := groups.New(len(s.Chords), func(add func(int, Wall)) {
			for _, t := range s.Trapezoids {
				if wall := side(t); wall.Hi-wall.Lo >= height-p.tolerance {
					add(int(wall.Chord), wall)
				}
			}
		})
		set.Sort(func(a, b Wall) int { return cmp.Compare(a.Lo, b.Lo) })
		return set
	}
	ending, starting := walls(func(t Trapezoid) Wall { return t.Right }), walls(func(t Trapezoid) Wall { return t.Left })
	for chord := 0; chord < len(s.Chords) && len(middles) < maxExactGaps; chord++ {
		for left, right := ending.Of(chord), starting.Of(chord); len(left) > 0 && len(right) > 0; {
			lo, hi := max(left[0].Lo, right[0].Lo), min(left[0].Hi, right[0].Hi)
			// A gap wider than the tolerance stays open, and so may a narrower one.
			if hi-lo-height <= p.ownReach() && math.Abs(hi-lo-height) <= p.tolerance {
				middles = append(middles, geom.Point{X: s.Chords[chord].X, Y: (lo + hi) / 2})
			}
			if left[0].Hi < right[0].Hi {
				left = left[1:]
			} else {
				right = right[1:]
			}
		}
	}
	return slices.Clip(middles)
}
