package vector

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestRelaxAndTight(t *testing.T) {
	t.Run("2 bytes", relaxAndTight[uint16])
	t.Run("4 bytes", relaxAndTight[uint32])
	t.Run("8 bytes", relaxAndTight[uint64])
}

// relaxAndTight holds each twin against sums that cannot overflow.
func relaxAndTight[T Unsigned](t *testing.T) {
	const nodes = 20
	rng := rand.New(rand.NewPCG(1, 0))
	infinite := uint64(Infinite[T]())
	number := func() uint64 { return []uint64{rng.Uint64N(4), rng.Uint64N(infinite), infinite}[rng.IntN(3)] }
	start := make([]Line[T], nodes)
	for i := range nodes * Lanes {
		start[i/Lanes][i%Lanes] = T(number())
	}
	arcs := make([]Arc, 50)
	for i := range arcs {
		arcs[i] = Arc{From: rng.Int32N(nodes), To: rng.Int32N(nodes), Weight: int64(number())}
	}
	want := slices.Clone(start)
	sum := func(s Arc, lane int) T { return T(min(uint64(want[s.From][lane])+uint64(s.Weight), infinite)) }
	for _, s := range arcs {
		for lane := range Lanes {
			want[s.To][lane] = min(want[s.To][lane], sum(s, lane))
		}
	}
	wantSets := make([]LaneSet, len(arcs))
	for i, s := range arcs {
		for lane := range Lanes {
			wantSets[i] |= LaneSet(Bit(want[s.To][lane] >= sum(s, lane))) << lane
		}
	}
	twins(func(name string) {
		lines, sets := slices.Clone(start), make([]LaneSet, len(arcs))
		Relax(lines, arcs)
		require.Equal(t, want, lines, name)
		Tight(sets, lines, arcs)
		require.Equal(t, wantSets, sets, name)
	})
}

func TestRaise(t *testing.T) {
	twins(func(name string) {
		lines := []Line[uint16]{{0: 1, 1: 5, 2: 65535, 3: 1, 16: 2, 31: 3}, {3: 8, 4: 4}}
		Raise(lines, []LaneSet{0, 1<<31 | 0b1111}, []RaiseStep{
			{From: 0, To: 1, Set: 1, Gain: 2, Limit: 6},
			{From: 0, To: 1, Set: 0, Gain: 9, Limit: 9},
		})
		assert.Equal(t, Line[uint16]{0: 3, 1: 6, 2: 6, 3: 8, 4: 4, 31: 5}, lines[1], name)
	})
}

func TestInterleave(t *testing.T) {
	t.Run("2 bytes", interleave[uint16])
	t.Run("4 bytes", interleave[uint32])
	t.Run("8 bytes", interleave[uint64])
}

func interleave[T Unsigned](t *testing.T) {
	perWord := 8 / Width[T]()
	lines := make([]Line[T], 3*perWord+1)
	for i := range len(lines) * Lanes {
		lines[i/Lanes][i%Lanes] = T(i)
	}
	twins(func(name string) {
		words := make([]uint64, 3*Lanes)
		Interleave(words, lines)
		for i, number := range View[T](words) {
			word := i / perWord
			require.Equal(t, lines[word/Lanes*perWord+i%perWord][word%Lanes], number, "%s, number %d", name, i)
		}
	})
}
