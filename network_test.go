package l1sp_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"l1sp"
)

// A wiring is the graph of all whole coordinates of a small building. A corner at which two free
// cells only touch has no node, since no line passes it.
type wiring struct {
	side  int
	free  [][]bool // by storey, then cell
	nodes []l1sp.Spot
	dist  [][]float64
}

func (w *wiring) isFree(storey, column, row int) bool {
	return min(column, row) >= 0 && max(column, row) < w.side && w.free[storey][row*w.side+column]
}

// joins reports whether a unit step between two nodes lies beside a free cell.
func (w *wiring) joins(a, b l1sp.Spot) bool {
	x, y := int(min(a.X, b.X)), int(min(a.Y, b.Y))
	return a.Storey == b.Storey && math.Abs(a.X-b.X)+math.Abs(a.Y-b.Y) == 1 &&
		(w.isFree(a.Storey, x, y) || a.Y == b.Y && w.isFree(a.Storey, x, y-1) || a.X == b.X && w.isFree(a.Storey, x-1, y))
}

func randomWiring(rng *rand.Rand, storeys int) (*wiring, l1sp.Building) {
	w, b := &wiring{side: 8}, l1sp.Building{}
	for storey := range storeys {
		free := make([]bool, w.side*w.side)
		for i := range free {
			free[i] = i == 0 || rng.IntN(100) < 72
		}
		w.free = append(w.free, free)
		b.Storeys = append(b.Storeys, l1sp.Storey{Name: string(rune('a' + storey)), Map: l1sp.Map{Grid: &l1sp.Grid{Width: w.side, Height: w.side, Free: free}}})
		for x := range w.side + 1 {
			for y := range w.side + 1 {
				sw, se, nw, ne := w.isFree(storey, x-1, y-1), w.isFree(storey, x, y-1), w.isFree(storey, x-1, y), w.isFree(storey, x, y)
				if isContact := sw == ne && se == nw && sw != se; (sw || se || nw || ne) && !isContact {
					w.nodes = append(w.nodes, l1sp.Spot{X: float64(x), Y: float64(y), Storey: storey})
				}
			}
		}
	}
	for i, from := range w.nodes {
		w.dist = append(w.dist, slices.Repeat([]float64{math.Inf(1)}, len(w.nodes)))
		for k, to := range w.nodes {
			if w.joins(from, to) {
				w.dist[i][k] = 1
			}
		}
		w.dist[i][i] = 0
	}
	for range 5 * (storeys - 1) {
		i, k, cost := rng.IntN(len(w.nodes)), rng.IntN(len(w.nodes)), float64(1+rng.IntN(6))
		b.Links = append(b.Links, l1sp.Link{From: w.nodes[i], To: w.nodes[k], Cost: &cost, OneWay: rng.IntN(3) == 0})
		w.dist[i][k] = min(w.dist[i][k], cost)
		w.dist[k][i] = w.dist[i][k]
	}
	for via := range w.dist {
		for _, row := range w.dist {
			for k := range row {
				row[k] = min(row[k], row[via]+w.dist[via][k])
			}
		}
	}
	return w, b
}

// shortest is the plain recursion over all sets of pins and all nodes.
func (w *wiring) shortest(pins []int) float64 {
	best := make([][]float64, 1<<len(pins))
	for set := 1; set < len(best); set++ {
		branched := slices.Repeat([]float64{math.Inf(1)}, len(w.nodes))
		for i, pin := range pins {
			if set == 1<<i {
				branched[pin] = 0
			}
		}
		for part := (set - 1) & set; part > set^part; part = (part - 1) & set {
			for v := range branched {
				branched[v] = min(branched[v], best[part][v]+best[set^part][v])
			}
		}
		best[set] = slices.Clone(branched)
		for v, length := range branched {
			for u, d := range w.dist[v] {
				best[set][u] = min(best[set][u], length+d)
			}
		}
	}
	return best[len(best)-1][pins[0]]
}

// requireJoins checks that the lines of a network meet at their listed points and hold every pin.
func requireJoins(t *testing.T, lines [][]l1sp.Spot, pins []l1sp.Spot) {
	joined := map[l1sp.Spot]bool{pins[0]: true}
	for range lines {
		for _, line := range lines {
			if slices.ContainsFunc(line, func(p l1sp.Spot) bool { return joined[p] }) {
				for _, p := range line {
					joined[p] = true
				}
			}
		}
	}
	for _, p := range slices.Concat(pins, slices.Concat(lines...)) {
		require.True(t, joined[p], "%v in %v", p, lines)
	}
}

func TestNetworksEqualBruteForce(t *testing.T) {
	finite, cutOff := 0, 0
	for seed := range uint64(40) {
		rng := rand.New(rand.NewPCG(seed, 0))
		w, b := randomWiring(rng, 1+int(seed%4/3))
		ix, err := l1sp.BuildStoreys(t.Context(), b, l1sp.BuildOptions{Engine: l1sp.Engines()[seed%2]})
		require.NoError(t, err)
		for _, count := range []int{2, 3, 4, 7} {
			chosen := rng.Perm(len(w.nodes))[:count]
			var pins []l1sp.Spot
			for _, i := range chosen {
				pins = append(pins, w.nodes[i])
			}
			n, err := ix.Spots().Network(t.Context(), pins, l1sp.NetworkOptions{})
			require.NoError(t, err)
			require.Equal(t, w.shortest(chosen), n.Length, "seed %d, %v", seed, pins)
			if math.IsInf(n.Length, 1) {
				require.NotEmpty(t, n.CutOff)
				cutOff++
				continue
			}
			finite++
			require.True(t, n.Optimal)
			requireJoins(t, n.Lines, pins)
			if len(b.Links) == 0 {
				require.Equal(t, n.Length, freeLength(t, ix, n.Lines))
			}
		}
	}
	assert.Greater(t, finite, 80)
	assert.Positive(t, cutOff)
}

// freeLength returns the length of some lines, each segment of which must be a shortest path.
func freeLength(t *testing.T, ix *l1sp.Index, lines [][]l1sp.Spot) (length float64) {
	for _, line := range lines {
		for i, p := range line[1:] {
			d, err := ix.Spots().Distance(line[i], p)
			require.NoError(t, err)
			require.InDelta(t, math.Abs(p.X-line[i].X)+math.Abs(p.Y-line[i].Y), d, 1e-6)
			length += d
		}
	}
	return length
}

func TestANetworkAmongSlantedWallsBeatsTheSpanningTree(t *testing.T) {
	ix := opened(t, saved(t, town(60), l1sp.BuildOptions{}))
	for _, count := range []int{6, 40} {
		pins := samplePoints(t, ix, count)
		n, err := ix.Network(t.Context(), pins, l1sp.NetworkOptions{Threads: 1})
		require.NoError(t, err)
		again, err := ix.Network(t.Context(), pins, l1sp.NetworkOptions{Threads: 3})
		require.NoError(t, err)
		require.Equal(t, n, again)
		assert.False(t, n.Optimal)

		rows, err := ix.Matrix(pins, pins)
		require.NoError(t, err)
		cheapest, spanning := slices.Clone(rows[0]), 0.0
		for range pins {
			next := slices.Index(cheapest, slices.Min(cheapest))
			spanning, cheapest[next] = spanning+cheapest[next], math.Inf(1)
			for i := range cheapest {
				if rows[i][next] = math.Inf(1); !math.IsInf(cheapest[i], 1) {
					cheapest[i] = min(cheapest[i], rows[next][i])
				}
			}
		}
		assert.Less(t, n.Length, 0.97*spanning)
		var lines [][]l1sp.Spot
		for _, line := range n.Lines {
			lines = append(lines, nil)
			for _, p := range line {
				lines[len(lines)-1] = append(lines[len(lines)-1], p.On(0))
			}
		}
		assert.InDelta(t, n.Length, freeLength(t, ix, lines), 1e-4)
	}
}

// Twelve pins on the arms of a cross need just the cross, and the local search finds it.
func TestManyPinsBranchBetweenThem(t *testing.T) {
	ix, err := l1sp.Build(t.Context(), l1sp.Map{Obstacles: true}, l1sp.BuildOptions{})
	require.NoError(t, err)
	var pins []l1sp.Point
	for _, r := range []float64{10, 11, 12} {
		pins = append(pins, l1sp.Point{X: r}, l1sp.Point{X: -r}, l1sp.Point{Y: r}, l1sp.Point{Y: -r})
	}
	n, err := ix.Network(t.Context(), append(pins, pins[0]), l1sp.NetworkOptions{})
	require.NoError(t, err)
	assert.Equal(t, 48.0, n.Length)
	assert.False(t, n.Optimal)
}

func TestPinsSnapTowardsEachOther(t *testing.T) {
	pads := l1sp.Map{Obstacles: true, Polygons: []l1sp.Polygon{rectangle(0, 0, 2, 2), rectangle(10, 0, 12, 2)}}
	built, err := l1sp.Build(t.Context(), pads, l1sp.BuildOptions{})
	require.NoError(t, err)
	pins := []l1sp.Point{{X: 1, Y: 1}, {X: 11, Y: 1}}
	_, err = built.Network(t.Context(), pins, l1sp.NetworkOptions{})
	require.ErrorIs(t, err, l1sp.ErrBlocked)
	for counted, want := range map[bool]float64{false: 8, true: 10} {
		ix, err := built.With(l1sp.QueryOptions{Snap: 1, CountSnap: counted})
		require.NoError(t, err)
		n, err := ix.Network(t.Context(), pins, l1sp.NetworkOptions{})
		require.NoError(t, err)
		assert.Equal(t, want, n.Length)
	}
}
