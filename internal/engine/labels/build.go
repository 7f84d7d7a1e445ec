package labels

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"l1sp/internal/core"
	"l1sp/internal/engine"
	"l1sp/internal/engine/hierarchy"
	"l1sp/internal/engine/labels/hubs"
	"l1sp/internal/graph"
	"l1sp/internal/index"
	"l1sp/internal/memory"
)

// defaultBudget returns the bytes of labels for a graph with so many nodes. It labels
// all of a town, and about one node in thirty of a city.
func defaultBudget(nodes int) int64 {
	const base, perNode, round = 512 << 20, 72, 64 << 20
	return base + perNode*int64(nodes)/round*round
}

// allLabels returns the bytes to expect in the labels of all nodes. The factor is
// that of towns, the worst of the maps measured.
func allLabels(nodes int) int64 {
	fourthRoot := int64(math.Sqrt(math.Sqrt(float64(nodes)))) // exact on every processor
	return hubs.EntryBytes * int64(nodes) * (1 + 19*fourthRoot/4)
}

// The peak memory of a build, as measured with the garbage collector's slack.
const (
	contractionPerNode = 255
	labellingPerNode   = 130
	labellingPerByte   = 1.3 // of the labels
	// A thread takes this for each node, up to threadBytes.
	threadPerNode = 64
	threadBytes   = 32 << 20
)

// peakMemory returns the bytes that a build takes beyond its input and its threads.
func peakMemory(nodes int, budget int64) int64 {
	labels := min(budget, allLabels(nodes))
	return max(contractionPerNode*int64(nodes), labellingPerNode*int64(nodes)+int64(labellingPerByte*float64(labels)))
}

func plan(in *engine.Input) (*engine.Plan, error) {
	nodes := countNodes(in.Core)
	p := &engine.Plan{What: "the labels engine", ThreadMemory: min(threadBytes, threadPerNode*int64(nodes))}
	wanted := cmp.Or(in.Budget, defaultBudget(nodes))
	most := largestBudget(nodes, in.MaxMemory-p.ThreadMemory)
	p.Memory = peakMemory(nodes, wanted)
	if in.Budget == 0 && most > 0 {
		p.Memory = peakMemory(nodes, min(wanted, most))
	}
	p.Build = func(ctx context.Context, w engine.Work) ([]index.Section, error) {
		// Only the build tells whether the labels need all that is wanted.
		budget := min(wanted, most)
		labelled, err := label(ctx, in.Core, budget, contraction(nodes, budget), w)
		switch {
		case err != nil:
			return nil, err
		case budget == wanted || len(labelled.labelling.Nodes) == nodes:
			labelled.budget = wanted
		case in.Budget != 0:
			return nil, fmt.Errorf("%w: the labels outgrew their estimate, and only %s of them fit", memory.ErrShort, size(most))
		default:
			p.Notes = append(p.Notes, fmt.Sprintf(
				"the labels get %s instead of %s, to fit the memory; distances are the same, and queries slower", size(budget), size(wanted)))
		}
		return labelled.sections(ctx)
	}
	return p, nil
}

// largestBudget returns the largest budget with which a build fits so many bytes, or 0.
func largestBudget(nodes int, bytes int64) int64 {
	if bytes < contractionPerNode*int64(nodes) {
		return 0
	}
	return int64(float64(bytes-labellingPerNode*int64(nodes)) / labellingPerByte)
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

// label contracts and labels the graph G of a core.
func label(ctx context.Context, c *core.Core, budget int64, opt hierarchy.Options, w engine.Work) (*packer, error) {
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
	l, err := hubs.Build(ctx, h, hubs.Options{Budget: budget / hubs.EntryBytes, Threads: w.Threads, Progress: w.Progress})
	if err != nil {
		return nil, err
	}
	return &packer{Work: w, hierarchy: h, labelling: l, shift: c.CommonShift(), budget: budget, core: c}, nil
}
