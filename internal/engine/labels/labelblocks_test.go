package labels

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"l1sp/internal/engine/hierarchy"
	"l1sp/internal/engine/labels/hubs"
)

// randomLabel lists hub 0 and a random share of the others, at so many different distances.
func randomLabel(random *rand.Rand, numHubs, distances int) hubs.Label {
	var label hubs.Label
	share := random.Float64()
	for hub := range int32(numHubs) {
		if hub == 0 || random.Float64() < share {
			label = append(label, hubs.NewEntry(hub, int64(random.IntN(distances))<<40))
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
		var want []hubs.Entry
		s := &labelSet{first: []int{0}, inBlock: blockLabels}
		for range count {
			label := randomLabel(random, count, distances)
			p.add(label, hierarchy.Point{X: random.Int64N(20), Y: random.Int64N(20)})
			want = append(want, label...)
			s.first = append(s.first, len(want))
		}
		data, err := p.finish().Unpacked()
		require.NoError(t, err)
		s.all = make([]hubs.Entry, len(want))
		require.NoError(t, s.unpackLabels(data, 0, count, shift), "seed %d", seed)
		require.Equal(t, want, s.all, "seed %d", seed)
	}
}

func TestPrefixesEndAtTheLastHubListedInTheCell(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	listedIn := make([]cellSet, 2*wholeLabel)
	for i := range listedIn {
		listedIn[i] = 1 << random.IntN(numCells)
		listedIn[i] |= 1 << random.IntN(numCells)
	}
	for range 200 {
		label := randomLabel(random, len(listedIn), 1)
		label = label[:random.IntN(len(label)+1)]
		var want, got [numCells]uint8
		for cell := range want {
			for i, r := range label {
				if listedIn[r.Hub]>>cell&1 == 1 {
					want[cell] = uint8(min(i+1, wholeLabel))
				}
			}
		}
		findPrefixes(&got, label, listedIn)
		require.Equal(t, want, got)
	}
}
