package grid

import (
	"fmt"
	"slices"

	"l1sp/internal/geom"
	"l1sp/internal/memory"
)

// Polygons returns one polygon for each set of free cells that are joined by their
// sides. It fails as soon as their outlines have more than maxVertices corners.
// The grid must pass Check.
func (g *Grid) Polygons(maxVertices int) ([]geom.Polygon, error) {
	// What a corner costs in all: itself, its point, and its share of a small ring.
	const cornerBytes = 64
	t := newTracer(g.Width)
	checked := 0 // the corners that are known to fit in memory
	for row := range g.Height + 1 {
		if row < g.Height {
			t.addRow(g.Row(row))
		} else {
			t.addRow(make([]bool, g.Width))
		}
		if len(t.corners) > maxVertices {
			return nil, fmt.Errorf("the outlines of the grid have more vertices than the limit of %d; "+
				"clean the map of specks, or cut out the part that you need", maxVertices)
		}
		if len(t.corners) > checked {
			checked = len(t.corners) + len(t.corners)/8
			if err := memory.Check(cornerBytes * int64(checked)); err != nil {
				return nil, err
			}
		}
	}
	return t.polygons(g), nil
}

// A cornerID is a position in tracer.corners.
type cornerID int32

const noCorner cornerID = -1

// A corner is a point at which an outline turns. It is the top left corner of the
// cell in column x and row y.
type corner struct {
	x, y     int32
	vertical cornerID // the other end of its vertical edge
	// left is the top of the nearest vertical edge that has cells of row y between
	// itself and the corner.
	left cornerID
}

// A tracer finds the outlines of the free cells, row by row.
//
// Every corner ends one horizontal and one vertical edge. Along a grid line the
// horizontal edges do not overlap, so corners 2k and 2k+1 share one. Along a
// column the same holds, so each corner closes the open edge or opens one.
type tracer struct {
	corners []corner
	above   []bool     // the last row
	open    []cornerID // for each x, the corner whose vertical edge is not closed yet
	left    cornerID   // the last open edge that the scan of the row has passed
	y       int32
}

func newTracer(width int) *tracer {
	return &tracer{above: make([]bool, width), open: slices.Repeat([]cornerID{noCorner}, width+1)}
}

// addRow finds the corners on the line above the row. A blocked row must follow
// the last one.
func (t *tracer) addRow(row []bool) {
	t.left = noCorner
	var nw, sw bool
	for x, se := range row {
		ne := t.above[x]
		if nw != ne || sw != se {
			t.visit(x, nw, ne, sw, se)
		}
		nw, sw = ne, se
	}
	t.visit(len(row), nw, false, sw, false)
	t.above = row
	t.y++
}

// visit adds the corners at a point, given which of the four cells around it are
// free. With an odd number free, one outline turns. Where two free cells meet only
// diagonally, two outlines touch. Each turns round its own free cell, so that they
// do not cross:
//
//	  nw  | ####          #### |  ne
//	------+ ####          #### +------
//	 #### +------        ------+ ####
//	 #### |  se            sw  | ####
func (t *tracer) visit(x int, nw, ne, sw, se bool) {
	switch {
	case (nw != ne) != (sw != se):
		id := t.add(x)
		if t.open[x] == noCorner {
			t.open[x] = id
		} else {
			t.closeEdge(x, id)
		}
	case nw == se && ne == sw && nw != ne:
		up := t.add(x) // the first of the two ends the edge from the left
		down := t.add(x)
		if !nw {
			up, down = down, up
		}
		t.closeEdge(x, up)
		t.open[x] = down
	}
	if t.open[x] != noCorner {
		t.left = t.open[x]
	}
}

func (t *tracer) add(x int) cornerID {
	t.corners = append(t.corners, corner{x: int32(x), y: t.y, left: t.left})
	return cornerID(len(t.corners) - 1)
}

func (t *tracer) closeEdge(x int, bottom cornerID) {
	top := t.open[x]
	t.corners[top].vertical = bottom
	t.corners[bottom].vertical = top
	t.open[x] = noCorner
}

// polygons walks the edges into rings, each from its top left corner. If the cell
// below and right of that corner is free, the ring is the outer one of a polygon.
// Otherwise it is a hole in the polygon of the free cell to the left, to which the
// nearest edge on that side belongs too.
func (t *tracer) polygons(g *Grid) []geom.Polygon {
	const unwalked = -1
	place := g.placer()
	polygonOf := slices.Repeat([]int32{unwalked}, len(t.corners))
	points := make([]geom.Point, 0, len(t.corners))
	var polygons []geom.Polygon
	for first, topLeft := range t.corners {
		if polygonOf[first] != unwalked {
			continue
		}
		polygon := int32(len(polygons))
		if g.Row(int(topLeft.y))[topLeft.x] {
			polygons = append(polygons, geom.Polygon{})
		} else {
			polygon = polygonOf[topLeft.left]
		}
		start := len(points)
		for id := cornerID(first); polygonOf[id] == unwalked; id = t.corners[id^1].vertical {
			for _, end := range [2]cornerID{id, id ^ 1} {
				polygonOf[end] = polygon
				points = append(points, place(int(t.corners[end].x), int(t.corners[end].y)))
			}
		}
		polygons[polygon].Rings = append(polygons[polygon].Rings, slices.Clip(points[start:]))
	}
	return polygons
}
