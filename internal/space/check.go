package space

import (
	"math"

	"l1sp/internal/index"
)

// check vouches for a space that was read from a file.
func (s *Space) check() error {
	switch {
	case !s.Origin.Finite() || !index.IsScale(s.Scale):
		return index.Invalid("the map's description")
	case !s.checkWalls():
		return index.Invalid("a trapezoid")
	case !s.checkRegions():
		return index.Invalid("a region")
	case !s.checkSlabs():
		return index.Invalid("the search tree")
	}
	return nil
}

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

func (s *Space) checkWalls() bool {
	if len(s.Parent) == 0 || len(s.Walls) != 2*len(s.Parent) || len(s.Walls) > math.MaxInt32/2 {
		return false
	}
	for i, w := range s.Walls {
		opposite := s.Walls[WallID(i).Opposite()]
		if !index.Within(w.X, 0, MaxSteps+1) || w.X == opposite.X || w.Lo < 0 || w.Lo > w.Hi || w.Hi > MaxSteps {
			return false
		}
	}
	return true
}

func (s *Space) checkRegions() bool {
	if len(s.Regions) == 0 || s.Regions[0].First != 0 {
		return false
	}
	// A region has two junctions at its ends, and one more if its band is split.
	junctions := 3 * index.Count(s.Regions)
	for i, r := range s.Regions {
		end := s.End(RegionID(i))
		if end <= r.First || int(end) > len(s.Parent) || !index.Within(r.Spine, 0, int64(end-r.First)+1) ||
			!index.Within(r.From, 0, junctions) || !index.Within(r.To, 0, junctions) || s.Parent[r.First] != -1 {
			return false
		}
		last := r.First + TrapID(r.Spine) - 1
		for t := r.First + 1; t < end; t++ {
			// What hangs from a corridor's far junction is a region of its own.
			if parent := s.Parent[t]; parent < r.First || parent >= t || parent == last || t <= last && parent != t-1 {
				return false
			}
		}
	}
	return true
}

func (s *Space) checkSlabs() bool {
	slabs := &s.slabs
	return len(slabs.X) >= 2 && Rising(slabs.X) && index.Offsets(slabs.First, 2*len(slabs.X)-3, len(slabs.Traps)) &&
		index.AllWithin(slabs.Traps, 0, index.Count(s.Parent))
}
