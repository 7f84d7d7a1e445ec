package space

import (
	"math"

	"l1sp/internal/geom"
	"l1sp/internal/graph"

	"l1sp/internal/space/repair"
)

// A layout is free space on integer coordinates, still as a graph of chords.
type layout struct {
	origin geom.Point
	scale  float64
	ChordX []int64
	// Trapezoid t has its left wall at 2t and its right wall at 2t+1.
	walls []Wall
	chord []repair.ChordID // by wall
}

// round moves a space onto the finest integer grid on which no length overflows.
// Rounding keeps the order of heights, and the order of x strictly, so chords and
// contacts stay as they are.
func round(space *repair.Decomposition) *layout {
	box := geom.Box{Min: geom.Point{X: space.Chords[0].X, Y: math.Inf(1)}, Max: geom.Point{X: space.Chords[len(space.Chords)-1].X, Y: math.Inf(-1)}}
	for _, t := range space.Trapezoids {
		box.Min.Y, box.Max.Y = min(box.Min.Y, t.Left.Lo, t.Right.Lo), max(box.Max.Y, t.Left.Hi, t.Right.Hi)
	}
	extent := max(box.Max.X-box.Min.X, box.Max.Y-box.Min.Y, space.Tolerance)
	// One bit of the coordinates is spare, for the origin and for columns pushed apart.
	l := &layout{scale: powerOfTwo(min(MaxSteps/2/extent, float64(graph.Far/8)/longestPath(space, extent)))}
	// An origin on the grid keeps every multiple of a coarser power of two exact.
	l.origin = geom.Point{X: math.Floor(box.Min.X*l.scale) / l.scale, Y: math.Floor(box.Min.Y*l.scale) / l.scale}

	l.ChordX = make([]int64, len(space.Chords))
	for c, chord := range space.Chords {
		l.ChordX[c] = Round((chord.X - l.origin.X) * l.scale)
		if c > 0 && chord.Column == space.Chords[c-1].Column {
			l.ChordX[c] = l.ChordX[c-1]
		} else if c > 0 {
			l.ChordX[c] = max(l.ChordX[c], l.ChordX[c-1]+1)
		}
	}
	for _, t := range space.Trapezoids {
		for _, w := range []repair.Wall{t.Left, t.Right} {
			lo, hi := Round((w.Lo-l.origin.Y)*l.scale), Round((w.Hi-l.origin.Y)*l.scale)
			l.walls, l.chord = append(l.walls, Wall{X: l.ChordX[w.Chord], Lo: lo, Hi: hi}), append(l.chord, w.Chord)
		}
	}
	return l
}

// powerOfTwo returns the largest one that is at most v.
func powerOfTwo(v float64) float64 {
	_, exponent := math.Frexp(v)
	return math.Ldexp(1, exponent-1)
}

// longestPath bounds the length of a shortest path: none is longer than a walk
// along every floor, and from floor to floor along every chord.
func longestPath(space *repair.Decomposition, extent float64) float64 {
	lowest, highest := make([]float64, len(space.Chords)), make([]float64, len(space.Chords))
	for c := range lowest {
		lowest[c], highest[c] = math.Inf(1), math.Inf(-1)
	}
	total := 4 * extent
	for _, t := range space.Trapezoids {
		total += space.Chords[t.Right.Chord].X - space.Chords[t.Left.Chord].X + math.Abs(t.Right.Lo-t.Left.Lo)
		for _, w := range []repair.Wall{t.Left, t.Right} {
			lowest[w.Chord], highest[w.Chord] = min(lowest[w.Chord], w.Lo), max(highest[w.Chord], w.Lo)
		}
	}
	for c := range lowest {
		total += max(highest[c]-lowest[c], 0)
	}
	return total
}
