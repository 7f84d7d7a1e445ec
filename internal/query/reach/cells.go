package reach

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sort"

	"l1sp/internal/geom"
	"l1sp/internal/locate"
	"l1sp/internal/memory"
	"l1sp/internal/space/cells"
	"l1sp/internal/space/repair"
)

// A CellPathMap is a PathMap for an index that steps from cell to cell. Its zones are
// unions of cells, each of which is the unit square round its column and row.
type CellPathMap struct {
	bitmap *cells.Bitmap
	// turns holds, row by row, one more than each cell's position in reached, or 0 beyond the limit.
	turns     []int32
	reached   []cell    // by rising distance
	distances []float64 // of those
}

type cell struct{ column, row int32 }

func (c cell) neighbours() [4]cell {
	return [...]cell{{c.column - 1, c.row}, {c.column + 1, c.row}, {c.column, c.row - 1}, {c.column, c.row + 1}}
}

// NewCellPathMap searches breadth first from the sites, as far as limit, which may be +Inf.
func NewCellPathMap(ctx context.Context, b *cells.Bitmap, sites []locate.Source, limit float64) (*CellPathMap, error) {
	turns, err := memory.ReserveSparse[int32](b.Columns * b.Rows)
	if err != nil {
		return nil, err
	}
	r := &CellPathMap{bitmap: b, turns: turns}
	// A site joins the search when that has come as far as its cost.
	waiting := slices.SortedFunc(slices.Values(sites), func(a, b locate.Source) int { return cmp.Compare(r.costOf(a), r.costOf(b)) })
	startUpTo := func(distance float64) {
		for ; len(waiting) > 0 && r.costOf(waiting[0]) <= min(distance, limit); waiting = waiting[1:] {
			r.visit(r.cellOf(waiting[0]), r.costOf(waiting[0]))
		}
	}
	const checkEvery, bytesPerCell = 1 << 16, 48
	for i := 0; ; i++ { // the list grows on the way
		for i == len(r.reached) && len(waiting) > 0 && r.costOf(waiting[0]) <= limit {
			startUpTo(r.costOf(waiting[0]))
		}
		if i == len(r.reached) {
			break
		}
		if i%checkEvery == 0 {
			if err := affordable(ctx, checkEvery*bytesPerCell); err != nil {
				return nil, err
			}
		}
		c := r.reached[i]
		next := r.distances[i] + 1
		startUpTo(next)
		if next > limit {
			break
		}
		for _, neighbour := range c.neighbours() {
			r.visit(neighbour, next)
		}
	}
	return r, nil
}

func (r *CellPathMap) costOf(s locate.Source) float64 {
	return float64(s.Cost>>r.bitmap.Shift) + math.Ldexp(s.Start, -int(r.bitmap.Shift))
}

func (r *CellPathMap) cellOf(s locate.Source) cell {
	column, row := r.bitmap.CellAt(s.X, s.Y)
	return cell{int32(column), int32(row)}
}

// Close does nothing, since the system hands out the turns a page at a time.
func (r *CellPathMap) Close() {}

func affordable(ctx context.Context, bytes int64) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	return memory.Check(bytes)
}

func (r *CellPathMap) free(c cell) bool { return r.bitmap.Free(int(c.column), int(c.row)) }

func (r *CellPathMap) turnOf(c cell) *int32 {
	return &r.turns[int(c.row)*r.bitmap.Columns+int(c.column)]
}

func (r *CellPathMap) visit(c cell, distance float64) {
	if r.free(c) && *r.turnOf(c) == 0 {
		r.reached, r.distances = append(r.reached, c), append(r.distances, distance)
		*r.turnOf(c) = int32(len(r.reached))
	}
}

// distance returns that of a free cell, or +Inf beyond the limit.
func (r *CellPathMap) distance(c cell) float64 {
	if turn := *r.turnOf(c); turn > 0 {
		return r.distances[turn-1]
	}
	return math.Inf(1)
}

// all yields every cell of the grid.
func (r *CellPathMap) all(yield func(cell) bool) {
	for row := range int32(r.bitmap.Rows) {
		for column := range int32(r.bitmap.Columns) {
			if !yield(cell{column, row}) {
				return
			}
		}
	}
}

// Within returns the cells within a distance, at most the path map's limit, of a site.
func (r *CellPathMap) Within(ctx context.Context, distance float64, threads int) (Zone, error) {
	z := cellZone{holds: func(c cell) bool { return r.free(c) && r.distance(c) <= distance }}
	count := sort.Search(len(r.reached), func(i int) bool { return r.distance(r.reached[i]) > distance })
	for _, c := range r.reached[:count] {
		z.addRunFrom(c)
	}
	return z.finish(ctx, threads)
}

// Beyond returns the other free cells.
func (r *CellPathMap) Beyond(ctx context.Context, distance float64, threads int) (Zone, error) {
	z := cellZone{holds: func(c cell) bool { return r.free(c) && r.distance(c) > distance }}
	for c := range r.all {
		z.addRunFrom(c)
	}
	return z.finish(ctx, threads)
}

// Farthest needs a path map without a limit.
func (r *CellPathMap) Farthest(context.Context) (Farthest, error) {
	point := func(c cell) geom.Point { return geom.Point{X: float64(c.column), Y: float64(c.row)} }
	result := noFarthest()
	if n := len(r.reached); n > 0 {
		result.setJoined(point(r.reached[n-1]), r.distance(r.reached[n-1]))
	}
	for c := range r.all {
		if r.free(c) && *r.turnOf(c) == 0 {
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
