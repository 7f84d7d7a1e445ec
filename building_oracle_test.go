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

// againstArrow is the cost of a step that a one-way area forbids. Such a step still joins a part.
const againstArrow = 1e9

// randomAreas returns rectangles of whole cells, a third of which are lifts and so may close.
func randomAreas(rng *rand.Rand, count int) (areas []l1sp.Area) {
	for range count {
		x, y := float64(2*rng.IntN(latticeSide)), float64(2*rng.IntN(latticeSide))
		areas = append(areas, l1sp.Area{
			Polygons: []l1sp.Polygon{rectangle(x, y, x+float64(2+2*rng.IntN(3)), y+float64(2+2*rng.IntN(3)))},
			Factor:   []float64{0.5, 1, 3}[rng.IntN(3)], OneWay: l1sp.Direction(rng.IntN(5)),
			Properties: map[string]string{"kind": []string{"aisle", "belt", "lift"}[rng.IntN(3)]},
		})
	}
	return areas
}

// ruleAt returns the last area of a storey that holds a cell, and whether one of a kind does.
func (l *lattice) ruleAt(storey, column, row int, kind string) (rule l1sp.Area, hasKind bool) {
	rule.Factor = 1
	x, y := float64(2*column+1), float64(2*row+1)
	for _, area := range l.Storeys[storey].Areas {
		if corners := area.Polygons[0][0]; corners[0].X < x && x < corners[2].X && corners[0].Y < y && y < corners[2].Y {
			rule, hasKind = area, hasKind || area.Properties["kind"] == kind
		}
	}
	return rule, hasKind
}

// randomLattice returns a building with so many links, and so many areas on each storey.
func randomLattice(rng *rand.Rand, cells bool, links, areas int) *lattice {
	l := &lattice{cells: cells}
	l.StoreyCost = float64(rng.IntN(4))
	for storey := range 1 + rng.IntN(3) {
		g := &l1sp.Grid{Width: latticeSide, Height: latticeSide, CellSize: 2}
		for i := range latticeSide * latticeSide {
			g.Free = append(g.Free, i == 0 || rng.Float64() < 0.65)
		}
		l.Storeys = append(l.Storeys, l1sp.Storey{Name: strconv.Itoa(storey), Map: l1sp.Map{Grid: g}, Areas: randomAreas(rng, areas)})
	}
	l.close("")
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
	l.close("")
	return l
}

func (l *lattice) findParts() {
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
}

func (l *lattice) addNodes(storey int, closed string) {
	g := l.Storeys[storey].Map.Grid
	type key struct{ column, row, x, y int }
	numbers, size := map[key]int{}, 2
	if l.cells {
		size = 0
	}
	join := func(node int, other key, there, back float64) {
		if to, ok := numbers[other]; ok {
			l.walks[node], l.walks[to] = append(l.walks[node], latticeArc{to, there}), append(l.walks[to], latticeArc{node, back})
		}
	}
	for i, free := range g.Free {
		rule, isClosed := l.ruleAt(storey, i%g.Width, i/g.Width, closed)
		against := func(arrow l1sp.Direction) float64 {
			if rule.OneWay == arrow {
				return againstArrow
			}
			return rule.Factor
		}
		for k := 0; free && !isClosed && k < (size+1)*(size+1); k++ {
			column, row, node := i%g.Width, i/g.Width, len(l.nodes)
			x, y := max(size, 1)*column+k%(size+1), max(size, 1)*row+k/(size+1)
			p := l1sp.Spot{X: float64(x), Y: float64(y), Storey: storey}
			numbers[key{column, row, x, y}] = node
			l.nodes, l.walks, l.at[p] = append(l.nodes, p), append(l.walks, nil), append(l.at[p], node)
			if l.cells {
				join(node, key{column - 1, row, x - 1, y}, 1, 1)
				join(node, key{column, row - 1, x, y - 1}, 1, 1)
				continue
			}
			join(node, key{column, row, x - 1, y}, against(l1sp.East), against(l1sp.West))
			join(node, key{column, row, x, y - 1}, against(l1sp.North), against(l1sp.South))
			join(node, key{column - 1, row, x, y}, 0, 0)
			join(node, key{column, row - 1, x, y}, 0, 0)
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

// close shuts the links and areas of one kind, and opens all others.
func (l *lattice) close(kind string) {
	l.nodes, l.walks, l.at = nil, nil, map[l1sp.Spot][]int{}
	for storey := range l.Storeys {
		l.addNodes(storey, kind)
	}
	l.findParts()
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
		if l.known[s][node] < againstArrow {
			least = min(least, l.known[s][node])
		}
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
