package hubs

import (
	"context"
	"math/rand/v2"
	"slices"

	"l1sp/internal/engine/hierarchy"
	"l1sp/internal/graph"
	"l1sp/internal/memory"
	"l1sp/internal/parallel"
)

const (
	// Each round samples trees until a node lies in about so many.
	sampleCover = 8
	// Each round picks one hub for so many picked before.
	roundGrowth = 3
	// Each batch searches from one hub for so many handed out before.
	batchGrowth = 16
	// Each round drops about so many bytes for each node.
	roundGarbage = 1000
)

// A top labels the dense part of the graph, where contraction stalls. It picks as
// the next hubs the nodes on the most shortest paths that no hub covers yet, judged
// from sampled trees (Delling et al., robust distance queries), and hands each hub
// to the nodes that need it by a pruned search (Akiba et al., pruned landmarks).
type top struct {
	graph   *graph.Graph
	labels  []Label
	hubs    []graph.NodeID // by rank
	rank    []int32        // by node; the number of nodes until it is picked
	threads int
	pruners *parallel.Scratch[pruner]
}

// labelTop labels as much of the top as the budget allows.
func labelTop(ctx context.Context, h *hierarchy.Hierarchy, opt Options) (*Labelling, error) {
	n := len(h.Top)
	t := &top{graph: h.TopGraph, labels: make([]Label, n), rank: slices.Repeat([]int32{int32(n)}, n), threads: opt.Threads}
	t.pruners = parallel.NewScratch(opt.Threads, t.newPruner)
	waiting := make([]graph.NodeID, n)
	for v := range waiting {
		waiting[v] = graph.NodeID(v)
	}
	l := &Labelling{}
	random := rand.New(rand.NewPCG(1, 1))
	for budget, meanTree := opt.Budget, n; len(waiting) > 0; {
		random.Shuffle(len(waiting), func(i, j int) { waiting[i], waiting[j] = waiting[j], waiting[i] })
		roots := waiting[:min(len(waiting), sampleCover*len(waiting)/meanTree+1)]
		s, err := t.sample(ctx, roots)
		if err != nil {
			return nil, err
		}
		meanTree = s.size()/len(roots) + 1
		first := len(t.hubs)
		picked := s.pick(waiting, min(len(waiting), first/roundGrowth+1))
		waiting = slices.DeleteFunc(waiting, func(v graph.NodeID) bool { return s.picked[v] })
		for len(picked) > 0 {
			batch := picked[:min(len(picked), len(t.hubs)/batchGrowth+1)]
			if err := t.addHubs(ctx, batch); err != nil {
				return nil, err
			}
			picked = picked[len(batch):]
			opt.Progress("choosing hubs", len(batch), n)
		}
		// The label of a hub is complete, as no less important one can enter it.
		for _, v := range t.hubs[first:] {
			t.labels[v] = slices.Clone(t.labels[v])
			l.Nodes, l.Labels = append(l.Nodes, h.Top[v]), append(l.Labels, t.labels[v])
		}
		var fits bool
		if budget, fits = l.spend(budget, first); !fits {
			opt.Progress("choosing hubs", len(waiting), n)
			break
		}
		memory.Collect(roundGarbage * int64(n))
	}
	return l, nil
}

// sample returns the trees of the uncovered shortest paths from the roots.
func (t *top) sample(ctx context.Context, roots []graph.NodeID) (*sample, error) {
	slices.Sort(roots) // near roots read the same labels
	trees := make([]tree, len(roots))
	err := parallel.ForContext(ctx, t.threads, len(trees), func(worker, i int) error {
		trees[i] = t.pruners.Of(worker).tree(roots[i])
		return nil
	})
	if err != nil {
		return nil, err
	}
	return newSample(t.graph.Len(), trees), nil
}

// A claim says that a node needs a hub, which is at a distance from it.
type claim struct {
	dist int64
	node graph.NodeID
}

// addHubs makes the nodes the next hubs. All search at once, against the labels as they are.
func (t *top) addHubs(ctx context.Context, batch []graph.NodeID) error {
	first := len(t.hubs)
	for _, v := range batch {
		t.rank[v], t.hubs = int32(len(t.hubs)), append(t.hubs, v)
	}
	claims := make([][]claim, len(batch))
	roots := slices.Sorted(slices.Values(batch)) // near roots read the same labels
	err := parallel.ForContext(ctx, t.threads, len(roots), func(worker, i int) error {
		claims[int(t.rank[roots[i]])-first] = t.pruners.Of(worker).claims(roots[i])
		return nil
	})
	if err != nil {
		return err
	}
	// Each thread reads all claims, and files those of its own nodes.
	shares := min(parallel.Workers(t.threads), 8)
	parallel.For(t.threads, shares, func(_, share int) {
		lo, hi := graph.NodeID(share*len(t.labels)/shares), graph.NodeID((share+1)*len(t.labels)/shares)
		for i, own := range claims {
			for _, c := range own {
				if lo <= c.node && c.node < hi {
					t.labels[c.node] = appendEntry(t.labels[c.node], NewEntry(int32(first+i), c.dist))
				}
			}
		}
	})
	return nil
}

// appendEntry is append with less room to spare.
func appendEntry(label Label, r Entry) Label {
	if len(label) == cap(label) {
		label = append(slices.Grow(Label(nil), len(label)+len(label)/4+8), label...)
	}
	return append(label, r)
}
