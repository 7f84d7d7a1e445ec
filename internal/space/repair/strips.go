package repair

import (
	"math"
	"slices"

	"l1sp/internal/groups"
	"l1sp/internal/parallel"
)

// piecesPerStrip keeps the sweep of a strip within a processor's cache.
const piecesPerStrip = 1 << 15

// slice returns the chords and trapezoids of the region with this boundary.
func (c workers) slice(boundary []piece, l *lattice) (*slicing, error) {
	return c.sliceInStrips(boundary, l, min(len(boundary)/piecesPerStrip+1, 256))
}

// sliceInStrips cuts the region into at most so many vertical strips, slices those
// side by side, and joins the trapezoids that run from one into the next. The
// result does not depend on the strips.
func (c workers) sliceInStrips(boundary []piece, l *lattice, count int) (*slicing, error) {
	if err := c.afford(len(boundary), bytesPerSlicedPiece-pieceBytes); err != nil {
		return nil, err
	}
	borders, members := chooseStrips(boundary, count)
	strips := make([]strip, len(borders)-1)
	slicers := parallel.NewScratch(c.threads, func() *slicer { return &slicer{workers: c} })
	err := parallel.ForContext(c.ctx, c.threads, len(strips), func(worker, i int) (err error) {
		strips[i], err = slicers.Of(worker).slice(boundary, members.Of(i), borders[i], borders[i+1])
		return err
	})
	if err != nil {
		return nil, err
	}
	stitch(strips)
	parallel.For(c.threads, len(strips), func(_, i int) {
		strips[i].tidy()
		strips[i].leaveLattice(l)
	})
	if len(strips) == 1 {
		return &strips[0].slicing, nil
	}
	return concatenate(strips), nil
}

// chooseStrips returns the values of x at which strips start, with the end of the
// last, and the pieces that reach into each. It takes fewer strips than asked for
// if too many pieces would span several.
func chooseStrips(boundary []piece, count int) (borders []int64, members groups.Set[int32]) {
	var sample []int64
	for i := 0; i < len(boundary) && count > 1; i += len(boundary)/(64*count) + 1 {
		sample = append(sample, boundary[i].from.x)
	}
	slices.Sort(sample)
	stripOf := func(x int64) int {
		after, _ := slices.BinarySearch(borders, x+1)
		return after - 1
	}
	spans := make([][2]uint8, len(boundary))
	for ; ; count /= 2 {
		borders = []int64{math.MinInt64}
		for i := 1; i < count && len(sample) > 0; i++ {
			borders = append(borders, sample[i*len(sample)/count])
		}
		borders = append(slices.Compact(borders), math.MaxInt64)
		repeats := 0
		for i := range boundary {
			first := stripOf(boundary[i].from.x)
			last := first
			if boundary[i].to.x >= borders[first+1] {
				last = stripOf(boundary[i].to.x)
			}
			spans[i] = [2]uint8{uint8(first), uint8(last)}
			repeats += last - first
		}
		if repeats <= len(boundary)/2+count*count {
			break
		}
	}
	return borders, groups.New(len(borders)-1, func(add func(int, int32)) {
		for i, span := range spans {
			for s := int(span[0]); s <= int(span[1]); s++ {
				add(s, int32(i))
			}
		}
	})
}

// stitch numbers the chords and columns of all strips in one run, and gives each
// trapezoid that runs out of its strip the right wall from the strip where it ends.
func stitch(strips []strip) {
	var chords ChordID
	var columns int32
	var open []*Trapezoid // those that cross the border, from the bottom
	for _, s := range strips {
		for i := range s.Chords {
			s.Chords[i].Column += columns
		}
		for i := range s.Trapezoids {
			t := &s.Trapezoids[i]
			t.Left.Chord += chords
			if t.Right.Chord != noChord {
				t.Right.Chord += chords
			}
		}
		// The strip's first trapezoids stand in for the open ones.
		for i, t := range open {
			t.Right = s.Trapezoids[i].Right
			s.Trapezoids[i].Right.Chord = noChord
		}
		next := make([]*Trapezoid, len(s.leaving))
		for i, t := range s.leaving {
			if next[i] = &s.Trapezoids[t]; int(t) < len(open) {
				next[i] = open[t]
			}
		}
		open = next
		if n := len(s.Chords); n > 0 {
			chords, columns = chords+ChordID(n), s.Chords[n-1].Column+1
		}
	}
}

func concatenate(strips []strip) *slicing {
	var chords, trapezoids int
	for _, s := range strips {
		chords, trapezoids = chords+len(s.Chords), trapezoids+len(s.Trapezoids)
	}
	all := new(slicing)
	all.Chords = make([]Chord, 0, chords)
	all.Trapezoids = make([]Trapezoid, 0, trapezoids)
	all.sides = make([][2]int32, 0, trapezoids)
	for _, s := range strips {
		all.Chords = append(all.Chords, s.Chords...)
		all.Trapezoids = append(all.Trapezoids, s.Trapezoids...)
		all.sides = append(all.sides, s.sides...)
	}
	return all
}
