package space

import "l1sp/internal/memory"

// A jump is a trapezoid's pointer to a distant ancestor. The distances follow the
// skew-binary numbers (Myers, 1983), so that one pointer each reaches any ancestor
// in O(log n) steps.
type jump struct {
	// Transfer leads from the trapezoid's inner chord to the ancestor's.
	Transfer
	to, parent TrapID
	depth      int32
	toDepth    int32
}

// prepareJumps lets the jumps of each block be made when a pair first lies in one of its regions.
func (s *Space) prepareJumps() (err error) {
	s.jumps, err = memory.ReserveSparse[jump](len(s.Parent))
	s.jumpLoader.Init(s.Blocks(), nil, func(block int) error {
		span := s.Span(block)
		for t := span.First; t < span.End; t++ {
			s.jumps[t] = s.newJump(t)
		}
		return memory.Check(int64(len(memory.BytesOf(s.jumps[span.First:span.End]))))
	})
	return err
}

// newJump returns the jump of a trapezoid whose ancestors have theirs. It leads to the
// parent, unless the parent's jump and the one after it are equally long: then it spans both.
func (s *Space) newJump(t TrapID) jump {
	parent := s.Parent[t]
	if parent < 0 {
		return jump{to: t, parent: -1}
	}
	up := &s.jumps[parent]
	far := &s.jumps[up.to]
	j := jump{Transfer: s.Cross(parent.Outer()), to: parent, parent: parent, depth: up.depth + 1, toDepth: up.depth}
	if up.depth > 0 && up.depth-far.depth == far.depth-far.toDepth {
		j.Transfer = j.Then(up.Transfer).Then(far.Transfer)
		j.to, j.toDepth = far.to, far.toDepth
	}
	return j
}

// toWall moves a traveller to the nearest point of a wall of its trapezoid or chord.
func (at *Place) toWall(w *Wall) {
	y := min(max(at.Y, w.Lo), w.Hi)
	at.Cost += Abs(at.X-w.X) + Abs(at.Y-y)
	at.X, at.Y = w.X, y
}

// meet returns the total cost of two travellers in one trapezoid or on one chord.
func (at *Place) meet(other *Place) int64 {
	return at.Cost + Abs(at.X-other.X) + Abs(at.Y-other.Y) + other.Cost
}

// step and leap take a traveller from the inner chord of its trapezoid to that of
// its parent, or of its jump's end.
func (s *Space) step(at *Place, j *jump) {
	at.toWall(&s.Walls[j.parent.Outer()])
	at.toWall(&s.Walls[j.parent.Inner()])
	at.Trap = j.parent
}

func (s *Space) leap(at *Place, j *jump) {
	y, cost := j.Apply(at.Y)
	*at = Place{X: s.Walls[j.to.Inner()].X, Y: y, Cost: at.Cost + cost, Trap: j.to}
}

// Direct returns the length of the shortest path between two places of one region
// that stays within it, in O(log n). A traveller climbs the region's tree from each: first
// the deeper one up to the other's depth, then both until they stand on one chord.
func (s *Space) Direct(a, b Place) int64 {
	length, _ := s.CountedDirect(a, b)
	return length
}

// CountedDirect is Direct, and also returns how many jumps it has read.
func (s *Space) CountedDirect(a, b Place) (length int64, steps int) {
	if a.Trap == b.Trap {
		return a.meet(&b), steps
	}
	if !s.jumpLoader.Complete() {
		s.jumpLoader.Only(s.BlockOf(a.Trap))
	}
	jumps := s.jumps
	if jumps[a.Trap].depth < jumps[b.Trap].depth {
		a, b = b, a
	}
	a.toWall(&s.Walls[a.Trap.Inner()])
	for depth := jumps[b.Trap].depth; jumps[a.Trap].depth > depth; {
		steps++
		switch j := &jumps[a.Trap]; {
		case j.parent == b.Trap:
			b.toWall(&s.Walls[b.Trap.Outer()])
			return a.meet(&b), steps
		case j.toDepth > depth:
			s.leap(&a, j)
		default:
			s.step(&a, j)
		}
	}
	b.toWall(&s.Walls[b.Trap.Inner()])
	for {
		steps += 2
		switch ja, jb := &jumps[a.Trap], &jumps[b.Trap]; {
		case ja.parent == jb.parent:
			return a.meet(&b), steps
		case ja.to != jb.to:
			s.leap(&a, ja)
			s.leap(&b, jb)
		default:
			s.step(&a, ja)
			s.step(&b, jb)
		}
	}
}

// A Flood holds the direct ways from one place to all of its region. It pays where
// many targets lie there.
type Flood struct {
	first TrapID
	// By trapezoid, from first: where the way enters it, and where it reaches its outer chord.
	entered, beyond []Place
}

// Flood fills f for a place, in time linear in the size of its region.
func (s *Space) Flood(f *Flood, source Place) {
	region := s.region[source.Trap]
	first, end := s.Regions[region].First, s.End(region)
	if n := int(end - first); n > cap(f.entered) {
		f.entered, f.beyond = make([]Place, n), make([]Place, n)
	}
	f.first, f.entered, f.beyond = first, f.entered[:end-first], f.beyond[:end-first]
	for i := range f.entered {
		f.entered[i].Trap = -1
	}
	f.entered[source.Trap-first], f.beyond[source.Trap-first] = source, source
	f.beyond[source.Trap-first].toWall(&s.Walls[source.Trap.Outer()])
	for at := source; s.Parent[at.Trap] >= 0; {
		at.toWall(&s.Walls[at.Trap.Inner()])
		at.Trap = s.Parent[at.Trap]
		f.beyond[at.Trap-first] = at
		at.toWall(&s.Walls[at.Trap.Outer()])
		f.entered[at.Trap-first] = at
	}
	for t := first; t < end; t++ {
		if f.entered[t-first].Trap < 0 {
			at := f.beyond[s.Parent[t]-first]
			at.toWall(&s.Walls[t.Inner()])
			f.entered[t-first] = at
			at.toWall(&s.Walls[t.Outer()])
			f.beyond[t-first] = at
		}
	}
}

// To returns what Direct would from the flood's source to a place of its region.
func (f *Flood) To(target *Place) int64 { return f.entered[target.Trap-f.first].meet(target) }
