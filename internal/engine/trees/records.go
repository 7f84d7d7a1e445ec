package trees

import (
	"slices"

	"l1sp/internal/core"
	"l1sp/internal/engine/tiles"
	"l1sp/internal/graph"
	"l1sp/internal/space"
)

// The arrays in a row of records, after the four of the runs.
const (
	postOrderArray = 4
	recordArrays   = 5
)

// recordForm returns the size of the records of the trees from the nodes of g1.
func recordForm(c *core.Core, g1 *core.Layer) tiles.Form {
	return tiles.Form{Rows: len(g1.Y), Words: ((recordArrays*len(c.G.Y)+4)*2 + 7) / 8}
}

// records is what the paper keeps of each tree beside its distances (section 3.1).
//
// It has a row of uint16 for each node q of G1, which holds recordArrays arrays over
// the nodes p of G. For each Heading there is the run, which is how many distinct heights
// or x of G's nodes a shortest path from p to q can pass before it turns. The last is
// p's number in the post-order of q's tree. Then follows, for each Heading, the
// post-order's counter at that edge of q.
type records struct {
	*tiles.Table
	nodes        int // of G
	xRank, yRank []uint16
}

func newRecords(c *core.Core, rows *tiles.Table) *records {
	s := &records{Table: rows, nodes: len(c.G.Y)}
	s.xRank, s.yRank = ranks(c, &c.G)
	return s
}

// at returns an entry of the row of a node q of G1.
func (s *records) at(q graph.NodeID, column int) uint16 {
	s.Need(int(q))
	return tiles.View[uint16](s.Data)[tiles.RowOffset[uint16](s.Form, int(q))+tiles.ColumnOffset[uint16](column)]
}

// runReaches reports whether a shortest path from p to q runs straight in the
// given heading as far as the x or the height of the node goal, which lies that way.
func (s *records) runReaches(p, q graph.NodeID, heading core.Heading, goal graph.NodeID) bool {
	rank := s.xRank
	if heading == core.North || heading == core.South {
		rank = s.yRank
	}
	return int64(s.at(q, int(heading)*s.nodes+int(p))) >= space.Abs(int64(rank[p])-int64(rank[goal]))
}

// turn returns the place of p in q's post-order L(q), counted counter-clockwise
// from q's edge of the given heading. The count wraps round as L(q) does.
func (s *records) turn(p, q graph.NodeID, from core.Heading) uint16 {
	return s.at(q, postOrderArray*s.nodes+int(p)) - s.at(q, recordArrays*s.nodes+int(from))
}

// ranks returns, for each node of a layer, the rank of its x and of its height
// among the distinct ones of G's nodes. Runs are differences of these ranks.
func ranks(c *core.Core, l *core.Layer) (x, y []uint16) {
	var xs []int64
	for _, j := range c.G.Junctions() {
		xs = append(xs, c.X[j])
	}
	xs, ys := slices.Compact(xs), slices.Compact(slices.Sorted(slices.Values(c.G.Y)))
	for v, j := range l.Junctions() {
		xRank, _ := slices.BinarySearch(xs, c.X[j])
		yRank, _ := slices.BinarySearch(ys, l.Y[v])
		x, y = append(x, uint16(xRank)), append(y, uint16(yRank))
	}
	return x, y
}
