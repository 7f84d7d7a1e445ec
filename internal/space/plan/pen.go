// Package plan makes polygons of what a floor plan draws as lines and points: it sweeps
// walls, cuts doors through them, and finds the free point at which a link ends. It takes
// and gives the user's coordinates; lengths are those of the metric.
package plan

import (
	"fmt"

	"l1sp/internal/geom"
	"l1sp/internal/memory"
	"l1sp/internal/space/repair"
)

// A Pen is the square that sweeps lines into walls. Like the traveller, it has its
// sides along the axes of the metric, so a wall along one of them is as thick as the
// pen is wide.
type Pen struct {
	frame    geom.Frame // with no origin, so it maps directions
	reach    float64    // half its side
	vertices int        // of all that it has swept
}

// NewPen returns a pen for a metric in which x and y have the units of scale, and whose
// axes are turned by so many degrees.
func NewPen(width float64, scale geom.Point, rotate float64) *Pen {
	frame := geom.Frame{Scale: scale}
	frame.Sin, frame.Cos = geom.Sincos(rotate)
	return &Pen{frame: frame, reach: width / 2}
}

// Sweep returns one polygon for each segment of the lines.
func (p *Pen) Sweep(lines []geom.Ring) ([]geom.Polygon, error) {
	const corners, bytesPerSegment = 6, 6*16 + 24 + 2*32
	segments := 0
	for _, line := range lines {
		segments += max(len(line)-1, 1)
	}
	if p.vertices += corners * segments; p.vertices > repair.MaxVertices {
		return nil, fmt.Errorf("as walls, the lines have more vertices than the limit of %d; simplify them", repair.MaxVertices)
	}
	if err := memory.Check(bytesPerSegment * int64(segments)); err != nil {
		return nil, err
	}
	polygons := make([]geom.Polygon, 0, segments)
	for _, line := range lines {
		for s := range segmentsOf(line) {
			polygons = append(polygons, polygonOf(p.stroke(s.a, s.b)))
		}
	}
	return polygons, nil
}

// stroke returns the outline of what the pen covers on its way from a to b: three
// corners of the square at each end. The sketch is of a segment that rises to the
// right, and one that falls is its mirror image.
//
//	      4-----3
//	    /    b  |
//	  /         2
//	5         /
//	|  a    /
//	0-----1
func (p *Pen) stroke(a, b geom.Point) geom.Ring {
	along := p.frame.ToMetric(b.Sub(a))
	if along.X < 0 {
		a, b = b, a
		along = geom.Point{X: -along.X, Y: -along.Y}
	}
	up := p.reach
	if along.Y < 0 {
		up = -up
	}
	corner := func(end geom.Point, x, y float64) geom.Point {
		return end.Add(p.frame.ToUser(geom.Point{X: x * p.reach, Y: y * up}))
	}
	switch {
	case along.Y == 0: // corners 1 and 4 lie on the sides of a rectangle
		return geom.Ring{corner(a, -1, -1), corner(b, 1, -1), corner(b, 1, 1), corner(a, -1, 1)}
	case along.X == 0: // and here corners 2 and 5
		return geom.Ring{corner(a, -1, -1), corner(a, 1, -1), corner(b, 1, 1), corner(b, -1, 1)}
	}
	return geom.Ring{corner(a, -1, -1), corner(a, 1, -1), corner(b, 1, -1), corner(b, 1, 1), corner(b, -1, 1), corner(a, -1, 1)}
}
