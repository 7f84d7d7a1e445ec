package repair

import "sort"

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

// A gap is the free space between a strand and the next one above it.
type gap struct {
	chord     ChordID // on its left
	trapezoid int32   // unset under or over a vertical strand
}

// A slicer cuts a region into trapezoids while a sweep runs over its boundary.
//
// The sweep takes the corners on one vertical line one by one, and so passes
// through gaps of no width. These yield no trapezoid but hand their chord on,
// which joins exactly the walls that overlap, without comparing heights.
type slicer struct {
	sweep   *sweep
	lattice *lattice
	space   *slicing

	column      spot    // the first spot on the current vertical line
	columnStart ChordID // the chords from this one on lie on that line
}

// slice returns the chords and trapezoids of the region with this boundary.
func (w *crew) slice(boundary []piece, l *lattice) (*slicing, error) {
	c := &slicer{sweep: &sweep{ctx: w.ctx}, lattice: l, space: new(slicing)}
	c.space.Chords = make([]Chord, 0, len(boundary))
	c.space.Trapezoids = make([]Trapezoid, 0, len(boundary))
	c.space.sides = make([][2]int32, 0, len(boundary))
	for c.sweep.begin(boundary, nil); c.sweep.next(); {
		if c.sweep.at.compareX(c.column) != 0 {
			c.column, c.columnStart = c.sweep.at, ChordID(len(c.space.Chords))
		}
		c.corner()
	}
	c.space.tidy()
	return c.space, c.sweep.err
}

// corner closes and opens the gaps round the sweep's spot, from the bottom. The
// gaps under and over the spot share a chord unless strands both come and go.
// A gap that keeps its floor and ceiling is only touched from outside, and stays.
func (c *slicer) corner() {
	s := c.sweep
	lowIn, lowOut := s.above, s.above
	var highIn, highOut *strand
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
	// Free space and obstacle alternate from strand to strand.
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

func (c *slicer) open(floor, ceiling *strand, chord ChordID) {
	floor.gap = gap{chord, int32(len(c.space.Trapezoids))}
	if floor.dir.x != 0 && ceiling.dir.x != 0 {
		c.space.Trapezoids = append(c.space.Trapezoids, Trapezoid{c.wall(floor, ceiling, chord), Wall{Chord: noChord}})
		c.space.sides = append(c.space.sides, [2]int32{floor.serial, ceiling.serial})
	}
}

// close ends a gap at the given chord, or at a new one for noChord, and returns
// the chord. A gap of no width ends at the chord where it began.
func (c *slicer) close(g gap, floor, ceiling *strand, chord ChordID) ChordID {
	if g.chord >= c.columnStart {
		return g.chord
	}
	if chord == noChord {
		chord = c.newChord()
	}
	c.space.Trapezoids[g.trapezoid].Right = c.wall(floor, ceiling, chord)
	return chord
}

func (c *slicer) wall(floor, ceiling *strand, chord ChordID) Wall {
	return Wall{chord, c.lattice.y.value(floor.heightAt(c.column)), c.lattice.y.value(ceiling.heightAt(c.column))}
}

func (c *slicer) newChord() ChordID {
	id := ChordID(len(c.space.Chords))
	var chord Chord
	if id > 0 {
		chord = c.space.Chords[id-1]
	}
	if id == c.columnStart {
		chord.X = c.lattice.x.value(c.column.rounded().x)
		if id > 0 {
			chord.Column++
		}
	}
	c.space.Chords = append(c.space.Chords, chord)
	return id
}
