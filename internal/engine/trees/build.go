package trees

import (
	"context"
	"fmt"
	"slices"

	"github.com/dustin/go-humanize"

	"l1sp/internal/core"
	"l1sp/internal/engine"
	"l1sp/internal/engine/tiles"
	"l1sp/internal/graph"
	"l1sp/internal/index"
	"l1sp/internal/parallel"
	"l1sp/internal/vector"
)

// autoLimit is the largest size of the distances and records at which the engine suits a map.
const autoLimit = 256 << 20

// leastPairBytes is the least that those take for each pair of nodes of G.
const leastPairBytes = 2 + 2*recordArrays

// usualShrinking is the ratio of the records' size to that of their packed blocks with their garbage.
const usualShrinking = 12

func plan(in *engine.Input) (*engine.Plan, error) {
	nodes := int64(len(in.Core.G.Y))
	if !in.Chosen && nodes*nodes*leastPairBytes > autoLimit {
		return nil, nil
	}
	return planOn(in, in.Sketch.Graph(core.SuperLevel(in.Holes)))
}

// planOn plans the trees from the nodes of g1.
func planOn(in *engine.Input, g1 *core.Graph) (*engine.Plan, error) {
	nodes := len(in.Core.G.Y)
	unit := tiles.UnitOf(g1.Edges())
	form := recordForm(nodes, len(g1.Y))
	bytes := unit.Form(len(g1.Y), nodes).WholeBytes() + form.WholeBytes()
	switch {
	case !in.Chosen && bytes > autoLimit:
		return nil, nil
	case nodes > maxNodes && bytes <= in.MaxMemory:
		return nil, fmt.Errorf("the engine does not suit the map: the table of the trees engine would take %s for %d graph nodes, and its limit is %d nodes",
			humanize.IBytes(uint64(bytes)), nodes, maxNodes)
	}
	// The build holds the records packed. But how far they shrink is not known before, and a
	// query may unpack them all, so a limit on memory must have room for that too.
	peak := form.WholeBytes()/usualShrinking + int64(len(g1.Y))*(tiles.ContractBytes+forestBytes)
	if bytes > in.MaxMemory {
		peak = max(peak, bytes)
	}
	return &engine.Plan{
		What:         "the table of the trees engine",
		Memory:       peak,
		ThreadMemory: growerBytes(form, unit),
		Build: func(ctx context.Context, w engine.Work) ([]index.Section, error) {
			return build(ctx, in.Core, g1, unit, w)
		},
	}, nil
}

func build(ctx context.Context, c *core.Core, g1 *core.Graph, unit tiles.Unit, w engine.Work) ([]index.Section, error) {
	f, err := newForest(ctx, c, g1, unit, w.Threads)
	if err != nil {
		return nil, err
	}
	growers := parallel.NewScratch(w.Threads, f.newGrower)
	blocks := make([]index.Block, f.form.Blocks())
	err = parallel.ForContext(ctx, w.Threads, len(blocks), func(worker, block int) error {
		blocks[block] = tiles.Pack(growers.Of(worker).grow(block))
		w.Progress("growing trees", len(f.roots(block)), len(f.order))
		return nil
	})
	return []index.Section{index.Encode(graphSection, g1.Code), f.hierarchy.Section(name), {Name: recordsSection, Blocks: blocks}}, err
}

// A forest is all that the trees from the nodes of G1 share. The trees of a block grow
// together, each in its own lane, in a few passes over the edges of G1:
//
//  1. The hierarchy gives the distances from each root.
//  2. Those show the arcs that lie on shortest paths to it.
//  3. The runs follow from all those arcs (runs.go).
//  4. One of them for each node makes a planar tree, with its post-order (postorder.go).
type forest struct {
	hierarchy *tiles.Hierarchy
	// order lists the nodes of G1 by position. Those of G come first.
	order    []graph.NodeID
	nodesOfG int
	form     tiles.Form
	// outward holds the arcs of the drawing, each turned round to lead away from a root.
	outward  []vector.Arc
	runSteps [4][]vector.RaiseStep // by heading
	tour     *tourPlan
}

// forestBytes is the size of a forest for each node of G1, with the garbage of its making.
const forestBytes = 2000

func newForest(ctx context.Context, c *core.Core, g1 *core.Graph, unit tiles.Unit, threads int) (*forest, error) {
	inG1, _ := c.G.Within(&g1.NodeSet)
	f := &forest{order: orderNodes(c.X, &g1.NodeSet, inG1), nodesOfG: len(inG1), form: recordForm(len(inG1), len(g1.Y))}
	positions := tiles.PositionsIn(f.order)
	d := newDrawing(c.X, g1)
	var err error
	if f.hierarchy, err = tiles.NewHierarchy(ctx, d.edges, tiles.PointsOf(c.X, &g1.NodeSet), positions, unit, threads); err != nil {
		return nil, err
	}
	for v, position := range positions {
		for _, arc := range d.edges.Arcs(graph.NodeID(v)) {
			f.outward = append(f.outward, unit.Arc(positions[arc.Head], position, arc.Weight))
		}
	}
	planner := &runPlanner{drawing: d, core: c, positions: positions, cutLine: g1.CutLines(), ranks: newRanks(c)}
	for heading := range core.Heading(4) {
		f.runSteps[heading] = planner.steps(heading, inG1, int32(len(positions)+int(heading)*f.nodesOfG))
	}
	f.tour = newTourPlan(d, positions, f.nodesOfG)
	return f, nil
}

// orderNodes lists the nodes of G, which are given, and then the other nodes of G1.
func orderNodes(x []int64, g1 *core.NodeSet, inG1 []graph.NodeID) []graph.NodeID {
	var first, rest []graph.NodeID
	for _, v := range tiles.NearbyOrder(x, g1) {
		if _, inG := slices.BinarySearch(inG1, v); inG {
			first = append(first, v)
		} else {
			rest = append(rest, v)
		}
	}
	return append(first, rest...)
}

// roots returns the nodes whose trees are in a block.
func (f *forest) roots(block int) []graph.NodeID {
	first := block * tiles.BlockRows
	return f.order[first:min(first+tiles.BlockRows, len(f.order))]
}

// A grower is one thread's memory for growing trees.
type grower struct {
	*forest
	// findTight does the first two steps for a block.
	findTight func(block int)
	// tight holds a set for each arc, and then the set of all lanes.
	tight []vector.LaneSet
	// lines holds a line for each node of G1, and then one for each column of the records.
	lines []vector.Line[uint16]
	turns []turn
	words []uint64
}

// growerBytes returns the memory of a thread: its lines of distances and of runs, its sets
// and turns, and a block as lines, as words and packed.
func growerBytes(records tiles.Form, unit tiles.Unit) int64 {
	const arcBytes = 200 // for the four or so arcs of a node
	perNode := vector.Lanes*(int64(unit.Width)+2) + arcBytes
	return int64(records.Rows)*perNode + 3*8*int64(records.BlockWords()) + index.PackBytes
}

func (f *forest) newGrower() *grower {
	g := &grower{
		forest: f,
		tight:  make([]vector.LaneSet, len(f.outward)+1),
		turns:  make([]turn, len(f.outward)),
		words:  make([]uint64, f.form.BlockWords()),
	}
	g.tight[len(f.outward)] = ^vector.LaneSet(0)
	g.lines = make([]vector.Line[uint16], len(f.order)+len(vector.View[uint16](g.words))/vector.Lanes)
	switch f.hierarchy.Unit.Width {
	case 2:
		g.findTight = tightFinder[uint16](g)
	case 4:
		g.findTight = tightFinder[uint32](g)
	default:
		g.findTight = tightFinder[uint64](g)
	}
	return g
}

func tightFinder[T vector.Unsigned](g *grower) func(block int) {
	phast := tiles.NewPHAST[T](g.hierarchy)
	return func(block int) { vector.Tight(g.tight, phast.FromBlock(block), g.outward) }
}

// grow returns the records of a block, which are valid until the next call.
func (g *grower) grow(block int) []uint64 {
	g.findTight(block)
	runs, record := g.lines[:len(g.order)], g.lines[len(g.order):]
	clear(record)
	for _, steps := range g.runSteps {
		clear(runs)
		vector.Raise(g.lines, g.tight, steps)
	}

	g.tour.chooseParents(g.turns, g.tight)
	numbers, atRoot := record[postOrderArray*g.nodesOfG:], record[recordArrays*g.nodesOfG:]
	for lane, root := range g.roots(block) {
		// The walk's spare line is the first of atRoot, which is written after it.
		for heading, counter := range g.tour.walk(numbers, g.turns, root, uint(lane)) {
			atRoot[heading][lane] = counter
		}
	}
	vector.Interleave(g.words, record)
	return g.words
}
