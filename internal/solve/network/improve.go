package network

import (
	"context"
	"math/rand/v2"
	"slices"

	"l1sp/internal/graph"
	"l1sp/internal/parallel"
)

const (
	// So many windows are solved side by side, on any number of threads.
	windowsAtOnce = 8
	// mostRounds bounds the passes over the pins. Later ones try only the pins near a change.
	mostRounds = 6
)

// An improver holds the state of improve.
type improver struct {
	*tree
	// paths are the tree's key paths, depth first. Those below path i come before position after[i].
	paths []keyPath
	after []int
	// pathOf gives each node of the tree the path that leads to it, or -1 for the root. It is
	// outside for all other nodes.
	pathOf []int32
	// isTried says of each node that a window has been round it since the last change nearby.
	isTried []bool
	solvers []*windowSolver // by worker
}

const outside = -2

// improve solves one window after another, until none round any pin makes the tree shorter.
func (t *tree) improve(ctx context.Context, threads int) error {
	n := t.graph.Len()
	im := &improver{tree: t, pathOf: slices.Repeat([]int32{outside}, n), isTried: make([]bool, n)}
	for range min(threads, windowsAtOnce) {
		im.solvers = append(im.solvers, &windowSolver{improver: im, dist: slices.Repeat([]int64{graph.Far}, n), local: make([]graph.NodeID, n)})
	}
	im.number()
	// A fixed shuffle keeps the pins of a batch apart, also where their order follows the map.
	order := slices.Clone(t.pins)
	rand.New(rand.NewPCG(1, 0)).Shuffle(len(order), func(a, b int) { order[a], order[b] = order[b], order[a] })
	for range mostRounds {
		for pins := range slices.Chunk(order, windowsAtOnce) {
			untried := slices.DeleteFunc(slices.Clone(pins), func(pin graph.NodeID) bool { return im.isTried[pin] })
			if err := im.try(ctx, untried); err != nil {
				return err
			}
		}
	}
	return nil
}

// try solves the windows round some pins side by side. Most bring no change. The first change is
// made, and the other windows that had one are solved again, on the new tree.
func (im *improver) try(ctx context.Context, pins []graph.NodeID) error {
	for len(pins) > 0 {
		changes := make([]*change, len(pins))
		err := parallel.ForContext(ctx, len(im.solvers), len(pins), func(worker, i int) (err error) {
			changes[i], err = im.solvers[worker].solveAt(ctx, pins[i])
			return err
		})
		if err != nil {
			return err
		}
		var first *change
		var again []graph.NodeID
		for i, c := range changes {
			im.isTried[pins[i]] = true
			if first == nil {
				first = c
			} else if c != nil {
				again = append(again, pins[i])
			}
		}
		if first != nil {
			im.apply(first)
		}
		pins = again
	}
	return nil
}

// A change replaces the paths of a window by other edges.
type change struct {
	removed []keyPath
	added   []graph.Edge
	// near are the pins round it.
	near []graph.NodeID
}

func (im *improver) apply(c *change) {
	for _, p := range c.removed {
		for k := range p.edges {
			im.remove(p.nodes[k], p.nodes[k+1])
		}
	}
	for _, e := range c.added {
		im.add(e)
	}
	for _, p := range c.removed {
		im.prune(p.nodes[0])
		im.prune(p.end())
	}
	for _, pin := range c.near {
		im.isTried[pin] = false
	}
	im.number()
}

// number lists the key paths anew.
func (im *improver) number() {
	for _, p := range im.paths {
		for _, v := range p.nodes {
			im.pathOf[v] = outside
		}
	}
	im.paths = im.keyPaths()
	im.pathOf[im.pins[0]] = -1
	for i, p := range im.paths {
		for _, v := range p.nodes[1:] {
			im.pathOf[v] = int32(i)
		}
	}
	im.after = append(im.after[:0], make([]int, len(im.paths))...)
	for i, p := range slices.Backward(im.paths) {
		im.after[i] = max(im.after[i], i+1)
		if above := im.pathOf[p.nodes[0]]; above >= 0 {
			im.after[above] = max(im.after[above], im.after[i])
		}
	}
}
