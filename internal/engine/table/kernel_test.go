package table

import (
	"math"
	"math/rand/v2"
	"testing"
	"unsafe"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"l1sp/internal/geom"
	"l1sp/internal/space"
)

// twins calls run for the portable form and, where the processor has it, for the assembly.
func twins(run func(name string)) {
	has := vectors
	defer func() { vectors = has }()
	vectors = false
	run("portable")
	if vectors = has; has {
		run("avx2")
	}
}

var raster = Raster{
	Origin: geom.Point{X: -3, Y: 5}, Max: geom.Point{X: 100 << 40, Y: 60 << 40}, Scale: 1 << 40, Shift: 40, Rows: 61, Margin: 1 << 20,
}

func TestLocate(t *testing.T) {
	pairs := []geom.Pair{
		{S: geom.Point{X: -2.5, Y: 7.25}, T: geom.Point{X: 1, Y: 5.5}},
		{S: geom.Point{X: math.NaN(), Y: 5.5}, T: geom.Point{X: -2.5, Y: 4}},
	}
	twins(func(name string) {
		spots, cells := make([]space.Point, 4), make([]int32, 4)
		raster.Locate(pairs, spots, cells)
		assert.Equal(t, []space.Point{{X: 1 << 39, Y: 9 << 38}, {X: 4 << 40, Y: 1 << 39}, {X: 100 << 40, Y: 1 << 39}, {X: 1 << 39, Y: 60 << 40}}, spots, name)
		assert.Equal(t, []int32{2, ^(4 * 61), ^(100 * 61), ^60}, cells, name)
	})
}

func randomPairs(rng *rand.Rand, n int) []geom.Pair {
	number := func() float64 {
		whole := float64(rng.IntN(120) - 10)
		return []float64{
			whole + rng.Float64(), whole + 0.5, whole, whole + 0x1p-20, whole - 0x1p-20, whole + 0x1.00001p-20,
			whole + 0x1p-41, whole + 0x3p-41, math.NaN(), math.Inf(1), -1e300, math.Copysign(0, -1),
		}[rng.IntN(12)*rng.IntN(2)]
	}
	pairs := make([]geom.Pair, n)
	for i := range pairs {
		pairs[i] = geom.Pair{S: geom.Point{X: number(), Y: number()}, T: geom.Point{X: number(), Y: number()}}
	}
	return pairs
}

func randomBatch(rng *rand.Rand, pairs int) (*Batch, []uint16) {
	table := make([]uint16, 2*largeTable)
	for i := range table {
		table[i] = uint16(rng.Uint32())
	}
	b := &Batch{Faces: make([]Face, 50), Shift: 38}
	for i := range b.Faces {
		for k := range 4 {
			f := &b.Faces[i]
			f.Cost[k], f.Signs[k] = rng.Int32N(1<<17)-1<<16, uint8(rng.IntN(4))
			f.Row[k], f.Column[k] = rng.Int32N(largeTable), rng.Int32N(largeTable)
		}
	}
	for range 2 * pairs {
		b.IDs, b.Spots = append(b.IDs, rng.Int32N(50)), append(b.Spots, space.Point{X: rng.Int64N(1 << 52), Y: rng.Int64N(1 << 52)})
	}
	return b, table
}

func TestTwinsAgree(t *testing.T) {
	if !vectors {
		t.Skip("this processor runs the portable forms only")
	}
	type results struct {
		spots []space.Point
		cells []int32
		least []int64
	}
	for _, n := range []int{0, 1, 3, 4, 7, 5000} {
		var got []results
		twins(func(string) {
			rng := rand.New(rand.NewPCG(uint64(n), 0))
			r := results{spots: make([]space.Point, 2*n), cells: make([]int32, 2*n), least: make([]int64, n)}
			raster.Locate(randomPairs(rng, n), r.spots, r.cells)
			batch, table := randomBatch(rng, n)
			Least(batch, table, 39, r.least)
			got = append(got, r)
		})
		require.Equal(t, got[0], got[1], "%d pairs", n)
	}
}

func TestFaceIsOneCacheLine(t *testing.T) { assert.EqualValues(t, 64, unsafe.Sizeof(Face{})) }

// BenchmarkKernels times each twin on 64 pairs.
func BenchmarkKernels(b *testing.B) {
	rng := rand.New(rand.NewPCG(1, 0))
	pairs, spots, cells := randomPairs(rng, 64), make([]space.Point, 128), make([]int32, 128)
	batch, table := randomBatch(rng, 64)
	out := make([]int64, 64)
	for _, k := range []struct {
		name string
		run  func()
	}{
		{"Locate", func() { raster.Locate(pairs, spots, cells) }},
		{"Least", func() { Least(batch, table, 39, out[:64]) }},
	} {
		twins(func(name string) {
			b.Run(k.name+"/"+name, func(b *testing.B) {
				for b.Loop() {
					k.run()
				}
			})
		})
	}
}
