package trees

import (
	"cmp"
	"slices"

	"l1sp/internal/core"
	"l1sp/internal/graph"
)

// A forest is the mesh, drawn in the plane: each node's arcs run counter-clockwise,
// and an arc's tag is the position of the arc back among those of its head.
type forest struct {
	edges   *graph.Graph
	targets []graph.NodeID // the mesh node of each node of G
	isG     []uint16       // 1 for those, else 0
	// before counts, by node and heading, the arcs that come before that straight direction.
	before [][4]int32
	// straight holds each node's straight arc by heading. Where there is none it is
	// a loop of weight 1, which lies on no shortest path.
	straight [4][]graph.Arc
	// rank holds by heading the ranks in which runs are counted.
	rank [4][]uint16
}

func newForest(c *core.Core, mesh *core.Graph) *forest {
	n := len(mesh.Y)
	f := &forest{edges: mesh.Edges(), isG: make([]uint16, n), before: make([][4]int32, n)}
	f.targets, _ = c.G.Within(&mesh.Layer)
	for _, v := range f.targets {
		f.isG[v] = 1
	}
	x, y := ranks(c, &mesh.Layer)
	f.rank = [4][]uint16{core.East: x, core.North: y, core.West: x, core.South: y}
	for v := range graph.NodeID(n) {
		f.orderArcs(mesh, v)
	}
	var backs []int32
	for v := range graph.NodeID(n) {
		for _, arc := range f.edges.Arcs(v) {
			backs = append(backs, int32(slices.Index(f.edges.Arcs(arc.Head), graph.Arc{Weight: arc.Weight, Head: v, Tag: arc.Tag})))
		}
	}
	for v := range graph.NodeID(n) {
		for i := range f.edges.Arcs(v) {
			f.edges.Arcs(v)[i].Tag, backs = backs[0], backs[1:]
		}
	}
	return f
}

// orderArcs sorts the arcs of v, the next node, and notes its straight ones.
func (f *forest) orderArcs(mesh *core.Graph, v graph.NodeID) {
	arcs := f.edges.Arcs(v)
	slices.SortStableFunc(arcs, func(a, b graph.Arc) int {
		headingA, offsetA := mesh.Bearing(v, a)
		headingB, offsetB := mesh.Bearing(v, b)
		return cmp.Or(cmp.Compare(headingA, headingB), cmp.Compare(offsetA, offsetB))
	})
	for straight := range core.Heading(4) {
		f.straight[straight] = append(f.straight[straight], graph.Arc{Head: v, Weight: 1})
		for _, arc := range arcs {
			switch heading, offset := mesh.Bearing(v, arc); {
			case heading < straight || heading == straight && offset < 0:
				f.before[v][straight]++
			case heading == straight && arc.Tag < 0:
				f.straight[straight][v] = arc
			}
		}
	}
}

// A grower is one worker's memory for growing trees.
type grower struct {
	*forest
	*graph.Search
	size, number []uint16
}

func (f *forest) newGrower() *grower {
	n := f.edges.Len()
	return &grower{forest: f, Search: graph.NewSearch(f.edges), size: make([]uint16, n), number: make([]uint16, n)}
}

// describe fills a zeroed row of records for the tree just grown.
func (g *grower) describe(row []uint16) {
	n := len(g.targets)
	for heading := range core.Heading(4) {
		g.runs(heading, row[int(heading)*n:][:n])
	}
	g.postOrder(row[postOrderArray*n:][:n], row[recordArrays*n:][:4])
}

// runs finds how far any shortest path to the root, not only the tree's, goes
// straight from each node. It stands in for the paper's last edge.
func (g *grower) runs(heading core.Heading, out []uint16) {
	end, dist, rank, straight := g.number, g.Dist, g.rank[heading], g.straight[heading]
	// Nodes are numbered from the west and the south, so in this order each comes after the next on its run.
	v, step := 0, 1
	if heading == core.East || heading == core.North {
		v, step = len(end)-1, -1
	}
	for ; uint(v) < uint(len(end)); v += step {
		arc, reached := straight[v], rank[v]
		if onward := end[arc.Head]; dist[arc.Head]+arc.Weight == dist[v] {
			reached = onward
		}
		end[v] = reached
	}
	for p, v := range g.targets {
		out[p] = max(end[v], rank[v]) - min(end[v], rank[v])
	}
}

// postOrder numbers the nodes of G as a counter-clockwise walk round the tree
// leaves them: the paper's L(q) (sec:equal). It also notes the counter as the walk
// passes each straight edge of the root.
func (g *grower) postOrder(out, atRoot []uint16) {
	size, via, root := g.size, g.Via, g.Order[0]
	copy(size, g.isG)
	for i := len(g.Order) - 1; i > 0; i-- {
		size[via[g.Order[i]].Head] += size[g.Order[i]]
	}
	// number[v] is the counter on entering v until v's turn comes, then on leaving it.
	via[root].Head, g.number[root] = -1, 0
	for heading, before := range g.before[root] {
		atRoot[heading] = g.enter(root, g.edges.Arcs(root)[:before], 0)
	}
	g.number[root] = g.enter(root, g.edges.Arcs(root), 0)
	for _, v := range g.Order[1:] {
		// Subtrees without nodes of G need no numbers.
		if arcs, up := g.edges.Arcs(v), via[v].Tag; size[v] > g.isG[v] {
			g.number[v] = g.enter(v, arcs[:up], g.enter(v, arcs[up+1:], g.number[v]))
		}
	}
	for p, v := range g.targets {
		if g.Dist[v] != graph.Far {
			out[p] = g.number[v]
		}
	}
}

// enter passes the counter through the subtrees behind some arcs of v, and returns it.
func (g *grower) enter(v graph.NodeID, arcs []graph.Arc, counter uint16) uint16 {
	for _, arc := range arcs {
		if via := &g.Via[arc.Head]; via.Head == v && via.Tag == arc.Tag {
			g.number[arc.Head] = counter
			counter += g.size[arc.Head]
		}
	}
	return counter
}
