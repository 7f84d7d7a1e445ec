package tour

import (
	"context"
	"math"
	"slices"
	"sync/atomic"

	"l1sp/internal/memory"
	"l1sp/internal/parallel"
)

// tileSide is how many sources and targets are measured in one call. It makes
// the cost of preparing each point small beside that of its distances.
const tileSide = 1024

// A table holds the distance between every two places, in a unit of its own and
// in single precision. That is enough to steer a search.
type table struct {
	// lower is the triangle below the diagonal, row by row.
	lower []float32
}

func rowStart(p int) int { return p * (p - 1) / 2 }

// row returns the distances from place p to those with lower numbers.
func (t *table) row(p int) []float32 { return t.lower[rowStart(p):][:p] }

func (t *table) between(p, q int32) float64 {
	if p == q {
		return 0
	}
	return float64(t.lower[rowStart(int(max(p, q)))+int(min(p, q))])
}

// measureTable returns nil if no path joins some two places. It adds one place
// at distance 0 from all others, at which a tour may end anywhere.
func measureTable(ctx context.Context, size int, j job) (*table, error) {
	fromFirst := make([]float64, size)
	if err := j.measure(span{0, 1}, span{0, size}, fromFirst); err != nil {
		return nil, err
	}
	farthest := slices.Max(fromFirst)
	if math.IsInf(farthest, 1) {
		return nil, nil
	}
	// A power of two brings any map into the range of float32, and rounds nothing.
	_, exponent := math.Frexp(farthest)
	f := &tableFiller{size: size, measure: j.measure, scale: math.Ldexp(1, -exponent)}
	var err error
	if f.lower, err = memory.Reserve[float32](rowStart(size + 1)); err != nil {
		return nil, err
	}
	var tiles []tile
	for source := 0; source < size; source += tileSide {
		for target := 0; target <= source; target += tileSide {
			tiles = append(tiles, tile{source, target})
		}
	}
	threads := min(max(j.threads, 1), len(tiles))
	side := min(tileSide, size)
	scratch := parallel.NewScratch(threads, func() *[]float64 { return new(make([]float64, side*side)) })
	err = parallel.ForContext(ctx, threads, len(tiles), func(worker, i int) error {
		return f.fill(tiles[i], *scratch.Of(worker))
	})
	if err != nil || f.cutOff.Load() {
		return nil, err
	}
	return &f.table, nil
}

// A tile is a square part of the table, named by its first source and target.
type tile struct{ source, target int }

// tileSpan returns the places of a tile's side, in a table of a size.
func tileSpan(first, size int) span { return span{first, min(tileSide, size-first)} }

// A tableFiller is what the goroutines that measure a table share.
type tableFiller struct {
	table
	size    int
	measure func(sources, targets span, out []float64) error
	scale   float64
	cutOff  atomic.Bool // some distance is infinite
}

// fill measures one tile, with distances as scratch memory.
func (f *tableFiller) fill(t tile, distances []float64) error {
	sources, targets := tileSpan(t.source, f.size), tileSpan(t.target, f.size)
	if err := f.measure(sources, targets, distances[:sources.count*targets.count]); err != nil {
		return err
	}
	for s := range sources.count {
		row := f.row(t.source + s)[t.target:]
		for k, d := range distances[s*targets.count:][:min(targets.count, len(row))] {
			if math.IsInf(d, 1) {
				f.cutOff.Store(true)
			}
			row[k] = float32(d * f.scale)
		}
	}
	return nil
}
