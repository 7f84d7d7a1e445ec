package table

import (
	"l1sp/internal/core"
	"l1sp/internal/engine/tiles"
	"l1sp/internal/graph"
)

// A mesh is the node set of that name, with the positions of its nodes in the table.
type mesh struct {
	*core.Slots
	// ends holds each slot's node below and node above. For one that is missing the other
	// stands in, at a cost near Far, and on a cut-line without nodes any node does.
	ends [][2]node
	// byPosition holds all nodes.
	byPosition []node
}

// A node is a node of the mesh as the table knows it.
type node struct {
	position uint16
	// row and column are its offsets.
	row, column int32
}

// offsetOf returns the offset in the half table of the distance between two nodes. The
// later position is the row and the earlier the column, and both offsets rise with the position.
func offsetOf(a, b *node) int32 { return max(a.row, b.row) + min(a.column, b.column) }

func nodesOf(half tiles.Form) []node {
	nodes := make([]node, half.Rows)
	for position := range nodes {
		nodes[position] = node{uint16(position), int32(half.RowOffset(position)), int32(half.ColumnOffset(position))}
	}
	return nodes
}

func newMesh(c *core.Core, d *tiles.Distances) *mesh {
	form := d.Form()
	form.Half = true
	m := &mesh{Slots: core.NewSlots(c, d.Rows.NodeSet, core.FineRuler), byPosition: nodesOf(form)}
	m.JoinSightLines()
	last := graph.NodeID(d.Rows.Len() - 1)
	m.ends = make([][2]node, len(m.All))
	for i := range m.All {
		slot := &m.All[i]
		below, above := slot.Above-1, slot.Above
		if slot.Bottom == -graph.Far {
			below = above
		} else if slot.Top == graph.Far {
			above = below
		}
		for k, v := range [2]graph.NodeID{below, above} {
			m.ends[i][k] = m.byPosition[d.Rows.Positions[min(v, last)]]
		}
	}
	return m
}

// entryGateways are the two gateways of an entry: the node below it, then the one above.
type entryGateways struct {
	cost  [2]int64
	nodes [2]node
	// sightLine is shared by the entries on one sight line, whose path is trivial.
	sightLine core.SlotID
}

// findGateways sets g to those of an entry, and returns the steps that this took.
func (m *mesh) findGateways(g *entryGateways, e *core.Entry) (steps int) {
	id, steps := m.CountedFind(e.CutLine, e.Y)
	slot := &m.All[id]
	g.cost[0] = e.Cost + e.Y - slot.Bottom
	g.cost[1] = e.Cost + slot.Top - e.Y
	g.nodes = m.ends[id]
	g.sightLine = slot.SightLine
	return steps
}
