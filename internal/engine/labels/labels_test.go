package labels

import (
	"bytes"
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"l1sp/internal/accel"
	"l1sp/internal/core"
	"l1sp/internal/engine"
	"l1sp/internal/engine/hierarchy"
	"l1sp/internal/engine/labels/hubs"
	"l1sp/internal/graph"
	"l1sp/internal/index"
)

// A lattice is a core of columns joined by canals at random. It has many ties and several
// parts, and where two columns share their x, edges without length.
type lattice struct {
	*core.Core
	points []hierarchy.Point
	search *graph.Search
}

func newLattice(random *rand.Rand, side int) lattice {
	l := lattice{Core: &core.Core{G: core.NodeSet{FirstNode: []graph.NodeID{0}}}}
	x := int64(0)
	for v := range side * side {
		if v%side == 0 && random.IntN(12) > 0 {
			x += 1 + random.Int64N(3)
		}
		p := hierarchy.Point{X: x, Y: int64(v % side)}
		l.points, l.G.Y = append(l.points, p), append(l.G.Y, p.Y)
		if v%side == side-1 || random.IntN(4) == 0 {
			l.X, l.G.FirstNode = append(l.X, x), append(l.G.FirstNode, graph.NodeID(v+1))
		}
		if u := v - side; u >= 0 && random.IntN(3) > 0 {
			detour := max(random.Int64N(8)-5, 0) << (33 * random.IntN(2))
			l.Canals = append(l.Canals, core.Canal{A: graph.NodeID(u), B: graph.NodeID(v), Weight: p.To(l.points[u]) + detour})
		}
	}
	l.connect()
	return l
}

// connect makes the graph of the cut-lines and the canals.
func (l *lattice) connect() {
	none := slices.Repeat([]graph.NodeID{-1}, len(l.points))
	l.Links = [2][]graph.NodeID{none, none}
	g := core.NewGraph(l.X, &l.G, l.Links, l.Canals)
	l.Graph = func() *graph.Graph { return g }
	l.search = graph.NewSearch(g)
}

func (l lattice) sections(t *testing.T, budget int64, opt hierarchy.Options, threads int) []index.Section {
	labelled, err := label(t.Context(), l.Core, budget, opt, engine.Work{Threads: threads, Progress: func(string, int, int) {}})
	require.NoError(t, err)
	sections, err := labelled.sections(t.Context())
	require.NoError(t, err)
	return sections
}

func (l lattice) open(sections []index.Section) (*Engine, error) {
	// A lattice has no slots, from which to make trimmed labels.
	return openForPaths(&index.File{Sections: sections}, l.Core)
}

// point returns the gateways of an imagined query point.
func (l lattice) point(random *rand.Rand) []core.Gateway {
	var gateways []core.Gateway
	v := random.IntN(len(l.points))
	for range 1 + random.IntN(4) {
		gateways = append(gateways, core.Gateway{Cost: random.Int64N(5), X: l.points[v].X, Y: l.points[v].Y, Node: graph.NodeID(v)})
		v = (v + 1 + random.IntN(40)) % len(l.points)
	}
	return gateways
}

// distances returns those from one point to others, by Dijkstra's algorithm.
func (l lattice) distances(from []core.Gateway, to [][]core.Gateway) []int64 {
	want := slices.Repeat([]int64{graph.Far / 2}, len(to))
	search := l.search
	for _, p := range from {
		search.Run(p.Node, nil)
		for i := range to {
			for _, q := range to[i] {
				want[i] = min(want[i], p.Cost+search.Dist[q.Node]+q.Cost)
			}
		}
	}
	return want
}

// length returns that of a walk between two points, or Far or more if it is none.
func (l lattice) length(walk []graph.NodeID, from, to []core.Gateway) int64 {
	cost := func(gateways []core.Gateway, v graph.NodeID) int64 {
		least := graph.Far
		for _, g := range gateways {
			if g.Node == v {
				least = min(least, g.Cost)
			}
		}
		return least
	}
	cutLine := l.G.CutLines()
	total := cost(from, walk[0]) + cost(to, walk[len(walk)-1])
	for i := 1; i < len(walk) && total < graph.Far; i++ {
		least := graph.Far
		for _, arc := range l.Graph().Arcs(walk[i-1]) {
			if arc.Head == walk[i] {
				least = min(least, arc.Weight)
			}
		}
		// A straight stretch may come without the nodes inside it.
		if a, b := l.points[walk[i-1]], l.points[walk[i]]; least > a.To(b) && (a.Y == b.Y || cutLine[walk[i-1]] == cutLine[walk[i]]) {
			l.search.Run(walk[i-1], func(_ graph.NodeID, dist int64) bool { return dist <= a.To(b) })
			if l.search.Dist[walk[i]] == a.To(b) {
				least = a.To(b)
			}
		}
		total += least
	}
	return total
}

// between returns the distance between two points, or Far/2.
func (s *solver) between(from, to []core.Gateway) int64 {
	pairs := []pair{newPair(slices.Clone(from), slices.Clone(to), graph.Far)}
	s.solve(pairs)
	return min(pairs[0].best, graph.Far/2)
}

func TestEveryBudgetGivesDistancesWalksAndRows(t *testing.T) {
	kinds, ran := map[string]int{}, map[accel.IDs]accel.IDs{}
	for seed := range uint64(60) {
		random := rand.New(rand.NewPCG(seed, 0))
		l := newLattice(random, 4+random.IntN(30))
		if seed == 0 {
			l = newLattice(random, 110) // several sectors, and several blocks of each kind
		}
		budget := int64(1) << (4 + random.IntN(20))
		off := []accel.IDs{accel.None, accel.None, accel.All}[seed%3]
		l.Accelerators = accel.NewSet(off)
		e, err := l.open(l.sections(t, budget, hierarchy.Options{Top: len(l.points) >> random.IntN(12), Degree: 30}, 2))
		require.NoError(t, err)
		require.LessOrEqual(t, int64(e.labels.entries())*hubs.EntryBytes, budget)
		kinds[fmt.Sprint(e.partial(), e.hierarchy.topLabelled)]++

		if seed%3 == 0 {
			require.NoError(t, l.Accelerators.Prepare(t.Context()))
		}
		to := make([][]core.Gateway, 320*int(1+seed%2)-1)
		for i := range to {
			to[i] = l.point(random)
		}
		targets, err := e.Targets(to)
		require.NoError(t, err)
		s, row, got := e.newSolver(), targets(), make([]int64, len(to))
		for range 4 {
			from := l.point(random)
			row(from, got)
			for i, want := range l.distances(from, to) {
				require.Equal(t, want, min(got[i], graph.Far/2), "row, seed %d", seed)
				if i%4 != 0 {
					continue
				}
				require.Equal(t, want, s.between(from, to[i]), "pair, seed %d", seed)
				if want < graph.Far/2 {
					walk, found := e.walkNodes(from, to[i], want)
					require.True(t, found, "seed %d", seed)
					require.Equal(t, want, l.length(walk, from, to[i]), "walk, seed %d", seed)
				}
			}
		}
		require.NoError(t, e.Err())
		ran[off] |= l.Accelerators.Ran()
	}
	assert.Equal(t, accel.None, ran[accel.All])
	assert.True(t, ran[accel.None].Has(accel.LabelPrefixes), "ran %v", ran[accel.None])
	assert.Len(t, kinds, 3, "all labelled, the top labelled, and not even that: %v", kinds)
}

func TestSectionsDoNotDependOnThreads(t *testing.T) {
	l := newLattice(rand.New(rand.NewPCG(2, 0)), 120)
	for _, budget := range []int64{100 << 10, 1 << 20, 1 << 30} {
		var files [2]bytes.Buffer
		for i, threads := range []int{1, 5} {
			_, err := index.New(index.Info{}, l.sections(t, budget, hierarchy.Options{Top: 600, Degree: 30}, threads)).Write(&files[i])
			require.NoError(t, err)
		}
		assert.True(t, bytes.Equal(files[0].Bytes(), files[1].Bytes()), "budget %d", budget)
	}
}

func TestBuildStopsWithItsContextInEveryPhase(t *testing.T) {
	l := newLattice(rand.New(rand.NewPCG(3, 0)), 50)
	p, err := plan(&engine.Input{Core: l.Core, MaxMemory: 1 << 40})
	require.NoError(t, err)
	for _, last := range []string{"contracting", "choosing hubs", "labelling", packing} {
		ctx, cancel := context.WithCancel(t.Context())
		_, err := p.Build(ctx, engine.Work{Threads: 1, Progress: func(phase string, _, _ int) {
			assert.True(t, ctx.Err() == nil || phase == last, "%s follows %s", phase, last)
			if phase == last {
				cancel()
			}
		}})
		cancel()
		assert.ErrorIs(t, err, context.Canceled, last)
	}
}

func TestMemoryShrinksOnlyTheDefaultBudget(t *testing.T) {
	l := newLattice(rand.New(rand.NewPCG(5, 0)), 60)
	run := func(budget, maxMemory int64) (*engine.Plan, *Engine) {
		p, err := plan(&engine.Input{Core: l.Core, Budget: budget, MaxMemory: maxMemory})
		require.NoError(t, err)
		if p.Memory+p.ThreadMemory > maxMemory {
			return p, nil
		}
		sections, err := p.Build(t.Context(), engine.Work{Threads: 1, Progress: func(string, int, int) {}})
		require.NoError(t, err)
		e, err := l.open(sections)
		require.NoError(t, err)
		return p, e
	}
	wanted := defaultBudget(len(l.points))
	for _, roomy := range []int64{1 << 40, wanted / 8} {
		p, e := run(0, roomy)
		assert.Empty(t, p.Notes)
		assert.Equal(t, wanted, e.hierarchy.budget)
		assert.False(t, e.partial())
	}

	tight := (contractionPerNode + threadPerNode + 10) * int64(len(l.points))
	p, e := run(0, tight)
	assert.Len(t, p.Notes, 1)
	assert.True(t, e.partial())

	_, e = run(wanted, tight)
	assert.Nil(t, e, "a budget of the user's is refused")
	_, e = run(0, tight/2)
	assert.Nil(t, e, "no budget makes room for contraction")
}

// Whatever a section holds, opening and asking end without a panic.
func TestDamagedSectionsAreSafe(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 0))
	l := newLattice(random, 12)
	to := make([][]core.Gateway, 320)
	for i := range to {
		to[i] = l.point(random)
	}
	want := l.distances(to[0], to)
	noticed := 0
	for _, budget := range []int64{200, 4 << 10, 1 << 30} {
		sound := l.sections(t, budget, hierarchy.Options{Top: 20, Degree: 30}, 1)
		for range 300 {
			sections := slices.Clone(sound)
			victim := &sections[random.IntN(len(sections))]
			data, err := victim.Blocks[0].Unpacked()
			require.NoError(t, err)
			for range 1 + random.IntN(3) {
				data[random.IntN(len(data))] = byte(random.IntN(1 << (1 + random.IntN(8))))
			}
			victim.Blocks = []index.Block{index.Pack(data)}
			l.Accelerators = accel.NewSet(accel.None)
			e, err := l.open(sections)
			if err == nil {
				if random.IntN(2) == 0 {
					require.NoError(t, l.Accelerators.Prepare(t.Context()))
				}
				s := e.newSolver()
				for i := range 30 {
					e.walkNodes(to[0], to[i], s.between(to[0], to[i]))
					e.walkNodes(to[0], to[i], want[i])
				}
				var targets engine.Targets
				if targets, err = e.Targets(to); err == nil {
					targets()(to[0], make([]int64, len(to)))
					err = e.Err()
				}
			}
			if err != nil {
				require.ErrorIs(t, err, index.ErrDamaged)
				noticed++
			}
		}
	}
	assert.Greater(t, noticed, 200)
}

// The code of a first arc is one byte, so several arcs of such a node share one.
func TestWalksLeaveANodeWithManyArcs(t *testing.T) {
	// Each two nodes are joined by an edge that is their only shortest path.
	const nodes, weight = numArcCodes + 20, 1000
	l := lattice{Core: &core.Core{G: core.NodeSet{FirstNode: []graph.NodeID{0}}}}
	for v := range graph.NodeID(nodes) {
		l.points = append(l.points, hierarchy.Point{X: int64(v)})
		l.X, l.G.Y, l.G.FirstNode = append(l.X, int64(v)), append(l.G.Y, 0), append(l.G.FirstNode, v+1)
		for u := range v {
			l.Canals = append(l.Canals, core.Canal{A: u, B: v, Weight: weight})
		}
	}
	l.connect()
	e, err := l.open(l.sections(t, 1<<30, hierarchy.Options{Top: nodes, Degree: 30}, 1))
	require.NoError(t, err)
	at := func(v graph.NodeID) []core.Gateway { return []core.Gateway{{X: int64(v), Node: v}} }
	for _, canal := range l.Canals {
		walk, _ := e.walkNodes(at(canal.A), at(canal.B), weight)
		require.Equal(t, []graph.NodeID{canal.A, canal.B}, walk)
	}
}

// walkNodes returns the nodes of a walk, with all its shortcuts split, and whether it has the length.
func (e *Engine) walkNodes(ps, qs []core.Gateway, length int64) ([]graph.NodeID, bool) {
	w := e.newWalker()
	walks := []core.Walk{{From: slices.Clone(ps), To: slices.Clone(qs), Length: graph.Far / 2}}
	w.Walk(walks)
	steps, ok := walks[0].Steps, walks[0].Length == length && len(walks[0].Steps) > 0
	var nodes []graph.NodeID
	// The bound is for damaged hierarchies.
	for ok && len(steps) > 0 && len(nodes)+len(steps) < 1<<12 {
		if steps[0].Middle < 0 {
			nodes, steps = append(nodes, steps[0].Node), steps[1:]
			continue
		}
		var second graph.Step
		steps[0], second, ok = w.Split(steps[0], steps[1].Node)
		steps = slices.Insert(steps, 1, second)
	}
	return nodes, ok && len(steps) == 0
}
