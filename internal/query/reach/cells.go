package reach

import (
	"context"
	"math"
	"sort"

	"l1sp/internal/geom"
	"l1sp/internal/memory"
	"l1sp/internal/space/cells"
	"l1sp/internal/space/repair"
)

// A CellField is a Field for an index that steps from cell to cell. Its zones are
// unions of cells, each of which is the unit square round its column and row.
type CellField struct {
	bitmap *cells.Bitmap
	// steps holds, row by row, one more than each cell's distance, or 0 beyond the limit.
	steps   []int32
	reached []cell // by rising distance
}

type cell struct{ column, row int32 }

// NewCellField searches breadth first from the sites, as far as limit, which may be +Inf.
func NewCellField(ctx context.Context, b *cells.Bitmap, sites []Site, limit float64) (*CellField, error) {
	steps, err := memory.ReserveSparse[int32](b.Columns * b.Rows)
	if err != nil {
		return nil, err
	}
	f := &CellField{bitmap: b, steps: steps}
	for _, s := range sites {
		column, row := b.CellAt(s.X, s.Y)
		f.visit(cell{int32(column), int32(row)}, 0)
	}
	const checkEvery, bytesPerCell = 1 << 16, 24
	for i := 0; i < len(f.reached); i++ {
		if i%checkEvery == 0 {
			if err := affordable(ctx, checkEvery*bytesPerCell); err != nil {
				return nil, err
			}
		}
		c := f.reached[i]
		next := f.distance(c) + 1
		if next > limit {
			break
		}
		f.visit(cell{c.column - 1, c.row}, next)
		f.visit(cell{c.column + 1, c.row}, next)
		f.visit(cell{c.column, c.row - 1}, next)
		f.visit(cell{c.column, c.row + 1}, next)
	}
	return f, nil
}

func affordable(ctx context.Context, bytes int64) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	return memory.Check(bytes)
}

func (f *CellField) free(c cell) bool { return f.bitmap.Free(int(c.column), int(c.row)) }

func (f *CellField) stepsOf(c cell) *int32 {
	return &f.steps[int(c.row)*f.bitmap.Columns+int(c.column)]
}

func (f *CellField) visit(c cell, distance float64) {
	if f.free(c) && *f.stepsOf(c) == 0 {
		*f.stepsOf(c) = int32(distance) + 1
		f.reached = append(f.reached, c)
	}
}

// distance returns that of a free cell, or +Inf beyond the limit.
func (f *CellField) distance(c cell) float64 {
	if steps := *f.stepsOf(c); steps > 0 {
		return float64(steps - 1)
	}
	return math.Inf(1)
}

// all yields every cell of the grid.
func (f *CellField) all(yield func(cell) bool) {
	for row := range int32(f.bitmap.Rows) {
		for column := range int32(f.bitmap.Columns) {
			if !yield(cell{column, row}) {
				return
			}
		}
	}
}

// Within returns the cells within a distance, at most the field's limit, of a site.
func (f *CellField) Within(ctx context.Context, distance float64, threads int) (Zone, error) {
	z := cellZone{holds: func(c cell) bool { return f.free(c) && f.distance(c) <= distance }}
	count := sort.Search(len(f.reached), func(i int) bool { return f.distance(f.reached[i]) > distance })
	for _, c := range f.reached[:count] {
		z.addRunFrom(c)
	}
	return z.finish(ctx, threads)
}

// Beyond returns the other free cells.
func (f *CellField) Beyond(ctx context.Context, distance float64, threads int) (Zone, error) {
	z := cellZone{holds: func(c cell) bool { return f.free(c) && f.distance(c) > distance }}
	for c := range f.all {
		z.addRunFrom(c)
	}
	return z.finish(ctx, threads)
}

// Farthest needs a field without a limit.
func (f *CellField) Farthest(context.Context) (Farthest, error) {
	point := func(c cell) geom.Point { return geom.Point{X: float64(c.column), Y: float64(c.row)} }
	result := noFarthest()
	if n := len(f.reached); n > 0 {
		result.setJoined(point(f.reached[n-1]), f.distance(f.reached[n-1]))
	}
	for c := range f.all {
		if f.free(c) && *f.stepsOf(c) == 0 {
			result.At, result.Distance = point(c), math.Inf(1)
			break
		}
	}
	return result, nil
}

// A cellZone gathers the cells that holds accepts, as runs along the rows.
type cellZone struct {
	holds func(cell) bool
	count int
	// runs are in tenths of a cell, in which the corners are whole numbers.
	runs []geom.Ring
}

// addRunFrom adds the run that starts at a cell, if one does.
func (z *cellZone) addRunFrom(first cell) {
	if !z.holds(first) || z.holds(cell{first.column - 1, first.row}) {
		return
	}
	last := first
	for z.holds(cell{last.column + 1, last.row}) {
		last.column++
	}
	z.count += int(last.column-first.column) + 1
	centres := geom.Box{
		Min: geom.Point{X: float64(10 * first.column), Y: float64(10 * first.row)},
		Max: geom.Point{X: float64(10 * last.column), Y: float64(10 * last.row)},
	}
	z.runs = append(z.runs, centres.Grown(5).Ring())
}

func (z *cellZone) finish(ctx context.Context, threads int) (Zone, error) {
	polygons, err := repair.Polygons(ctx, z.runs, threads)
	shiftAll(polygons, -1)
	return Zone{Area: float64(z.count), Polygons: polygons}, err
}
