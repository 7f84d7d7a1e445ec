package hierarchy

import "l1sp/internal/graph"

// A witness for two neighbours of a node is a way between them that avoids the node
// and is no longer than the way through it. Two neighbours without one need a shortcut.
// This is a cell's memory for finding witnesses.
type witness struct {
	shortcuts []graph.Edge
	touched   []graph.NodeID // the nodes whose dist is set
	heap      graph.Heap
}

// A search for a witness gives up after so many nodes, which only adds a shortcut
// that was not needed.
const witnessLimit = 30

// findShortcuts sets c.shortcuts to those that the removal of a node needs.
func (c *cell) findShortcuts(v graph.NodeID) {
	c.dropDetours(v)
	c.shortcuts = c.shortcuts[:0]
	arcs := c.nodes[v].arcs
	for i := 0; i+1 < len(arcs); i++ {
		from := arcs[i]
		c.start(from.Head, v)
		for _, to := range arcs[i+1:] {
			through := from.Weight + to.Weight
			if !c.reaches(to.Head, through) && !c.search(to.Head, v, through) {
				c.shortcuts = append(c.shortcuts, graph.Edge{A: from.Head, B: to.Head, Weight: through})
			}
		}
		c.forget()
	}
}

// dropDetours removes each edge of v that a way over another neighbour matches.
// Under the L1 metric such ties are common.
func (c *cell) dropDetours(v graph.NodeID) {
	own := &c.nodes[v]
	c.start(v, v)
	own.dist = graph.Far // or each edge would be its own witness
	for i := 0; i < len(own.arcs); {
		arc := own.arcs[i]
		u := &c.nodes[arc.Head]
		u.dist = graph.Far
		if c.reaches(arc.Head, arc.Weight) {
			u.dropArc(v)
			own.dropArc(arc.Head)
			continue
		}
		u.dist = arc.Weight
		i++
	}
	c.forget()
}

// start takes the first step from root.
func (c *cell) start(root, avoid graph.NodeID) {
	c.nodes[root].dist, c.touched = 0, append(c.touched, root)
	for _, arc := range c.nodes[root].arcs {
		if arc.Head != avoid {
			c.nodes[arc.Head].dist, c.touched = arc.Weight, append(c.touched, arc.Head)
		}
	}
}

func (c *cell) forget() {
	for _, v := range c.touched {
		c.nodes[v].dist = graph.Far
	}
	c.touched = c.touched[:0]
}

// reaches reports whether the ways found so far, with at most one more arc, reach
// the goal within a length.
func (c *cell) reaches(goal graph.NodeID, length int64) bool {
	nodes := c.nodes
	if nodes[goal].dist <= length {
		return true
	}
	for _, arc := range nodes[goal].arcs {
		if nodes[arc.Head].dist+arc.Weight <= length {
			return true
		}
	}
	return false
}

// search reports whether it finds a way to the goal within a length. It goes on from
// the ways found so far, best first by their length plus the L1 distance still to go.
func (c *cell) search(goal, avoid graph.NodeID, length int64) bool {
	nodes, target := c.nodes, c.nodes[goal].Point
	c.heap = c.heap[:0]
	for _, v := range c.touched[1:] {
		if left := nodes[v].To(target); nodes[v].dist+left <= length {
			c.heap.Push(graph.Item{Key: searchKey(nodes[v].dist, left), Node: v})
		}
	}
	for taken := 0; len(c.heap) > 0 && taken < witnessLimit; {
		item := c.heap.Pop()
		at := &nodes[item.Node]
		if item.Key > searchKey(at.dist, at.To(target)) {
			continue
		}
		taken++
		for _, arc := range at.arcs {
			u, dist := &nodes[arc.Head], at.dist+arc.Weight
			left := u.To(target)
			if dist+left > length || dist >= u.dist || arc.Head == avoid {
				continue
			}
			if u.dist == graph.Far {
				c.touched = append(c.touched, arc.Head)
			}
			u.dist = dist
			if arc.Head == goal {
				return true
			}
			c.heap.Push(graph.Item{Key: searchKey(dist, left), Node: arc.Head})
		}
	}
	return false
}

// searchKey orders the nodes of a search by the length of the way so far and the least
// that is left. The latter counts a little more, so that ties go to the node nearest the goal.
func searchKey(dist, left int64) int64 { return dist + left + left/8 }
