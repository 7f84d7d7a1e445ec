package tiles

import (
	"cmp"
	"context"
	"slices"

	"l1sp/internal/graph"
	"l1sp/internal/vector"
)

// witnessNodes is how many nodes the search for a way round a node may settle. Paths of
// equal length abound in L1, so most shortcuts prove needless within that many.
const witnessNodes = 150

// ContractBytes is the memory that NewHierarchy takes for each node, with its garbage and
// that of writing the result.
const ContractBytes = 1000

// A contractor takes the nodes out of a graph one by one, and keeps the distances
// between the others by adding shortcuts.
type contractor struct {
	// arcs holds the arcs between the nodes that are left.
	arcs      [][]graph.Arc
	shortcuts []graph.Edge

	// The memory of searchAround.
	dist    []int64
	reached []graph.NodeID
	heap    graph.Heap
}

// contract returns the hops of a Hierarchy of g, in which node v has the line seats[v].
// It always takes a node that needs few shortcuts, since a sweep pays for each arc alike.
func contract(ctx context.Context, g *graph.Graph, seats []graph.NodeID, unit Unit) ([]vector.Hop, error) {
	c := &contractor{arcs: make([][]graph.Arc, g.Len()), dist: slices.Repeat([]int64{graph.Far}, g.Len())}
	var queue graph.Heap
	for v := range graph.NodeID(g.Len()) {
		for _, arc := range g.Arcs(v) {
			if arc.Head != v {
				c.join(v, arc.Head, arc.Weight)
			}
		}
		queue.Push(graph.Item{Node: v})
	}
	var hops []vector.Hop
	for len(queue) > 0 {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		next := queue.Pop()
		v := next.Node
		c.findShortcuts(v)
		// A key is the count of shortcuts when last looked at, and may be out of date.
		if count := int64(len(c.shortcuts)); count > next.Key && len(queue) > 0 && count > queue[0].Key {
			queue.Push(graph.Item{Key: count, Node: v})
			continue
		}
		for _, arc := range c.arcs[v] {
			hops = append(hops, unit.Hop(seats[arc.Head], seats[v], arc.Weight))
		}
		c.remove(v)
	}
	slices.Reverse(hops)
	return hops, nil
}

// join adds an arc, or shortens the one that is there.
func (c *contractor) join(tail, head graph.NodeID, weight int64) {
	arcs := c.arcs[tail]
	if i := slices.IndexFunc(arcs, func(arc graph.Arc) bool { return arc.Head == head }); i >= 0 {
		arcs[i].Weight = min(arcs[i].Weight, weight)
		return
	}
	c.arcs[tail] = append(arcs, graph.Arc{Head: head, Weight: weight})
}

// remove replaces v by the shortcuts just found for it.
func (c *contractor) remove(v graph.NodeID) {
	for _, arc := range c.arcs[v] {
		c.arcs[arc.Head] = slices.DeleteFunc(c.arcs[arc.Head], func(back graph.Arc) bool { return back.Head == v })
	}
	c.arcs[v] = nil
	for _, s := range c.shortcuts {
		c.join(s.A, s.B, s.Weight)
		c.join(s.B, s.A, s.Weight)
	}
}

// findShortcuts lists the pairs of v's neighbours for which no way round v is found
// that is as short as the way through it.
func (c *contractor) findShortcuts(v graph.NodeID) {
	c.shortcuts = c.shortcuts[:0]
	arcs := c.arcs[v]
	slices.SortStableFunc(arcs, func(a, b graph.Arc) int { return cmp.Compare(a.Weight, b.Weight) })
	for i := 1; i < len(arcs); i++ {
		farther := arcs[i]
		c.searchAround(v, farther.Head, farther.Weight+arcs[i-1].Weight)
		for _, nearer := range arcs[:i] {
			if through := farther.Weight + nearer.Weight; c.dist[nearer.Head] > through {
				c.shortcuts = append(c.shortcuts, graph.Edge{A: farther.Head, B: nearer.Head, Weight: through})
			}
		}
	}
}

// searchAround sets c.dist to the lengths, up to limit, of some paths from root that avoid v.
func (c *contractor) searchAround(v, root graph.NodeID, limit int64) {
	for _, u := range c.reached {
		c.dist[u] = graph.Far
	}
	c.reached = append(c.reached[:0], root, v)
	c.dist[root] = 0
	c.dist[v] = 0 // so that no arc enters it
	c.heap = append(c.heap[:0], graph.Item{Node: root})
	for settled := 0; settled < witnessNodes && len(c.heap) > 0; {
		at := c.heap.Pop()
		if at.Key > c.dist[at.Node] {
			continue
		}
		settled++
		for _, arc := range c.arcs[at.Node] {
			if length := at.Key + arc.Weight; length <= limit && length < c.dist[arc.Head] {
				c.dist[arc.Head] = length
				c.reached = append(c.reached, arc.Head)
				c.heap.Push(graph.Item{Key: length, Node: arc.Head})
			}
		}
	}
}
