package space

// Upright names the longest vertical segment of free space through a place that a
// path can follow: that within its trapezoid, or its chord. Two places at one x are
// on the same segment exactly when the names are equal.
func (s *Space) Upright(at Place) int {
	for _, w := range [...]WallID{at.Trap.Inner(), at.Trap.Outer()} {
		if s.Walls[w].X == at.X {
			return s.Chord(w)
		}
	}
	return -1 - int(at.Trap)
}

// Chord numbers the chord of a wall: a trapezoid's outer chord like the trapezoid,
// and the cut-lines after all those.
func (s *Space) Chord(w WallID) int {
	t := w.Trap()
	if w == t.Inner() && s.Parent[t] >= 0 {
		return int(s.Parent[t])
	}
	switch region := &s.Regions[s.region[t]]; {
	case w == t.Inner():
		return len(s.Parent) + int(region.From)
	case t == region.First+TrapID(region.Spine)-1:
		return len(s.Parent) + int(region.To)
	}
	return int(t)
}

// EachCutLineWall visits each wall that lies on a cut-line, with the number of that. The space must
// be unpacked.
func (s *Space) EachCutLineWall(visit func(cutLine int, w WallID)) {
	for i := range s.Regions {
		r := &s.Regions[i]
		visit(int(r.From), r.First.Inner())
		if r.Spine > 0 {
			visit(int(r.To), (r.First + TrapID(r.Spine) - 1).Outer())
		}
	}
}
