package table

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"unsafe"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"l1sp/internal/engine"
	"l1sp/internal/engine/tiles"
	"l1sp/internal/space"
	"l1sp/internal/vector"
)

// twins calls run for the portable form and, where the processor has it, for the assembly.
func twins(run func(name string)) {
	has := faceKernel
	defer func() { faceKernel = has }()
	faceKernel = false
	run("portable")
	if faceKernel = vector.HasAVX2; faceKernel {
		run("avx2")
	}
}

// numberedCells returns 101 by 61 cells, each of which names the face of its own number.
func numberedCells() *faces {
	f := &faces{raster: raster{shift: 40, rows: 61, sides: 1, margin: 1 << 20}}
	for cell := range int32(101 * 61) {
		f.cells = append(f.cells, cell)
	}
	f.list = make([]face, len(f.cells))
	return f
}

func TestLocate(t *testing.T) {
	points := []space.Point{
		{X: 1 << 39, Y: 9 << 38}, {X: 9 << 39, Y: 1 << 39}, {X: 4 << 40, Y: 1 << 39}, {X: 1 << 39, Y: 1 << 39}, space.Nowhere, {X: 1 << 39, Y: 60 << 40},
	}
	twins(func(name string) {
		f, b := numberedCells(), new(batch)
		assert.False(t, f.locate(b, points[:2]), name)
		assert.True(t, f.locate(b, points), name)
		assert.Equal(t, points, b.points[:6], name)
		assert.Equal(t, []int32{2, 4 * 61, -1, 0, -1, -1}, b.ids[:6], name)
	})
}

// randomPairs returns the points of so many pairs.
func randomPairs(rng *rand.Rand, n int) []space.Point {
	coordinate := func(cells int64) int64 {
		withinCell := []int64{rng.Int64N(1 << 40), 0, 1 << 20, 1<<20 + 1, 1<<40 - 1<<20, 1<<40 - 1<<20 - 1}
		return rng.Int64N(cells)<<40 + withinCell[rng.IntN(len(withinCell))*rng.IntN(2)]
	}
	points := make([]space.Point, 2*n)
	for i := range points {
		points[i] = space.Point{X: coordinate(100), Y: coordinate(60)}
		if rng.IntN(20) == 0 {
			points[i] = space.Nowhere
		}
	}
	return points
}

// randomTable fills the faces with random gateways, and returns a searcher of random numbers.
func randomTable(rng *rand.Rand, f *faces, nodes int) *faceSearcher[uint16] {
	form := tiles.Form{Rows: nodes, Columns: nodes, Width: 2, Half: true}
	numbers := make([]uint16, form.RowOffset(form.Blocks()*tiles.BlockRows)+1)
	for i := range numbers {
		numbers[i] = uint16(i * 40503 >> 3)
	}
	f.hasFlags = true
	for i := range f.list {
		face := &f.list[i]
		for k := range 4 {
			face.costs[k] = (200+rng.Int32N(1<<16))<<signBits | rng.Int32N(4)
			face.flags[k] = rng.Uint32()
			face.positions[k] = uint16(rng.IntN(nodes))
		}
		face.groups = 1<<rng.IntN(groups) | 1<<(i%groups)
		small := func() uint16 { return uint16(rng.IntN(12)) }
		face.sightLines, face.region, face.part = [2]uint16{small(), small()}, small(), small()/10
	}
	m := &mesh{byPosition: nodesOf(form)}
	owner := &table[uint16]{distances: &tiles.Distances{Unit: tiles.Unit{Shift: 39}}, mesh: func() *mesh { return m }}
	return &faceSearcher[uint16]{table: owner, numbers: numbers}
}

func TestTwinsAgree(t *testing.T) {
	if !vector.HasAVX2 {
		t.Skip("this processor runs the portable forms only")
	}
	type results struct {
		nearBorder bool
		points     []space.Point
		ids        []int32
		lengths    []int64
		unusual    []int32
	}
	mostNodes := int(math.Sqrt(maxBytes / 2))
	for _, nodes := range []int{1, 100, mostNodes} {
		rng := rand.New(rand.NewPCG(uint64(nodes), 0))
		f := numberedCells()
		s := randomTable(rng, f, nodes)
		for n := range engine.BatchPairs + 1 {
			pairs := randomPairs(rng, n)
			if n%4 == 3 {
				f.sides, f.margin = 0, -1
			} else {
				f.sides, f.margin = 1, 1<<20
			}
			var got []results
			twins(func(string) {
				b := new(batch)
				r := results{nearBorder: f.locate(b, pairs), points: b.points[:]}
				r.ids = slices.Clone(b.ids[:])
				for i, id := range b.ids {
					b.ids[i] = max(id, int32(i))
				}
				r.unusual = s.measure(f, b, n)
				r.lengths = b.lengths[:]
				got = append(got, r)
			})
			require.Equal(t, got[0], got[1], "%d nodes, %d pairs", nodes, n)
		}
	}
}

// The assembly finds a face by a shift.
func TestFaceIsOneCacheLine(t *testing.T) { assert.EqualValues(t, 64, unsafe.Sizeof(face{})) }

// BenchmarkKernels times each twin on a batch.
func BenchmarkKernels(b *testing.B) {
	rng := rand.New(rand.NewPCG(1, 0))
	f, pairs := numberedCells(), randomPairs(rng, engine.BatchPairs)
	s := randomTable(rng, f, 1000)
	var located, measured batch
	for i := range measured.ids {
		measured.ids[i] = int32(i)
	}
	twins(func(name string) {
		b.Run("locate/"+name, func(b *testing.B) {
			for b.Loop() {
				f.locate(&located, pairs)
			}
		})
		b.Run("measure/"+name, func(b *testing.B) {
			for b.Loop() {
				s.measure(f, &measured, len(pairs)/2)
			}
		})
	})
}
