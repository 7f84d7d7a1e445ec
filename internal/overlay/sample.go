package overlay

import (
	"errors"
	"iter"
	"math/rand/v2"
	"sort"

	"l1sp/internal/geom"
	"l1sp/internal/query"
)

// Sample returns an endless sequence of free spots, uniform by area over all storeys.
func (g *Graph) Sample(seed uint64) (iter.Seq[Spot], error) {
	// A share is a storey's points, with the area of those up to and including it.
	type share struct {
		storey int
		points iter.Seq[geom.Point]
		area   float64
	}
	var shares []share
	total := 0.0
	for storey, l := range g.levels {
		// Storeys of one shape must not get the same points. The step is 2^64 over the golden ratio.
		points, area, err := l.Sample(seed + uint64(storey)*0x9e3779b97f4a7c15)
		switch {
		case errors.Is(err, query.ErrNoArea):
		case err != nil:
			return nil, err
		case area > 0:
			total += area
			shares = append(shares, share{storey, points, total})
		}
	}
	if len(shares) == 0 {
		return nil, query.ErrNoArea
	}
	return func(yield func(Spot) bool) {
		next := make([]func() (geom.Point, bool), len(shares))
		for i, s := range shares {
			var stop func()
			next[i], stop = iter.Pull(s.points)
			defer stop()
		}
		random := rand.NewPCG(seed, 1)
		for {
			pick := float64(random.Uint64()>>11) * 0x1p-53 * total
			i := sort.Search(len(shares)-1, func(i int) bool { return shares[i].area > pick })
			if p, ok := next[i](); !ok || !yield(spotAt(p, shares[i].storey)) {
				return
			}
		}
	}, nil
}
