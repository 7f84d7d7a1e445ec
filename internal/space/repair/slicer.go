package repair

import (
	"slices"
	"sort"
)

const noChord ChordID = -1

// A slicing is a Decomposition whose trapezoids know the straight edges they lie between.
// That tells a corner from a point where a wall merely lands on an edge, which
// rounded coordinates cannot when the two are close.
type slicing struct {
	Decomposition
	sides [][2]int32 // names the edges under and over each trapezoid
}

func (s *slicing) Len() int { return len(s.Trapezoids) }

func (s *slicing) Less(i, j int) bool { return s.Trapezoids[i].Left.Chord < s.Trapezoids[j].Left.Chord }

func (s *slicing) Swap(i, j int) {
	s.Trapezoids[i], s.Trapezoids[j] = s.Trapezoids[j], s.Trapezoids[i]
	s.sides[i], s.sides[j] = s.sides[j], s.sides[i]
}

// tidy drops the trapezoids of no width, and sorts the rest by left chord.
// Those of one chord were opened from the bottom.
func (s *slicing) tidy() {
	n := 0
	for i, t := range s.Trapezoids {
		if t.Right.Chord != noChord {
			s.Trapezoids[n], s.sides[n] = t, s.sides[i]
			n++
		}
	}
	s.Trapezoids, s.sides = s.Trapezoids[:n], s.sides[:n]
	if !sort.IsSorted(s) {
		sort.Stable(s)
	}
}

// A gap is the free space between a sweep edge and the next one above it.
type gap struct {
	chord     ChordID // on its left
	trapezoid int32   // unset under or over a vertical sweep edge
}

// leaveLattice turns the integers that the slicer wrote into coordinates.
func (s *slicing) leaveLattice(l *lattice) {
	for i := range s.Chords {
		s.Chords[i].X = l.x.value(int64(s.Chords[i].X))
	}
	for i := range s.Trapezoids {
		t := &s.Trapezoids[i]
		for _, y := range [...]*float64{&t.Left.Lo, &t.Left.Hi, &t.Right.Lo, &t.Right.Hi} {
			*y = l.y.value(int64(*y))
		}
	}
}

// A strip is the slicing of a vertical strip of a region, still on the lattice. Its
// first trapezoids stand for those that come in from the left, from the bottom.
type strip struct {
	slicing
	leaving []int32 // the trapezoids that run on to the right, from the bottom
}

// A slicer cuts a region into trapezoids while a sweep runs over its boundary.
//
// The sweep takes the corners on one vertical line one by one, and so passes
// through gaps of no width. These yield no trapezoid but hand their chord on,
// which joins exactly the walls that overlap, without comparing heights.
type slicer struct {
	workers
	sweep   sweep
	pieces  []piece // those of the strip
	members []int32 // their numbers in the whole boundary
	result  slicing

	column      position // the first position on the current vertical line
	columnStart ChordID  // the chords from this one on lie on that line
}

// slice returns the strip from one x up to another, given the pieces that reach into it.
func (c *slicer) slice(boundary []piece, members []int32, from, until int64) (strip, error) {
	c.members, c.pieces = members, slices.Grow(c.pieces[:0], len(members))
	for _, i := range members {
		c.pieces = append(c.pieces, boundary[i])
	}
	r := &c.result
	r.Chords, r.Trapezoids, r.sides = r.Chords[:0], r.Trapezoids[:0], r.sides[:0]

	s := &c.sweep
	s.workers = c.workers
	s.beginStrip(c.pieces, from, until)
	for floor := range s.floors {
		floor.gap = gap{noChord, int32(len(r.Trapezoids))}
		r.Trapezoids = append(r.Trapezoids, Trapezoid{Right: Wall{Chord: noChord}})
		r.sides = append(r.sides, [2]int32{})
	}
	for first := true; s.next(); first = false {
		if first || s.at.compareX(c.column) != 0 {
			c.column, c.columnStart = s.at, ChordID(len(r.Chords))
		}
		c.corner()
	}

	var done strip
	done.Chords, done.Trapezoids, done.sides = slices.Clone(r.Chords), slices.Clone(r.Trapezoids), slices.Clone(r.sides)
	for floor := range s.floors {
		done.leaving = append(done.leaving, floor.gap.trapezoid)
	}
	return done, s.err
}

// floors yields the sweep edges on the sweep line that have the inside above them,
// from the bottom.
func (s *sweep) floors(yield func(*sweepEdge) bool) {
	for n := s.status.bottom; n != nil; n = n.up {
		if positive(n.sweepEdge.above) && !yield(n.sweepEdge) {
			return
		}
	}
}

// corner closes and opens the gaps round the sweep's position, from the bottom. The
// gaps under and over the position share a chord unless sweep edges both come and go.
// A gap that keeps its floor and ceiling is only touched from outside, and stays.
func (c *slicer) corner() {
	s := &c.sweep
	lowIn, lowOut := s.above, s.above
	var highIn, highOut *sweepEdge
	var over gap
	if len(s.in) > 0 {
		lowIn, highIn = s.in[0], s.in[len(s.in)-1]
		over = highIn.gap
	}
	if len(s.out) > 0 {
		lowOut, highOut = s.out[0], s.out[len(s.out)-1]
	}

	free := s.below != nil && positive(s.below.above)
	chord := noChord
	if free && lowIn != lowOut {
		chord = c.close(s.below.gap, s.below, lowIn, noChord)
		c.open(s.below, lowOut, chord)
	}
	// Free space and obstacle alternate from sweep edge to sweep edge.
	first := 0
	if free {
		first = 1
	}
	for i := first; i+1 < len(s.in); i += 2 {
		c.close(s.in[i].gap, s.in[i], s.in[i+1], noChord)
	}
	for i := first; i+1 < len(s.out); i += 2 {
		c.open(s.out[i], s.out[i+1], c.newChord())
	}
	switch freeOver := (first+len(s.in))%2 == 1; {
	case !freeOver || highIn == highOut:
	case highIn == nil:
		c.open(highOut, s.above, chord)
	case highOut == nil:
		c.close(over, highIn, s.above, chord)
	default:
		c.open(highOut, s.above, c.close(over, highIn, s.above, noChord))
	}
}

func (c *slicer) open(floor, ceiling *sweepEdge, chord ChordID) {
	floor.gap = gap{chord, int32(len(c.result.Trapezoids))}
	if floor.dir.x != 0 && ceiling.dir.x != 0 {
		c.result.Trapezoids = append(c.result.Trapezoids, Trapezoid{c.wall(floor, ceiling, chord), Wall{Chord: noChord}})
		c.result.sides = append(c.result.sides, [2]int32{c.members[floor.piece], c.members[ceiling.piece]})
	}
}

// close ends a gap at the given chord, or at a new one for noChord, and returns
// the chord. A gap of no width ends at the chord where it began.
func (c *slicer) close(g gap, floor, ceiling *sweepEdge, chord ChordID) ChordID {
	if g.chord >= c.columnStart {
		return g.chord
	}
	if chord == noChord {
		chord = c.newChord()
	}
	c.result.Trapezoids[g.trapezoid].Right = c.wall(floor, ceiling, chord)
	return chord
}

func (c *slicer) wall(floor, ceiling *sweepEdge, chord ChordID) Wall {
	return Wall{chord, float64(floor.heightAt(c.column)), float64(ceiling.heightAt(c.column))}
}

func (c *slicer) newChord() ChordID {
	id := ChordID(len(c.result.Chords))
	var chord Chord
	if id > 0 {
		chord = c.result.Chords[id-1]
	}
	if id == c.columnStart {
		chord.X = float64(c.column.rounded().x)
		if id > 0 {
			chord.Column++
		}
	}
	c.result.Chords = append(c.result.Chords, chord)
	return id
}
