package core

import (
	"l1sp/internal/space"
)

// SketchOf shrinks each corridor to a band or a canal. It renumbers the
// cut-lines of the space's regions to match the result.
func SketchOf(s *space.Space, cutLineX []int64) *Sketch {
	bands := make([]Band, 0, len(s.Regions))
	var canals []SketchedCanal
	for _, region := range s.Regions {
		if region.Spine == 0 {
			continue
		}
		first, last := region.First, region.First+space.TrapID(region.Spine)-1
		through := s.Cross(first.Inner())
		for t := first + 1; t <= last; t++ {
			through = through.Then(s.Cross(t.Inner()))
		}
		a := port(s, region.From, first.Inner(), through.Lo)
		b := port(s, region.To, last.Outer(), through.Lo+through.Shift)
		if through.Lo == through.Hi {
			canals = append(canals, SketchedCanal{A: a, B: b, Weight: through.Cost})
			continue
		}
		if a.Side == space.Left {
			a, b = b, a
		}
		bands = append(bands, Band{Ends: [2]space.CutLineID{a.CutLine, b.CutLine}, Lo: through.Lo, Hi: through.Hi})
	}
	sketch, renamed := NewSketch(cutLineX, bands, canals)
	for r := range s.Regions {
		region := &s.Regions[r]
		region.From, region.To = renamed[region.From], renamed[region.To]
	}
	return sketch
}

// port describes where a corridor meets a cut-line through the wall w.
func port(s *space.Space, j space.CutLineID, w space.WallID, y int64) Port {
	wall := s.Walls[w]
	return Port{CutLine: j, Y: y, Side: s.Side(w), Middle: wall.Lo + wall.Hi}
}
