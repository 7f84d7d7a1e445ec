package trees_test

import (
	"math/bits"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"l1sp/internal/build"
	"l1sp/internal/core"
	"l1sp/internal/engine/trees"
	"l1sp/internal/geom"
	"l1sp/internal/space"
	"l1sp/internal/testkit/indexes"
)

// diagonal returns boxes on a diagonal of the open plane. Each corner sees the cut-lines of
// all boxes, so the graphs come near the paper's bounds, and the mesh is quadratic.
func diagonal(boxes int) geom.Domain {
	d := geom.Domain{Obstacles: true}
	for k := range boxes {
		lo, hi := float64(3*k), float64(3*k+2)
		d.Polygons = append(d.Polygons, geom.Polygon{Rings: []geom.Ring{{{X: lo, Y: lo}, {X: hi, Y: lo}, {X: hi, Y: hi}, {X: lo, Y: hi}}}})
	}
	return d
}

// mostGateways returns the most gateways, and the most stops of a sight line, that an entry has in a node set.
func mostGateways(c *core.Core, l *core.NodeSet) (gateways, stops int) {
	sights := core.NewSights(core.NewSlots(c, l, core.SparseRuler))
	for j := range space.CutLineID(len(c.X)) {
		// Between two heights of G1, all entries have the same gateways.
		for _, y := range c.G.Y {
			if heights := l.Nodes(j); len(heights) > 0 && heights[0] <= y && y < heights[len(heights)-1] {
				entry := core.Entry{CutLine: j, Y: y + 1}
				sights.Follow([]core.End{{entry, entry}})
				sight := &sights.Of(0)[0]
				gateways = max(gateways, len(sight.AppendUnordered(nil)))
				stops = max(stops, len(sight.Stops))
			}
		}
	}
	return gateways, stops
}

// Wang, sections 2 and 4. With L levels, G has at most L nodes for each vertex, and a point
// has one cut-line in each level. G1 joins k = log log h levels into one: a vertex has at
// most 2^k - 1 nodes in each of L/k super-levels, and a point one cut-line there on each side.
func TestGraphsHaveThePapersSizes(t *testing.T) {
	for _, tc := range []struct{ boxes, superLevel int }{{16, 2}, {64, 3}} {
		file, c := indexes.Core(t, diagonal(tc.boxes), build.Options{Engine: "trees"})
		e, err := trees.Open(file, c, nil)
		require.NoError(t, err)
		g1 := e.G1()

		type vertex struct {
			cutLine space.CutLineID
			y       int64
		}
		vertices := map[vertex]bool{}
		for _, b := range c.Bands {
			for _, j := range b.Ends {
				vertices[vertex{j, b.Lo}] = true
				vertices[vertex{j, b.Hi}] = true
			}
		}
		levels := bits.Len(uint(len(c.X))) + 1
		superLevels := (levels + tc.superLevel - 1) / tc.superLevel
		assert.LessOrEqual(t, len(c.G.Y), len(vertices)*levels/2, "%d boxes: nodes of G", tc.boxes)
		assert.LessOrEqual(t, len(g1.Y), len(vertices)*superLevels*(1<<tc.superLevel-1)/2, "%d boxes: nodes of G1", tc.boxes)
		assert.Greater(t, len(g1.Y), len(c.G.Y), "%d boxes: G1 adds nodes", tc.boxes)

		inG, stopsInG := mostGateways(c, &c.G)
		inG1, stopsInG1 := mostGateways(c, g1)
		assert.LessOrEqual(t, stopsInG, levels, "%d boxes: cut-lines in G", tc.boxes)
		assert.LessOrEqual(t, inG, 2*levels, "%d boxes: gateways in G", tc.boxes)
		// The point's own cut-line stands for the lowest super-level.
		assert.LessOrEqual(t, stopsInG1, 2*superLevels-1, "%d boxes: cut-lines in G1", tc.boxes)
		assert.LessOrEqual(t, inG1, 2*(2*superLevels-1), "%d boxes: gateways in G1", tc.boxes)
	}
}
