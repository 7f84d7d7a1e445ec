package wavefront_test

import (
	"context"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"l1sp/internal/build"
	"l1sp/internal/geom"
	"l1sp/internal/space"
	"l1sp/internal/space/wavefront"
	"l1sp/internal/testkit/indexes"
	"l1sp/internal/testkit/mapgen"
	"l1sp/internal/testkit/oracle"
)

func places(s *space.Space, p geom.Point) []space.Place {
	locator := space.Locator{Space: s}
	return locator.Near(nil, (p.X-s.Origin.X)*s.Scale, (p.Y-s.Origin.Y)*s.Scale, 0)
}

func TestDistancesMatchTheOracle(t *testing.T) {
	for seed := range uint64(150) {
		rng := rand.New(rand.NewPCG(seed, 0))
		d := mapgen.Lattice(rng, 14, 1+rng.IntN(12), mapgen.Shape(seed%4), []mapgen.Layout{mapgen.Room, mapgen.Room, mapgen.Islands}[seed%3])
		truth := oracle.New(d)
		if truth.Empty() {
			continue
		}
		_, c := indexes.Core(t, d, build.Options{})
		s, points := c.Space, mapgen.Points(rng, d, 25)
		table := truth.Distances(points)
		front := wavefront.NewGraph(s).NewFront()
		for _, sites := range []int{5, 1, 2} {
			limit := 0.01 + 20*rng.Float64()
			var sources []space.Place
			for _, p := range points[:sites] {
				sources = append(sources, places(s, p)...)
			}
			require.NoError(t, front.Spread(t.Context(), sources, int64(limit*s.Scale)))
			for i, p := range points {
				want, got := math.Inf(1), math.Inf(1)
				for site := range sites {
					if distance := table[site*len(points)+i]; distance < want {
						want = distance
					}
				}
				for _, at := range places(s, p) {
					for _, start := range front.AppendStarts(nil, at.Trap) {
						require.True(t, front.Reaches(at.Trap))
						got = min(got, float64(start.Cost+space.Abs(start.X-at.X)+space.Abs(start.Y-at.Y))/s.Scale)
					}
				}
				require.InDelta(t, min(want, limit), min(got, limit), 1e-7, "seed %d, point %v", seed, p)
			}
		}
	}
}

func TestWorkFollowsTheAreaReached(t *testing.T) {
	d := mapgen.Town(1, 900, 4)
	_, c := indexes.Core(t, d, build.Options{Engine: "labels"})
	s := c.Space
	front := wavefront.NewGraph(s).NewFront()
	middle := geom.Box{Max: geom.Point{X: float64(s.Max.X), Y: float64(s.Max.Y)}}.Centre()
	locator := space.Locator{Space: s}
	sources := locator.Near(nil, middle.X, middle.Y, middle.X)

	require.NoError(t, front.Spread(t.Context(), sources, math.MaxInt64))
	require.Len(t, front.Reached(), len(s.Parent))
	require.NoError(t, front.Spread(t.Context(), sources, s.Max.X/10))
	require.Less(t, len(front.Reached()), len(s.Parent)/10)

	ended, cancel := context.WithCancel(t.Context())
	cancel()
	require.ErrorIs(t, front.Spread(ended, sources, math.MaxInt64), context.Canceled)
}
