package space

import (
	"slices"

	"l1sp/internal/groups"
	"l1sp/internal/space/repair"
)

// Divide moves trapezoids onto integer coordinates and groups them into regions. It also
// returns the x of each cut-line, and the number of holes.
//
// Free space is a graph whose nodes are the chords and whose edges are the trapezoids.
// Its dead ends are the pockets, which the paper calls bays (Wang, section 4.1). Of the
// rest, the chords where three ways meet are cut-lines, and the chains between them corridors:
//
//	          o---o---o
//	         /    |    \           J  a cut-line
//	o---o---J     o     J          o  another chord
//	 pocket  \  pocket /
//	          o-------o
//	          corridor
func Divide(cut *repair.Decomposition) (s *Space, cutLineX []int64, holes int) {
	traps := len(cut.Trapezoids)
	r := newRounding(cut)
	d := &divider{
		cut: cut, rounding: r, pocket: make([]bool, traps), placed: make([]bool, traps),
		space: &Space{Origin: r.origin, Scale: r.scale, Walls: make([]Wall, 0, 2*traps), Parent: make([]TrapID, 0, traps)},
	}
	d.space.Large = traps >= largeSpace
	d.exits = groups.New(len(cut.Chords), func(add func(int, exit)) {
		for i := range cut.Trapezoids {
			t := &cut.Trapezoids[i]
			add(int(t.Left.Chord), exit{int32(i), t.Right.Chord})
			add(int(t.Right.Chord), exit{int32(i), t.Left.Chord})
		}
	})
	isCutLine, parts := d.findCutLines(d.peelPockets())
	d.cutLine = slices.Repeat([]CutLineID{-1}, len(cut.Chords))
	for c, x := range r.chordX {
		if isCutLine[c] {
			d.cutLine[c] = CutLineID(len(cutLineX))
			cutLineX = append(cutLineX, x)
		}
	}
	holes = traps - len(cut.Chords) + parts
	// Euler's formula gives the number of corridors. Pockets at cut-lines come on top.
	d.space.Regions = make([]Region, 0, holes+2*len(cutLineX))
	for c, j := range d.cutLine {
		if j < 0 {
			continue
		}
		for _, e := range d.exits.Of(c) {
			if !d.placed[e.trap] {
				d.addRegion(j, e)
			}
		}
	}
	return d.space, cutLineX, holes
}

// An exit leads from a chord through a trapezoid of the repair.Decomposition to its other chord.
type exit struct {
	trap int32
	to   repair.ChordID
}

// A divider holds the state of Divide.
type divider struct {
	cut      *repair.Decomposition
	rounding *rounding
	exits    groups.Set[exit] // by chord
	// cutLine numbers the chords that are cut-lines, and is -1 for the others.
	cutLine []CutLineID
	// pocket and placed tell of each trapezoid of the cut whether it lies in a pocket, and
	// whether it is in the space yet.
	pocket, placed []bool
	space          *Space

	// spine and branches are memory that each region reuses.
	spine    []repair.ChordID
	branches []branch
}

// A branch is the exits yet to be followed from the outer chord of a placed trapezoid.
type branch struct {
	parent TrapID
	exits  []exit
}

// peelPockets removes chords with one exit until none is left. It returns how many exits
// each chord keeps, or -1 if it was removed. Of a part without holes one chord with no
// exit remains, in its middle.
func (d *divider) peelPockets() []int32 {
	degree := make([]int32, d.exits.Len())
	var leaves []repair.ChordID
	for c := range degree {
		degree[c] = int32(len(d.exits.Of(c)))
		if degree[c] == 1 {
			leaves = append(leaves, repair.ChordID(c))
		}
	}
	for i := 0; i < len(leaves); i++ {
		c := leaves[i]
		for _, e := range d.exits.Of(int(c)) {
			if d.pocket[e.trap] {
				continue
			}
			d.pocket[e.trap] = true
			degree[c] = -1
			degree[e.to]--
			if degree[e.to] == 1 {
				leaves = append(leaves, e.to)
			}
		}
	}
	return degree
}

// findCutLines marks the chords where three corridors or more meet, and one chord
// in each part of free space that has no such chord. It also counts the parts.
func (d *divider) findCutLines(degree []int32) (isCutLine []bool, parts int) {
	isCutLine = make([]bool, len(degree))
	seen := make([]bool, len(degree))
	var stack []repair.ChordID
	for first := range repair.ChordID(len(degree)) {
		if seen[first] || degree[first] < 0 {
			continue
		}
		parts++
		found := false
		seen[first] = true
		stack = append(stack, first)
		for len(stack) > 0 {
			c := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			if degree[c] >= 3 {
				isCutLine[c] = true
				found = true
			}
			for _, e := range d.exits.Of(int(c)) {
				if !d.pocket[e.trap] && !seen[e.to] {
					seen[e.to] = true
					stack = append(stack, e.to)
				}
			}
		}
		if !found {
			isCutLine[first] = true
		}
	}
	return isCutLine, parts
}

// addRegion places the region that starts at a cut-line with the given exit.
func (d *divider) addRegion(from CutLineID, e exit) {
	region := Region{First: TrapID(len(d.space.Parent)), From: from, To: from}
	last := d.place(e, -1)
	d.spine = append(d.spine[:0], e.to)
	if !d.pocket[e.trap] {
		for d.cutLine[e.to] < 0 {
			e = d.onward(e.to)
			last = d.place(e, last)
			d.spine = append(d.spine, e.to)
		}
		region.Spine = int32(len(d.spine))
		region.To = d.cutLine[e.to]
	}
	d.space.Regions = append(d.space.Regions, region)
	for i, outer := range d.spine {
		if d.cutLine[outer] < 0 {
			d.addPockets(region.First+TrapID(i), outer)
		}
	}
}

// onward returns the exit by which a corridor goes on from a chord within it.
func (d *divider) onward(c repair.ChordID) exit {
	exits := d.exits.Of(int(c))
	return exits[slices.IndexFunc(exits, func(e exit) bool { return !d.pocket[e.trap] && !d.placed[e.trap] })]
}

// addPockets places all that hangs from a trapezoid's outer chord, depth first, so
// that neighbours on the map are mostly neighbours in memory.
func (d *divider) addPockets(root TrapID, outer repair.ChordID) {
	d.branches = append(d.branches[:0], branch{root, d.exits.Of(int(outer))})
	for len(d.branches) > 0 {
		top := &d.branches[len(d.branches)-1]
		if len(top.exits) == 0 {
			d.branches = d.branches[:len(d.branches)-1]
			continue
		}
		e := top.exits[0]
		top.exits = top.exits[1:]
		if !d.placed[e.trap] {
			d.branches = append(d.branches, branch{d.place(e, top.parent), d.exits.Of(int(e.to))})
		}
	}
}

// place appends the trapezoid of an exit, with its outer wall on the chord that the exit leads to.
func (d *divider) place(e exit, parent TrapID) TrapID {
	t := &d.cut.Trapezoids[e.trap]
	inner, outer := &t.Left, &t.Right
	if outer.Chord != e.to {
		inner, outer = outer, inner
	}
	d.placed[e.trap] = true
	s := d.space
	s.Walls = append(s.Walls, d.rounding.wall(inner), d.rounding.wall(outer))
	s.Parent = append(s.Parent, parent)
	return TrapID(len(s.Parent) - 1)
}
