package l1sp_test

import (
	"bytes"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"

	"l1sp"
)

// A lattice is a random building on grids, with a brute force that shares no code with the product.
//
// A node is a whole point in a free cell. Cells are 2 wide, or 0 under BuildOptions.Cells. A point
// on the border of several cells has a node in each, and those are joined only across a side, so
// no path passes between two obstacles that touch.
type lattice struct {
	l1sp.Building
	cells bool
	nodes []l1sp.Spot
	at    map[l1sp.Spot][]int
	// walks are the arcs within storeys, and parts names the part of free space of each node.
	walks [][]latticeArc
	parts []int
	// arcs adds the open links to those.
	arcs  [][]latticeArc
	known map[l1sp.Spot][]float64
}

type latticeArc struct {
	to   int
	cost float64
}

const latticeSide = 6 // cells

func randomLattice(rng *rand.Rand, cells bool, links int) *lattice {
	l := &lattice{cells: cells, at: map[l1sp.Spot][]int{}}
	l.StoreyCost = float64(rng.IntN(4))
	for storey := range 1 + rng.IntN(3) {
		g := &l1sp.Grid{Width: latticeSide, Height: latticeSide, CellSize: 2}
		for i := range latticeSide * latticeSide {
			g.Free = append(g.Free, i == 0 || rng.Float64() < 0.65)
		}
		l.Storeys = append(l.Storeys, l1sp.Storey{Name: strconv.Itoa(storey), Map: l1sp.Map{Grid: g}})
		l.addNodes(g, storey)
	}
	for i := range links {
		link := l1sp.Link{From: l.free(rng), To: l.free(rng), OneWay: rng.IntN(3) == 0}
		link.Properties = map[string]string{"kind": []string{"stairs", "lift", "ferry"}[i%3]}
		if i > 0 && rng.IntN(4) == 0 {
			link.From = l.Links[i-1].To
		}
		if rng.IntN(3) > 0 {
			link.Cost = new(float64(rng.IntN(12)) / 2)
		}
		l.Links = append(l.Links, link)
	}
	l.parts = slices.Repeat([]int{-1}, len(l.nodes))
	for node := range l.nodes {
		if l.parts[node] >= 0 {
			continue
		}
		for other, cost := range relax(l.walks, []int{node}) {
			if cost < math.Inf(1) {
				l.parts[other] = node
			}
		}
	}
	l.close("")
	return l
}

func (l *lattice) addNodes(g *l1sp.Grid, storey int) {
	type key struct{ column, row, x, y int }
	numbers, size := map[key]int{}, 2
	if l.cells {
		size = 0
	}
	join := func(node int, other key, cost float64) {
		if to, ok := numbers[other]; ok {
			l.walks[node], l.walks[to] = append(l.walks[node], latticeArc{to, cost}), append(l.walks[to], latticeArc{node, cost})
		}
	}
	for i, free := range g.Free {
		for k := 0; free && k < (size+1)*(size+1); k++ {
			column, row, node := i%g.Width, i/g.Width, len(l.nodes)
			x, y := max(size, 1)*column+k%(size+1), max(size, 1)*row+k/(size+1)
			p := l1sp.Spot{X: float64(x), Y: float64(y), Storey: storey}
			numbers[key{column, row, x, y}] = node
			l.nodes, l.walks, l.at[p] = append(l.nodes, p), append(l.walks, nil), append(l.at[p], node)
			if l.cells {
				join(node, key{column - 1, row, x - 1, y}, 1)
				join(node, key{column, row - 1, x, y - 1}, 1)
				continue
			}
			join(node, key{column, row, x - 1, y}, 1)
			join(node, key{column, row, x, y - 1}, 1)
			join(node, key{column - 1, row, x, y}, 0)
			join(node, key{column, row - 1, x, y}, 0)
		}
	}
}

func (l *lattice) free(rng *rand.Rand) l1sp.Spot { return l.nodes[rng.IntN(len(l.nodes))] }

// any returns a whole point that may be blocked.
func (l *lattice) any(rng *rand.Rand) l1sp.Spot {
	side := 2*latticeSide + 1
	if l.cells {
		side = latticeSide
	}
	return l1sp.Spot{X: float64(rng.IntN(side)), Y: float64(rng.IntN(side)), Storey: rng.IntN(len(l.Storeys))}
}

func apart(a, b l1sp.Spot) float64 { return math.Abs(a.X-b.X) + math.Abs(a.Y-b.Y) }

func (l *lattice) costOf(link l1sp.Link) float64 {
	if link.Cost != nil {
		return *link.Cost
	}
	return apart(link.From, link.To) + l.StoreyCost*math.Abs(float64(link.From.Storey-link.To.Storey))
}

// close shuts the links of one kind, and opens all others.
func (l *lattice) close(kind string) {
	l.arcs, l.known = nil, map[l1sp.Spot][]float64{}
	for _, walks := range l.walks {
		l.arcs = append(l.arcs, slices.Clone(walks))
	}
	for _, link := range l.Links {
		for _, from := range l.at[link.From] {
			for _, to := range l.at[link.To] {
				if link.Properties["kind"] == kind {
					continue
				}
				l.arcs[from] = append(l.arcs[from], latticeArc{to, l.costOf(link)})
				if !link.OneWay {
					l.arcs[to] = append(l.arcs[to], latticeArc{from, l.costOf(link)})
				}
			}
		}
	}
}

// relax is the search of Bellman, Ford and Moore.
func relax(arcs [][]latticeArc, sources []int) []float64 {
	costs := slices.Repeat([]float64{math.Inf(1)}, len(arcs))
	for _, node := range sources {
		costs[node] = 0
	}
	for queue := slices.Clone(sources); len(queue) > 0; queue = queue[1:] {
		for _, a := range arcs[queue[0]] {
			if cost := costs[queue[0]] + a.cost; cost < costs[a.to] {
				costs[a.to], queue = cost, append(queue, a.to)
			}
		}
	}
	return costs
}

// cost returns NaN if a spot is blocked.
func (l *lattice) cost(s, t l1sp.Spot) float64 {
	if l.at[s] == nil || l.at[t] == nil {
		return math.NaN()
	}
	if l.known[s] == nil {
		l.known[s] = relax(l.arcs, l.at[s])
	}
	least := math.Inf(1)
	for _, node := range l.at[t] {
		least = min(least, l.known[s][node])
	}
	return least
}

// candidates returns the nearest points of each part of a spot's storey within a limit.
func (l *lattice) candidates(p l1sp.Spot, limit float64) (found []l1sp.Spot) {
	if l.at[p] != nil {
		return []l1sp.Spot{p}
	}
	nearest := map[int]float64{}
	for node, q := range l.nodes {
		if least, ok := nearest[l.parts[node]]; q.Storey == p.Storey && (!ok || apart(p, q) < least) {
			nearest[l.parts[node]] = apart(p, q)
		}
	}
	for node, q := range l.nodes {
		if q.Storey == p.Storey && apart(p, q) <= limit && apart(p, q) == nearest[l.parts[node]] {
			found = append(found, q)
		}
	}
	return found
}

// snappedCost is cost by the rule of snapping.
func (l *lattice) snappedCost(s, t l1sp.Spot, limitS, limitT float64, counted bool) float64 {
	best, leastMove := math.NaN(), math.Inf(1)
	targets := l.candidates(t, limitT)
	for _, from := range l.candidates(s, limitS) {
		for _, to := range targets {
			cost, move := l.cost(from, to), apart(s, from)+apart(t, to)
			if counted {
				cost += move
			}
			switch {
			case math.IsInf(cost, 1) && math.IsNaN(best):
				best = cost
			case !math.IsInf(cost, 1) && (move < leastMove || move == leastMove && cost < best):
				best, leastMove = cost, move
			}
		}
	}
	return best
}

// index builds the building, and takes it through its file.
func (l *lattice) index(t *testing.T, engine string) *l1sp.Index {
	t.Helper()
	built, err := l1sp.BuildStoreys(t.Context(), l.Building, l1sp.BuildOptions{Engine: engine, Cells: l.cells, Threads: 1})
	require.NoError(t, err)
	var file bytes.Buffer
	_, err = built.WriteTo(&file)
	require.NoError(t, err)
	ix, err := l1sp.Read(&file)
	require.NoError(t, err)
	return ix
}
