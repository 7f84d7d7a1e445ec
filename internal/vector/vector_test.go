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
	defer func(sweep, row bool) { sweepKernel, rowKernel = sweep, row }(sweepKernel, rowKernel)
	sweepKernel, rowKernel = false, false
	run("portable")
	if HasAVX2 {
		sweepKernel, rowKernel = true, true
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
	for _, n := range []int{0, 1, 3, 4, 7, 5000} {
		var got [][]int64
		twins(func(string) {
			rng := rand.New(rand.NewPCG(uint64(n), 0))
			lowered := make([]int64, n)
			Fill(lowered, 1<<54)
			MinPlus(lowered, randomNumbers[uint16](rng, n), 39, -1<<50)
			MinPlus(lowered, randomNumbers[uint32](rng, n), 24, 1<<50)
			MinPlus(lowered, randomNumbers[uint64](rng, n), 0, -1<<54)
			got = append(got, lowered)
		})
		require.Equal(t, got[0], got[1], "%d numbers", n)
	}
}

// BenchmarkKernels times each twin on 2,000 numbers.
func BenchmarkKernels(b *testing.B) {
	steps, numbers := make([]int64, 2000), make([]uint64, 2000)
	twins(func(name string) {
		b.Run("MinPlus/"+name, func(b *testing.B) {
			for b.Loop() {
				MinPlus(steps, numbers, 0, 1)
			}
		})
	})
}

func TestGatewaysGiveTheLeastSum(t *testing.T) {
	rng, f := rand.New(rand.NewPCG(1, 0)), new(ColumnLengths)
	for i := range f {
		f[i] = min(rng.Int64N(graph.Far+graph.Far/8), graph.Far)
	}
	for _, n := range []int{0, 1, 3, 4, 7, 500} {
		byTarget, want := make([][]TargetGateway, n), make([]int64, n)
		for i := range byTarget {
			want[i] = graph.Far
			for range rng.IntN(7) {
				gateway := TargetGateway{rng.Int64N(1 << 55), uint16(rng.Uint32())}
				byTarget[i], want[i] = append(byTarget[i], gateway), min(want[i], f[gateway.Column]+gateway.Cost)
			}
		}
		twins(func(name string) {
			gateways, got := NewTargetGateways(byTarget), make([]int64, n)
			gateways.From(f, got, gateways.Scratch())
			require.Equal(t, want, got, name)
		})
	}
}

func TestGroupsLowerTheirOwnLengths(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 0))
	length := func() int64 { return min(rng.Int64N(graph.Far+graph.Far/4), graph.Far) >> (rng.IntN(2) * rng.IntN(62)) }
	for n := range 12 {
		before := make([]LengthGroup, 5)
		src, at, add := make([]LengthGroup, n), make([]int32, n), length()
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
			to := &want[int(at[i/GroupSize])*GroupSize+i%GroupSize]
			*to = min(*to, from+add)
		}
		twins(func(name string) {
			got := slices.Clone(before)
			LowerGroups(got, at, src, add)
			require.Equal(t, want, Flatten(got), name)
		})
	}
}
