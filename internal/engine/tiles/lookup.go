package tiles

import (
	"l1sp/internal/core"
	"l1sp/internal/graph"
)

// A Lookup reads the distances between nodes of G from a table whose numbers are of type T.
type Lookup[T Number] struct {
	*Table
	Numbers []T
	Shift   uint8
	// Column holds the offset of each node of G as a column, and row its row.
	Column []int32
	row    []graph.NodeID
	core   *core.Core
}

// NewLookup returns the lookup of a table whose width is that of T.
func NewLookup[T Number](c *core.Core, d *Distances) *Lookup[T] {
	t := &Lookup[T]{Table: d.Table, Numbers: View[T](d.Data), Shift: d.Shift, core: c}
	t.row, _ = d.RowAxis.Of(&c.G)
	columns, _ := d.ColumnAxis.Of(&c.G)
	for _, column := range columns {
		t.Column = append(t.Column, int32(ColumnOffset[T](int(column))))
	}
	return t
}

// Row returns the numbers from a row's first on. The offsets of columns count from there.
func (t *Lookup[T]) Row(row graph.NodeID) []T {
	t.Need(int(row))
	return t.Numbers[RowOffset[T](t.Form, int(row)):]
}

// Length returns the distance that a number stands for.
func (t *Lookup[T]) Length(number T) int64 { return int64(number) << (t.Shift & 63) }

// between returns the distance between two nodes of G in one part of free space.
func (t *Lookup[T]) between(p, q graph.NodeID) int64 { return t.Length(t.Row(t.row[q])[t.Column[p]]) }

// Walk is engine.Searcher's.
func (t *Lookup[T]) Walk(dst []graph.NodeID, ps, qs []core.Gateway, length int64) ([]graph.NodeID, bool) {
	for i := range ps {
		for k := range qs {
			p, q := &ps[i], &qs[k]
			if core.LowerBound(p, q) <= length && p.Cost+t.between(p.Node, q.Node)+q.Cost == length {
				return t.core.Descend(dst, p.Node, func(v graph.NodeID) int64 { return t.between(v, q.Node) })
			}
		}
	}
	return dst, false
}
