package labels

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"l1sp/internal/engine/hierarchy"
	"l1sp/internal/engine/labels/hubs"
	"l1sp/internal/vector"
)

// randomLabel lists hub 0 and a random share of the others, at so many different distances.
func randomLabel(random *rand.Rand, numHubs, distances int) hubs.Label {
	var label hubs.Label
	share := random.Float64()
	for hub := range int32(numHubs) {
		if hub == 0 || random.Float64() < share {
			label = append(label, hubs.NewSpoke(hub, int64(random.IntN(distances))<<40))
		}
	}
	return label
}

// The labels are unlike enough to need more changes and longer moves than a recipe has.
func TestBlocksOfLabelsComeBack(t *testing.T) {
	const shift = 3
	p := labelPacker{shift: shift}
	for seed := range uint64(30) {
		random := rand.New(rand.NewPCG(seed, 0))
		count, distances := 1+random.IntN(blockLabels), 1+random.IntN(100)
		var want []hubs.Spoke
		s := &labelSet{first: []int{0}}
		for range count {
			label := randomLabel(random, count, distances)
			p.add(label, hierarchy.Point{X: random.Int64N(20), Y: random.Int64N(20)})
			want = append(want, label...)
			s.first = append(s.first, len(want))
		}
		data, err := p.finish().Unpacked()
		require.NoError(t, err)
		s.all = make([]hubs.Spoke, len(want))
		require.NoError(t, s.unpackLabels(data, 0, count, shift), "seed %d", seed)
		require.Equal(t, want, s.all, "seed %d", seed)
	}
}

func TestFrontsEndAtTheLastHubThatServes(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	served := make([]wardSet, 2*wholeLabel)
	for i := range served {
		served[i] = 1 << random.IntN(numWards)
		served[i] |= 1 << random.IntN(numWards)
	}
	for range 200 {
		label := randomLabel(random, len(served), 1)
		label = label[:random.IntN(len(label)+1)]
		var want, got [numWards]uint8
		for ward := range want {
			for i, r := range label {
				if served[r.Hub]>>ward&1 == 1 {
					want[ward] = uint8(min(i+1, wholeLabel))
				}
			}
		}
		findFronts(&got, label, served)
		require.Equal(t, want, got)
		if vector.HasAVX2 {
			vector.Fill(got[:], 1)
			frontsAVX2(&got, label, served)
			require.Equal(t, want, got)
		}
	}
}
