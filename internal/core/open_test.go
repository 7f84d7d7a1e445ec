package core

import (
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"l1sp/internal/graph"
	"l1sp/internal/index"
	"l1sp/internal/space"
	"l1sp/internal/testkit/mapgen"
)

// largeTown has dozens of blocks.
func largeTown(t *testing.T) *testMap { return newTestMap(t, "town", mapgen.Town(1, 5000, 8)) }

// findings are all that a query for a distance learns of a point.
type findings struct {
	places   []space.Place
	gateways []Gateway
	direct   int64
}

func findingsAt(c *Core, rng *rand.Rand) (f findings) {
	locator, box := space.Locator{Space: c.Space}, c.Space.Max
	f.places = locator.Near(nil, rng.Float64()*float64(box.X), rng.Float64()*float64(box.Y), float64(box.X/100))
	for _, at := range f.places {
		sights := NewSights(c.Slots())
		sights.Follow(c.AppendEnds(nil, []space.Place{at}))
		f.gateways = sights.AppendGateways(f.gateways, 0)
		last := c.Space.End(c.Space.RegionOf(at.Trap)) - 1
		wall := c.Space.Walls[last.Outer()]
		f.direct += c.Direct(at, space.Place{X: wall.X, Y: wall.Lo, Trap: last})
	}
	return f
}

func TestOnePointUnpacksLittle(t *testing.T) {
	c, err := OpenLazily(largeTown(t).file, nil)
	require.NoError(t, err)
	require.NotEmpty(t, findingsAt(c, rand.New(rand.NewPCG(1, 0))).gateways)
	walls := len(slices.DeleteFunc(slices.Clone(c.Space.Walls), func(w space.Wall) bool { return w == space.Wall{} }))
	nodes := len(slices.DeleteFunc(slices.Clone(c.G.Y), func(y int64) bool { return y == 0 }))
	assert.Less(t, walls, len(c.Space.Walls)/3)
	assert.Less(t, nodes, len(c.G.Y)/3)
	assert.Zero(t, c.Bands[0])
}

func TestPackedCoreAnswersAsTheUnpacked(t *testing.T) {
	m := largeTown(t)
	for seed := range uint64(10) {
		c, err := OpenLazily(m.file, nil)
		require.NoError(t, err)
		var all sync.WaitGroup
		for goroutine := range uint64(4) {
			all.Go(func() {
				rng, same := rand.New(rand.NewPCG(seed, goroutine)), rand.New(rand.NewPCG(seed, goroutine))
				for range 3 {
					assert.Equal(t, findingsAt(m.Core, same), findingsAt(c, rng))
				}
				v := graph.NodeID(rng.IntN(len(c.G.Y) - 5000))
				c.EachNodePoint(v, v+5000, func(u graph.NodeID, x, y int64) {
					if u != v || x != m.X[m.CutLineOf()[u]] || y != m.G.Y[u] {
						t.Errorf("node %d is given as %d at (%d, %d)", v, u, x, y)
					}
					v++
				})
				c.ExpectPoints(2 * int(seed%2))
			})
		}
		all.Wait()
		require.NoError(t, c.Unpack())
		require.True(t, slices.Equal(m.rooms, c.rooms) && slices.Equal(m.Bands, c.Bands) && slices.Equal(m.Links[0], c.Links[0]))
	}
}

// Each section in turn gets its blocks out of order, so that they unpack but fail their checks.
func TestLateDamageIsReported(t *testing.T) {
	m := largeTown(t)
	for i, section := range m.file.Sections {
		if len(section.Blocks) < 2 {
			continue
		}
		file := index.New(m.file.Info, slices.Clone(m.file.Sections))
		file.Sections[i].Blocks = append(slices.Clone(section.Blocks[1:]), section.Blocks[0])
		c, err := OpenLazily(file, nil)
		if err == nil {
			rng := rand.New(rand.NewPCG(1, 0))
			for range 300 {
				findingsAt(c, rng)
			}
			testOf(c)
			err = c.Err()
		}
		assert.ErrorIs(t, err, index.ErrDamaged, section.Name)
	}
}
