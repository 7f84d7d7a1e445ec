package table

import (
	"slices"

	"l1sp/internal/core"
	"l1sp/internal/engine"
	"l1sp/internal/engine/tiles"
	"l1sp/internal/graph"
)

// A searcher answers from distances between all nodes of the mesh. An entry's
// only gateways are then the two ends of its slot, and every pair of points costs
// the same sixteen reads with no branch.
type searcher[T tiles.Number] struct {
	*core.Core
	owner   *table[T]
	table   *tiles.Lookup[T]
	mesh    *mesh
	stats   *engine.Stats
	onFaces faceBatch
	anchors []anchor
}

// A mesh is the layer of that name with its places in the table.
type mesh struct {
	*core.Slots
	// ends holds each slot's node below and node above. For one that is missing any
	// node stands in, at a cost near Far.
	ends []slotEnds
}

type slotEnds struct {
	// The offsets in the table of the two nodes as rows and as columns.
	row, column [2]int32
}

func newMesh[T tiles.Number](c *core.Core, t *tiles.Distances) *mesh {
	g, places := &mesh{Slots: core.NewSlots(c, t.RowAxis.Layer, core.FineRuler)}, t.RowAxis.Places
	g.JoinStrips()
	g.ends = make([]slotEnds, len(g.All))
	for i, slot := range g.All {
		for k, v := range [2]graph.NodeID{slot.Above - 1, slot.Above} {
			place := int(places[min(max(int(v), 0), len(places)-1)])
			g.ends[i].row[k], g.ends[i].column[k] = int32(tiles.RowOffset[T](t.Table.Form, place)), int32(tiles.ColumnOffset[T](place))
		}
	}
	return g
}

// An anchor is an entry with its two gateways.
type anchor struct {
	cost [2]int64 // to the node below, then to the one above
	slotEnds
	strip core.SlotID
}

func (g *mesh) anchor(a *anchor, e *core.Entry) {
	id := g.Find(&g.Rulers[e.Junction], e.Y)
	slot := &g.All[id]
	a.cost[0], a.cost[1], a.slotEnds, a.strip = e.Cost+e.Y-slot.Bottom, e.Cost+slot.Top-e.Y, g.ends[id], slot.Strip
}

// between returns the least distance through the gateways of two anchors.
func (s *searcher[T]) between(a, b *anchor) int64 {
	t := s.table
	lower, upper := t.Numbers[a.row[0]:], t.Numbers[a.row[1]:]
	return min(
		a.cost[0]+min(t.Length(lower[b.column[0]])+b.cost[0], t.Length(lower[b.column[1]])+b.cost[1]),
		a.cost[1]+min(t.Length(upper[b.column[0]])+b.cost[0], t.Length(upper[b.column[1]])+b.cost[1]))
}

// load makes the rows at the given offsets valid.
func (s *searcher[T]) load(rows []int32) {
	for _, offset := range rows {
		s.table.Need(int(offset) / tiles.RowOffset[T](s.table.Form, tiles.BlockRows) * tiles.BlockRows)
	}
}

func (s *searcher[T]) count(entryPairs, gateways int) {
	s.stats.Count(gateways, gateways, 4*entryPairs)
}

func (s *searcher[T]) Walk(dst []graph.NodeID, ps, qs []core.Gateway, length int64) ([]graph.NodeID, bool) {
	return s.table.Walk(dst, ps, qs, length)
}

func (s *searcher[T]) Distance(from, to []core.Entry) int64 {
	best := graph.Far
	var a, b anchor
	for i := range from {
		s.mesh.anchor(&a, &from[i])
		s.load(a.row[:])
		for k := range to {
			switch s.mesh.anchor(&b, &to[k]); {
			case s.Part[from[i].Junction] != s.Part[to[k].Junction]:
			case a.strip == b.strip:
				best = min(best, s.Straight(&from[i], &to[k]))
			default:
				best = min(best, s.between(&a, &b))
				s.count(1, 2)
			}
		}
	}
	return best
}

// Distances works stage by stage: in a short loop without hard branches, the
// processor has the cache misses of several pairs under way at once.
func (s *searcher[T]) Distances(ends []core.End, out []int64) {
	s.anchors = slices.Grow(s.anchors[:0], 2*len(ends))[:2*len(ends)]
	anchors := s.anchors
	for i := range ends {
		s.mesh.anchor(&anchors[2*i], &ends[i][0])
		s.mesh.anchor(&anchors[2*i+1], &ends[i][1])
	}
	if !s.table.Complete() {
		for i := range out {
			s.load(anchors[4*i].row[:])
			s.load(anchors[4*i+1].row[:])
		}
	}
	for i := range out {
		a := anchors[4*i : 4*i+4]
		out[i] = min(s.between(&a[0], &a[2]), s.between(&a[0], &a[3]), s.between(&a[1], &a[2]), s.between(&a[1], &a[3]))
	}
	for i := range out {
		a := anchors[4*i : 4*i+4]
		for k := range 4 {
			if a[k/2].strip == a[2+k%2].strip {
				out[i] = min(out[i], s.Straight(&ends[2*i][k/2], &ends[2*i+1][k%2]))
			}
		}
	}
	s.count(4*len(out), 4*len(out))
}
