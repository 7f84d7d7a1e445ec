package space

// Upright names the longest vertical segment of free space through a place that a
// path can follow: that within its trapezoid, or its chord. Two places at one x are
// on the same segment exactly when the names are equal.
func (p *Space) Upright(at Place) int {
	for _, w := range [...]WallID{at.Trap.Inner(), at.Trap.Outer()} {
		if p.Walls[w].X == at.X {
			return p.Chord(w)
		}
	}
	return -1 - int(at.Trap)
}

// Chord numbers the chord of a wall: a trapezoid's outer chord like the trapezoid,
// and the junctions after all those.
func (p *Space) Chord(w WallID) int {
	t := w.Trap()
	if w == t.Inner() && p.Parent[t] >= 0 {
		return int(p.Parent[t])
	}
	switch region := &p.Regions[p.region[t]]; {
	case w == t.Inner():
		return len(p.Parent) + int(region.From)
	case t == region.First+TrapID(region.Spine)-1:
		return len(p.Parent) + int(region.To)
	}
	return int(t)
}
