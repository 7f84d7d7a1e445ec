package mapfile

import (
	"fmt"

	"l1sp/internal/geom"
	"l1sp/internal/memory"
	"l1sp/internal/space/repair"
)

// A pen is the square that sweeps lines into walls. Like the traveller, it has its
// sides along the axes of the metric, so a wall along one of them is as thick as the
// pen is wide.
type pen struct {
	frame    geom.Frame // with no origin, so it maps directions
	reach    float64    // half its side
	vertices int        // of all that it has swept
}

func (r *reader) newPen() *pen {
	frame := geom.Identity()
	frame.Sin, frame.Cos = geom.Sincos(r.Rotate)
	if r.LonLat {
		// The build projects about the middle of the map, or very near it.
		box := r.main.box
		for _, f := range r.minus {
			if r.Obstacles || r.main.Obstacles {
				box = box.Union(f.box)
			}
		}
		if r.within != nil {
			box = r.within.box
		}
		const nearPole = 89.9
		frame.Scale = geom.MetresPerDegree(min(max(box.Centre().Y, -nearPole), nearPole))
	}
	return &pen{frame: frame, reach: r.LineWidth / 2}
}

// sweep returns one polygon for each segment of the lines.
func (p *pen) sweep(lines []geom.Ring) ([]geom.Polygon, error) {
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
		for i := range max(len(line)-1, 1) {
			ring := p.stroke(line[i], line[min(i+1, len(line)-1)])
			polygons = append(polygons, geom.Polygon{Rings: []geom.Ring{ring}})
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
func (p *pen) stroke(a, b geom.Point) geom.Ring {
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
