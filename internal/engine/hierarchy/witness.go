package hierarchy

import "l1sp/internal/graph"

// A witness for two neighbours of a node is a way between them that avoids the node
// and is no longer than the way through it. Two neighbours without one need a shortcut.
// This is a sector's memory for finding witnesses.
type witness struct {
	shortcuts []graph.Edge
	touched   []graph.NodeID // the nodes whose dist is set
	heap      graph.Heap
}

// A search for a witness gives up after so many nodes, which only adds a shortcut
// that was not needed.
const witnessLimit = 30

// findShortcuts sets d.shortcuts to those that the removal of a node needs.
func (d *sector) findShortcuts(v graph.NodeID) {
	d.dropDetours(v)
	d.shortcuts = d.shortcuts[:0]
	arcs := d.nodes[v].arcs
	for i := 0; i+1 < len(arcs); i++ {
		from := arcs[i]
		d.start(from.Head, v)
		for _, to := range arcs[i+1:] {
			through := from.Weight + to.Weight
			if !d.reaches(to.Head, through) && !d.search(to.Head, v, through) {
				d.shortcuts = append(d.shortcuts, graph.Edge{A: from.Head, B: to.Head, Weight: through})
			}
		}
		d.forget()
	}
}

// dropDetours removes each edge of v that a way over another neighbour matches.
// Under the L1 metric such ties are common.
func (d *sector) dropDetours(v graph.NodeID) {
	own := &d.nodes[v]
	d.start(v, v)
	own.dist = graph.Far // or each edge would be its own witness
	for i := 0; i < len(own.arcs); {
		arc := own.arcs[i]
		u := &d.nodes[arc.Head]
		u.dist = graph.Far
		if d.reaches(arc.Head, arc.Weight) {
			u.dropArc(v)
			own.dropArc(arc.Head)
			continue
		}
		u.dist = arc.Weight
		i++
	}
	d.forget()
}

// start takes the first step from root.
func (d *sector) start(root, avoid graph.NodeID) {
	d.nodes[root].dist, d.touched = 0, append(d.touched, root)
	for _, arc := range d.nodes[root].arcs {
		if arc.Head != avoid {
			d.nodes[arc.Head].dist, d.touched = arc.Weight, append(d.touched, arc.Head)
		}
	}
}

func (d *sector) forget() {
	for _, v := range d.touched {
		d.nodes[v].dist = graph.Far
	}
	d.touched = d.touched[:0]
}

// reaches reports whether the ways found so far, with at most one more arc, reach
// the goal within a length.
func (d *sector) reaches(goal graph.NodeID, length int64) bool {
	nodes := d.nodes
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
func (d *sector) search(goal, avoid graph.NodeID, length int64) bool {
	nodes, target := d.nodes, d.nodes[goal].Point
	d.heap = d.heap[:0]
	for _, v := range d.touched[1:] {
		if left := nodes[v].To(target); nodes[v].dist+left <= length {
			d.heap.Push(graph.Item{Key: promise(nodes[v].dist, left), Node: v})
		}
	}
	for taken := 0; len(d.heap) > 0 && taken < witnessLimit; {
		item := d.heap.Pop()
		at := &nodes[item.Node]
		if item.Key > promise(at.dist, at.To(target)) {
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
				d.touched = append(d.touched, arc.Head)
			}
			u.dist = dist
			if arc.Head == goal {
				return true
			}
			d.heap.Push(graph.Item{Key: promise(dist, left), Node: arc.Head})
		}
	}
	return false
}

// promise orders the nodes of a search by the length of the way so far and the least
// that is left. The latter counts a little more, so that ties go to the node nearest the goal.
func promise(dist, left int64) int64 { return dist + left + left/8 }
