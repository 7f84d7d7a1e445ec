package space

import (
	"math"

	"l1sp/internal/geom"
	"l1sp/internal/graph"
	"l1sp/internal/space/repair"
)

// A rounding moves the trapezoids that repair has cut onto integer coordinates. It keeps
// the order of heights, and the order of x strictly, so chords and contacts stay as they are.
type rounding struct {
	origin geom.Point
	scale  float64
	chordX []int64
}

// newRounding chooses the finest steps in which no length overflows.
func newRounding(cut *repair.Decomposition) *rounding {
	box := boxOf(cut)
	extent := max(box.Max.X-box.Min.X, box.Max.Y-box.Min.Y, cut.Tolerance)
	// One bit of the coordinates is spare, for the origin and for columns pushed apart.
	forCoordinates := MaxSteps / 2 / extent
	forLengths := float64(graph.Far/8) / longestPath(cut, extent)
	r := &rounding{scale: powerOfTwo(min(forCoordinates, forLengths))}
	// An origin on a whole step keeps every multiple of a coarser power of two exact.
	r.origin.X = math.Floor(box.Min.X*r.scale) / r.scale
	r.origin.Y = math.Floor(box.Min.Y*r.scale) / r.scale

	r.chordX = make([]int64, len(cut.Chords))
	for c, chord := range cut.Chords {
		x := Round((chord.X - r.origin.X) * r.scale)
		switch {
		case c == 0:
			r.chordX[c] = x
		case chord.Column == cut.Chords[c-1].Column:
			r.chordX[c] = r.chordX[c-1]
		default:
			r.chordX[c] = max(x, r.chordX[c-1]+1)
		}
	}
	return r
}

func (r *rounding) wall(w *repair.Wall) Wall {
	return Wall{X: r.chordX[w.Chord], Lo: Round((w.Lo - r.origin.Y) * r.scale), Hi: Round((w.Hi - r.origin.Y) * r.scale)}
}

func boxOf(cut *repair.Decomposition) geom.Box {
	box := geom.Box{
		Min: geom.Point{X: cut.Chords[0].X, Y: math.Inf(1)},
		Max: geom.Point{X: cut.Chords[len(cut.Chords)-1].X, Y: math.Inf(-1)},
	}
	for _, t := range cut.Trapezoids {
		box.Min.Y = min(box.Min.Y, t.Left.Lo, t.Right.Lo)
		box.Max.Y = max(box.Max.Y, t.Left.Hi, t.Right.Hi)
	}
	return box
}

// powerOfTwo returns the largest one that is at most v.
func powerOfTwo(v float64) float64 {
	_, exponent := math.Frexp(v)
	return math.Ldexp(1, exponent-1)
}

// longestPath bounds the length of a shortest path: none is longer than a walk
// along every floor, and from floor to floor along every chord.
func longestPath(cut *repair.Decomposition, extent float64) float64 {
	type floors struct{ lowest, highest float64 }
	atChord := make([]floors, len(cut.Chords))
	for c := range atChord {
		atChord[c] = floors{math.Inf(1), math.Inf(-1)}
	}
	total := float64(4 * extent) // the conversion forbids a fused multiply-add
	for _, t := range cut.Trapezoids {
		total += cut.Chords[t.Right.Chord].X - cut.Chords[t.Left.Chord].X + math.Abs(t.Right.Lo-t.Left.Lo)
		for _, w := range [...]repair.Wall{t.Left, t.Right} {
			at := &atChord[w.Chord]
			at.lowest = min(at.lowest, w.Lo)
			at.highest = max(at.highest, w.Lo)
		}
	}
	for _, at := range atChord {
		total += max(at.highest-at.lowest, 0)
	}
	return total
}
