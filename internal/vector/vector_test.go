package vector

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"l1sp/internal/graph"
)

// twins calls run for the portable form and, where the processor has it, for the assembly.
func twins(run func(name string)) {
	defer func(sweep, row, length bool) {
		sweepKernel, rowKernel, lengthKernel = sweep, row, length
	}(sweepKernel, rowKernel, lengthKernel)
	sweepKernel, rowKernel, lengthKernel = false, false, false
	run("portable")
	if HasAVX2 {
		sweepKernel, rowKernel, lengthKernel = true, true, true
		run("avx2")
	}
}

func randomNumbers[T Unsigned](rng *rand.Rand, n int) []T {
	numbers := make([]T, n)
	for i := range numbers {
		numbers[i] = T(rng.Uint64N(1 << 56))
	}
	return numbers
}

func TestTwinsAgree(t *testing.T) {
	if !HasAVX2 {
		t.Skip("this processor runs the portable forms only")
	}
	type results struct {
		lowered []int64
		lengths []float64
	}
	for _, n := range []int{0, 1, 3, 4, 7, 5000} {
		var got []results
		twins(func(string) {
			rng := rand.New(rand.NewPCG(uint64(n), 0))
			r := results{lowered: make([]int64, n), lengths: make([]float64, n)}
			Fill(r.lowered, 1<<54)
			MinPlus(r.lowered, randomNumbers[uint16](rng, n), 39, -1<<50)
			MinPlus(r.lowered, randomNumbers[uint32](rng, n), 24, 1<<50)
			MinPlus(r.lowered, randomNumbers[uint64](rng, n), 0, -1<<54)
			steps := make([]int64, n)
			for i := range steps {
				steps[i] = rng.Int64N(2*graph.Far) >> (rng.IntN(3) * rng.IntN(20))
			}
			Lengths(r.lengths, steps, 0x1p-40, 0.1)
			got = append(got, r)
		})
		require.Equal(t, got[0], got[1], "%d numbers", n)
	}
}

// BenchmarkKernels times each twin on 2,000 numbers.
func BenchmarkKernels(b *testing.B) {
	steps, numbers, lengths := make([]int64, 2000), make([]uint64, 2000), make([]float64, 2000)
	twins(func(name string) {
		b.Run("Lengths/"+name, func(b *testing.B) {
			for b.Loop() {
				Lengths(lengths, steps, 0.5, 1)
			}
		})
		b.Run("MinPlus/"+name, func(b *testing.B) {
			for b.Loop() {
				MinPlus(steps, numbers, 0, 1)
			}
		})
	})
}

func TestLegsGiveTheLeastSum(t *testing.T) {
	rng, f := rand.New(rand.NewPCG(1, 0)), new(Field)
	for i := range f {
		f[i] = min(rng.Int64N(graph.Far+graph.Far/8), graph.Far)
	}
	for _, n := range []int{0, 1, 3, 4, 7, 500} {
		byTarget, want := make([][]Leg, n), make([]int64, n)
		for i := range byTarget {
			want[i] = graph.Far
			for range rng.IntN(7) {
				leg := Leg{rng.Int64N(1 << 55), uint16(rng.Uint32())}
				byTarget[i], want[i] = append(byTarget[i], leg), min(want[i], f[leg.Column]+leg.Cost)
			}
		}
		twins(func(name string) {
			legs, got := NewLegs(byTarget), make([]int64, n)
			legs.From(f, got, legs.Scratch())
			require.Equal(t, want, got, name)
		})
	}
}

func TestBundlesLowerTheirOwnLengths(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 0))
	length := func() int64 { return min(rng.Int64N(graph.Far+graph.Far/4), graph.Far) >> (rng.IntN(2) * rng.IntN(62)) }
	for n := range 12 {
		before := make([]Bundle, 5)
		src, at, add := make([]Bundle, n), make([]int32, n), length()
		for _, lengths := range [][]int64{Flatten(before), Flatten(src)} {
			for i := range lengths {
				lengths[i] = length()
			}
		}
		want := slices.Clone(Flatten(before))
		for i := range at {
			at[i] = rng.Int32N(5)
		}
		for i, from := range Flatten(src) {
			to := &want[int(at[i/BundleSize])*BundleSize+i%BundleSize]
			*to = min(*to, from+add)
		}
		twins(func(name string) {
			got := slices.Clone(before)
			LowerBundles(got, at, src, add)
			require.Equal(t, want, Flatten(got), name)
		})
	}
}
