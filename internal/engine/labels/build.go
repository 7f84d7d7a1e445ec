package labels

import (
	"context"
	"fmt"
	"math"

	"l1sp/internal/core"
	"l1sp/internal/engine"
	"l1sp/internal/engine/labels/hierarchy"
	"l1sp/internal/engine/labels/hubs"
	"l1sp/internal/graph"
	"l1sp/internal/index"
)

// defaultBudget returns the bytes of labels for a graph with so many nodes. It labels
// all of a town, and about one node in thirty of a city.
func defaultBudget(nodes int) int64 {
	const base, perNode, round = 512 << 20, 72, 64 << 20
	return base + perNode*int64(nodes)/round*round
}

// allLabels returns the bytes to expect in the labels of all nodes. The factors are
// those of towns, the worst of the maps measured.
func allLabels(nodes int) int64 {
	fourthRoot := int64(math.Sqrt(math.Sqrt(float64(nodes)))) // exact on every processor
	return hubs.ReachBytes * int64(nodes) * (4 + 6*fourthRoot)
}

// The peak memory of a build, as measured with the garbage collector's slack.
const (
	contractionPerNode = 230
	labellingPerNode   = 130
	labellingPerByte   = 1.5 // of the labels
	threadBytes        = 32 << 20
	threadPerNode      = 1
)

// peakMemory returns the bytes that a build takes beyond its input and its threads.
func peakMemory(nodes int, budget int64) int64 {
	labels := min(budget, allLabels(nodes))
	return max(contractionPerNode*int64(nodes), labellingPerNode*int64(nodes)+int64(labellingPerByte*float64(labels)))
}

func plan(in *engine.Input) (*engine.Plan, error) {
	nodes := countNodes(in.Core)
	p := &engine.Plan{What: "the labels engine", ThreadMemory: min(threadBytes, 256*int64(nodes)) + threadPerNode*int64(nodes)}
	budget := in.Budget
	if budget == 0 {
		budget = defaultBudget(nodes)
		if fitting := largestBudget(nodes, in.MaxMemory-p.ThreadMemory); peakMemory(nodes, budget) > in.MaxMemory-p.ThreadMemory && fitting > 0 {
			p.Notes = append(p.Notes, fmt.Sprintf(
				"the labels get %s instead of %s, to fit the memory; distances are the same, and queries slower", size(fitting), size(budget)))
			budget = fitting
		}
	}
	p.Memory = peakMemory(nodes, budget)
	p.Build = func(ctx context.Context, w engine.Work) ([]index.Section, error) {
		return build(ctx, in.Core, budget, contraction(nodes, budget), w)
	}
	return p, nil
}

// largestBudget returns the largest budget with which a build fits the memory, or 0.
func largestBudget(nodes int, memory int64) int64 {
	if memory < contractionPerNode*int64(nodes) {
		return 0
	}
	return int64(float64(memory-labellingPerNode*int64(nodes)) / labellingPerByte)
}

// contraction says how far to contract. Sampling orders the top better than contraction
// does, but takes longer. And queries are slow unless the budget labels the whole top.
func contraction(nodes int, budget int64) hierarchy.Options {
	const degree, degreeIfPressed = 32, 96
	top := min(nodes/64, 1<<15+nodes/256)
	labelBytes := allLabels(nodes)/int64(max(nodes, 1)) + 1
	if affordable := budget / labelBytes; affordable < int64(top) {
		return hierarchy.Options{Top: int(affordable), Degree: degreeIfPressed}
	}
	return hierarchy.Options{Top: top, Degree: degree}
}

// build returns the engine's sections for the graph G of a core.
func build(ctx context.Context, c *core.Core, budget int64, opt hierarchy.Options, w engine.Work) ([]index.Section, error) {
	points := make([]hierarchy.Point, countNodes(c))
	c.EachNodePoint(0, graph.NodeID(len(points)), func(v graph.NodeID, x, y int64) { points[v] = hierarchy.Point{X: x, Y: y} })
	opt.Threads = w.Threads
	opt.Progress = func(more int) { w.Progress("contracting", more, len(points)) }
	opt.Progress(0)
	// The graph is not the one that c keeps, so that it is freed after the first step.
	h, err := hierarchy.Contract(ctx, core.NewGraph(c.X, &c.G, c.Links, c.Canals), points, opt)
	if err != nil {
		return nil, err
	}
	l, err := hubs.Build(ctx, h, hubs.Options{Budget: budget / hubs.ReachBytes, Threads: w.Threads, Progress: w.Progress})
	if err != nil {
		return nil, err
	}
	p := &packer{Work: w, hierarchy: h, labelling: l, shift: c.CommonShift(), budget: budget, g: &c.G}
	return p.sections(ctx)
}
