package space

import (
	"math"

	"l1sp/internal/index"
)

// MaxTrapezoids keeps the numbers of walls, chords and cut-lines within 31 bits.
const MaxTrapezoids = math.MaxInt32 / 8

// Rising reports whether the values are coordinates, each above the one before.
func Rising(values []int64) bool {
	last := int64(-1)
	for _, v := range values {
		if v <= last {
			return false
		}
		last = v
	}
	return last <= MaxSteps
}

// checkContents vouches for the section that describes the blocks of trapezoids.
func (s *Space) checkContents(trapezoids index.Section) error {
	blocks := len(trapezoids.Blocks)
	if blocks == 0 || len(s.firstTrap) != blocks+1 || len(s.firstRegion) != blocks+1 || s.firstTrap[0] != 0 || s.firstRegion[0] != 0 {
		return index.Invalid("the list of trapezoids")
	}
	for block := range blocks {
		span := s.Span(block)
		regions := int64(span.EndRegion) - int64(span.FirstRegion)
		traps := int64(span.End) - int64(span.First)
		if regions < 1 || regions > traps || !trapezoids.CanHold(block, numbersOfTrap*traps) {
			return index.Invalid("the list of trapezoids")
		}
	}
	return s.checkDescription()
}

func (s *Space) checkDescription() error {
	traps, regions := s.firstTrap[s.Blocks()], s.firstRegion[s.Blocks()]
	// A region has two cut-lines at its ends, and one more if its band is split.
	counted := index.Within(traps, 1, MaxTrapezoids+1) && regions > 0 && index.Within(s.CutLines, 1, 3*int64(regions)+1)
	boxed := 0 <= s.Min.X && s.Min.X < s.Max.X && s.Max.X <= MaxSteps && 0 <= s.Min.Y && s.Min.Y <= s.Max.Y && s.Max.Y <= MaxSteps
	if !counted || !boxed || !s.Origin.Finite() || !index.IsScale(s.Scale) {
		return index.Invalid("the map's description")
	}
	return nil
}

// checkSpan vouches for a block that has just been unpacked.
func (s *Space) checkSpan(span Span) error {
	for t := span.First; t < span.End; t++ {
		inner, outer := &s.Walls[t.Inner()], &s.Walls[t.Outer()]
		if inner.X == outer.X || !s.boxes(inner) || !s.boxes(outer) {
			return index.Invalid("a trapezoid")
		}
	}
	end := span.End
	for r := span.EndRegion - 1; r >= span.FirstRegion; r-- {
		region := &s.Regions[r]
		if region.First < span.First || region.First >= end || !s.isSound(region, end) {
			return index.Invalid("a region")
		}
		end = region.First
	}
	if end != span.First {
		return index.Invalid("a region")
	}
	return nil
}

// boxes reports whether a wall lies within the bounding box.
func (s *Space) boxes(w *Wall) bool {
	return s.Min.X <= w.X && w.X <= s.Max.X && s.Min.Y <= w.Lo && w.Lo <= w.Hi && w.Hi <= s.Max.Y
}

// isSound reports whether a region's trapezoids, which stop before end, form its tree.
func (s *Space) isSound(r *Region, end TrapID) bool {
	cutLines := int64(s.CutLines)
	if !index.Within(r.From, 0, cutLines) || !index.Within(r.To, 0, cutLines) {
		return false
	}
	if !index.Within(r.Spine, 0, int64(end-r.First)+1) || s.Parent[r.First] != -1 {
		return false
	}
	lastOfSpine := r.First + TrapID(r.Spine) - 1
	for t := r.First + 1; t < end; t++ {
		parent := s.Parent[t]
		// What hangs from a corridor's far cut-line is a region of its own.
		if parent < r.First || parent >= t || parent == lastOfSpine || t <= lastOfSpine && parent != t-1 {
			return false
		}
	}
	return true
}

// makeHarmless fills a block that failed to unpack with what would pass checkSpan, so
// that the query which met it can run to its end and then report the fault.
func (s *Space) makeHarmless(span Span) {
	for t := span.First; t < span.End; t++ {
		s.Walls[t.Inner()] = Wall{X: s.Min.X, Lo: s.Min.Y, Hi: s.Min.Y}
		s.Walls[t.Outer()] = Wall{X: s.Min.X + 1, Lo: s.Min.Y, Hi: s.Min.Y}
		s.Parent[t] = t - 1
	}
	for r := span.FirstRegion; r < span.EndRegion; r++ {
		first := span.First + TrapID(r-span.FirstRegion)
		s.Regions[r] = Region{First: first}
		s.Parent[first] = -1
	}
}
