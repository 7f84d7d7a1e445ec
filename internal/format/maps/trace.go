package maps

import (
	"bytes"

	"l1sp/internal/geom"
)

// A cornerID is a position in tracer.corners.
type cornerID int32

const noCorner cornerID = -1

// A corner is a lattice point at which an outline turns.
type corner struct {
	x, y     int32
	vertical cornerID // the other end of its vertical edge
}

// A tracer finds the outlines of the free cells of a grid, row by row, in
// memory for one row and the corners.
//
// Every corner ends one horizontal and one vertical edge. Along a grid line the
// horizontal edges do not overlap, so corners 2k and 2k+1 share one. Along a
// column the same holds, so each corner closes the open edge or opens one.
type tracer struct {
	corners []corner
	above   []byte     // the last row: 1 for free, 0 for blocked
	open    []cornerID // for each x, the corner whose vertical edge is not closed yet
	y       int32
}

func newTracer(width int) *tracer {
	t := &tracer{above: make([]byte, width), open: make([]cornerID, width+1)}
	for x := range t.open {
		t.open[x] = noCorner
	}
	return t
}

// addRow finds the corners on the line above the row. A blocked row must follow
// the last one.
func (t *tracer) addRow(row []byte) {
	if !bytes.Equal(row, t.above) {
		var nw, sw byte
		for x, se := range row {
			ne := t.above[x]
			if nw != ne || sw != se {
				t.visit(x, nw, ne, sw, se)
			}
			nw, sw = ne, se
		}
		t.visit(len(row), nw, 0, sw, 0)
		copy(t.above, row)
	}
	t.y++
}

// visit adds the corners at a lattice point, given the four cells around it.
// Where free cells meet only diagonally, two outlines touch. Each turns round
// its own free cell, so that they do not cross.
func (t *tracer) visit(x int, nw, ne, sw, se byte) {
	switch {
	case nw^ne^sw^se == 1:
		id := t.add(x)
		if t.open[x] == noCorner {
			t.open[x] = id
		} else {
			t.closeEdge(x, id)
		}
	case nw == se && ne == sw && nw != ne:
		up, down := t.add(x), t.add(x) // the first ends the edge from the left
		if nw == 0 {
			up, down = down, up
		}
		t.closeEdge(x, up)
		t.open[x] = down
	}
}

func (t *tracer) add(x int) cornerID {
	t.corners = append(t.corners, corner{x: int32(x), y: t.y})
	return cornerID(len(t.corners) - 1)
}

func (t *tracer) closeEdge(x int, id cornerID) {
	top := t.open[x]
	t.corners[top].vertical, t.corners[id].vertical = id, top
	t.open[x] = noCorner
}

// rings walks the edges into closed outlines, which uses the corners up.
func (t *tracer) rings() []geom.Ring {
	var rings []geom.Ring
	points := make([]geom.Point, 0, len(t.corners))
	for first := range cornerID(len(t.corners)) {
		start := len(points)
		for id := first; t.corners[id].vertical != noCorner; {
			a, b := &t.corners[id], &t.corners[id^1]
			points = append(points, geom.Point{X: float64(a.x), Y: float64(a.y)}, geom.Point{X: float64(b.x), Y: float64(b.y)})
			id, a.vertical, b.vertical = b.vertical, noCorner, noCorner
		}
		if end := len(points); end > start {
			rings = append(rings, points[start:end:end])
		}
	}
	return rings
}
