package draw

import (
	"math"

	"l1sp/internal/geom"
)

// leastStep returns the least step between the numbers of an axis or a legend.
func (s *Scene) leastStep() float64 {
	if s.Cells {
		return 1
	}
	return 0
}

// paintCells rules the sides of the cells, if those are large enough to count.
func (p *picture) paintCells() {
	const smallest = 7 // the side of a cell, in units
	if !p.Cells || 1/p.view.pixel < smallest*p.unit {
		return
	}
	box := p.view.box
	var lines [][]geom.Point
	for _, column := range ticks(box.Min.X-0.5, box.Max.X-0.5, 1) {
		x := column.value + 0.5
		lines = append(lines, p.view.trace([]geom.Point{xy(x, box.Min.Y), xy(x, box.Max.Y)}))
	}
	for _, row := range ticks(box.Min.Y-0.5, box.Max.Y-0.5, 1) {
		y := row.value + 0.5
		lines = append(lines, p.view.trace([]geom.Point{xy(box.Min.X, y), xy(box.Max.X, y)}))
	}
	faint := wallInk
	faint.A = math.MaxUint8 / 4
	p.stroke(faint, 0.6, lines...)
}
