package reach

import (
	"context"

	"l1sp/internal/geom"
)

// These serve a caller that finds the convex parts or the cells of a zone by a search of its own.

// ZoneOf unites convex, counter-clockwise rings in steps that do not overlap. It needs no Links.
func (m Map) ZoneOf(ctx context.Context, rings []geom.Ring, threads int) (Zone, error) {
	return m.zone(ctx, rings, threads)
}

// ZoneOfCells returns the zone of the cells that holds accepts. It is also asked about the columns
// just off the grid.
func ZoneOfCells(ctx context.Context, columns, rows int, holds func(column, row int) bool, threads int) (Zone, error) {
	z := cellZone{holds: func(c cell) bool { return holds(int(c.column), int(c.row)) }}
	for row := range int32(rows) {
		for column := range int32(columns) {
			z.addRunFrom(cell{column, row})
		}
	}
	return z.finish(ctx, threads)
}

// Split returns the parts of a convex ring where a linear function is at most zero, and at least zero.
func Split(ring geom.Ring, value func(geom.Point) float64) (low, high geom.Ring) {
	return split(ring, value, nil)
}

// SplitAt is Split at the line on which x, or else y, has a value.
func SplitAt(ring geom.Ring, vertical bool, at float64) (low, high geom.Ring) {
	return axisLine{vertical, at}.split(ring)
}

// Area returns that of a counter-clockwise ring.
func Area(ring geom.Ring) float64 { return area(ring) }

// Middle returns the mean of a ring's corners.
func Middle(ring geom.Ring) geom.Point { return middle(ring) }
