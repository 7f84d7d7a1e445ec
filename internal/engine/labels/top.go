package labels

import (
	"math/rand/v2"
	"slices"

	"l1sp/internal/graph"

	"l1sp/internal/parallel"
)

const (
	// Each round samples trees until a node lies in about so many.
	sampleCover = 8
	// Each round picks one hub for so many picked before.
	roundGrowth = 3
)

// A top labels the dense part of the graph, where contraction stalls. It picks as
// the next hubs the nodes on the most shortest paths that no hub covers yet, judged
// from sampled trees (Delling et al., robust distance queries), and hands each hub
// to the nodes that need it by a pruned search (Akiba et al., pruned landmarks).
type top struct {
	graph  *graph.Graph
	labels []Label
	hubs   []graph.NodeID // by falling importance
}

// labelTop returns the labels of g's nodes, and its nodes in the order of their hub numbers.
func labelTop(g *graph.Graph, opt Options) *top {
	t := &top{graph: g, labels: make([]Label, g.Len())}
	pruners := parallel.NewScratch(opt.Threads, t.newPruner)
	waiting := make([]graph.NodeID, g.Len())
	for v := range waiting {
		waiting[v] = graph.NodeID(v)
	}
	rng := rand.New(rand.NewPCG(1, 1))
	meanTree := g.Len()
	for len(waiting) > 0 {
		rng.Shuffle(len(waiting), func(i, j int) { waiting[i], waiting[j] = waiting[j], waiting[i] })
		trees := make([]tree, min(len(waiting), sampleCover*len(waiting)/meanTree+1))
		parallel.For(opt.Threads, len(trees), func(worker, i int) { trees[i] = pruners.Of(worker).tree(waiting[i]) })
		s := newSample(g.Len(), trees)
		meanTree = len(s.node)/len(trees) + 1
		picked := s.pick(waiting, min(len(waiting), len(t.hubs)/roundGrowth+1))
		for _, hub := range picked {
			pruners.Of(0).addHub(hub)
		}
		waiting = slices.DeleteFunc(waiting, func(v graph.NodeID) bool { return s.picked[v] })
		opt.Progress("choosing hubs", len(picked), g.Len())
	}
	return t
}

// A pruner is one worker's memory for searches that stop at covered paths.
type pruner struct {
	*top
	search *graph.Search
	toHub  []int64 // the root's label, spread out by hub
	place  []int32
}

func (t *top) newPruner() *pruner {
	n := t.graph.Len()
	return &pruner{top: t, search: graph.NewSearch(t.graph), toHub: slices.Repeat([]int64{graph.Far}, n), place: make([]int32, n)}
}

// explore visits, by rising distance, the nodes whose shortest paths from root
// pass no hub. Where paths tie, one through a hub is enough.
func (p *pruner) explore(root graph.NodeID, visit func(v graph.NodeID, dist int64)) {
	own := p.labels[root]
	for i, hub := range own.Hubs {
		p.toHub[hub] = own.Dist[i]
	}
	p.search.Run(root, func(v graph.NodeID, dist int64) bool {
		if covered(p.labels[v], p.toHub, dist) {
			return false
		}
		visit(v, dist)
		return true
	})
	for _, hub := range own.Hubs {
		p.toHub[hub] = graph.Far
	}
}

// covered reports whether a hub of the label gives a way no longer than dist. It
// tries the least important first, which lie nearest and succeed most often.
func covered(label Label, toHub []int64, dist int64) bool {
	lengths := label.Dist[:len(label.Hubs)]
	for i := len(lengths) - 1; i >= 0; i-- {
		if toHub[label.Hubs[i]]+lengths[i] <= dist {
			return true
		}
	}
	return false
}

func (p *pruner) addHub(root graph.NodeID) {
	hub := int32(len(p.hubs))
	p.hubs = append(p.hubs, root)
	p.explore(root, func(v graph.NodeID, dist int64) {
		label := &p.labels[v]
		label.Hubs, label.Dist = append(label.Hubs, hub), append(label.Dist, dist)
	})
}

// tree returns the tree of the uncovered shortest paths from root.
func (p *pruner) tree(root graph.NodeID) tree {
	var t tree
	p.explore(root, func(v graph.NodeID, _ int64) {
		parent := int32(-1)
		if v != root {
			parent = p.place[p.search.Via[v].Head]
		}
		p.place[v], t = int32(len(t)), append(t, branch{node: v, parent: parent})
	})
	return t
}
