package trees

import (
	"l1sp/internal/core"
	"l1sp/internal/engine/tiles"
	"l1sp/internal/graph"
	"l1sp/internal/index"
)

// A record is what the paper keeps of a tree beside its distances (section 3.1). That of a
// node q of G1 is a row of uint16 with recordArrays arrays over the nodes p of G:
//
//	east, north, west, south   p's run towards q in that heading, in ranks (runs.go)
//	post-order                 p's number in L(q) (postorder.go)
//
// Four more numbers follow: for each heading, the post-order's counter as it passes that
// direction at q.
const (
	postOrderArray = 4
	recordArrays   = 5
)

// recordForm returns the form of all records, given the numbers of nodes of G and of G1.
func recordForm(nodes, roots int) tiles.Form {
	return tiles.Form{Rows: roots, Columns: recordArrays*nodes + 4, Width: 2}
}

// records reads the records of an index.
type records struct {
	*tiles.Table[uint16]
	// row gives the row of each node of G1, and position that of each node of G in an array.
	row, position []graph.NodeID
	// rank holds, by node of G and heading, the rank in which its run is counted.
	rank [][4]uint16
}

func openRecords(c *core.Core, g1 *core.NodeSet, rows, columns tiles.Axis, blocks []index.Block) (*records, error) {
	table, err := tiles.OpenPacked[uint16](recordForm(len(c.G.Y), len(g1.Y)), blocks, c.Accelerators)
	if err != nil {
		return nil, err
	}
	r := &records{Table: table, rank: make([][4]uint16, len(c.G.Y))}
	r.row, _ = rows.Of(g1)
	r.position, _ = columns.Of(&c.G)
	ranks := newRanks(c)
	for v, j := range c.CutLineOf() {
		at := point{c.X[j], c.G.Y[v]}
		x, y := ranks.of(core.East, at), ranks.of(core.North, at)
		r.rank[v] = [4]uint16{core.East: x, core.North: y, core.West: x, core.South: y}
	}
	return r, nil
}

// at returns a number from the record of a node q of G1.
func (r *records) at(q graph.NodeID, array, offset int) uint16 {
	row := int(r.row[q])
	r.Need(row)
	return r.Numbers[r.RowOffset(row)+r.ColumnOffset(array*len(r.position)+offset)]
}

// runReaches reports whether a shortest path from p to q runs straight in the given
// heading as far as the x or the height of the node goal, which lies that way.
func (r *records) runReaches(p, q graph.NodeID, heading core.Heading, goal graph.NodeID) bool {
	return r.at(q, int(heading), int(r.position[p])) >= apart(r.rank[p][heading], r.rank[goal][heading])
}

// turn returns the position of p in q's post-order L(q), counted counter-clockwise from the
// given heading at q. The count wraps round as L(q) does.
func (r *records) turn(p, q graph.NodeID, from core.Heading) uint16 {
	return r.at(q, postOrderArray, int(r.position[p])) - r.at(q, recordArrays, int(from))
}
