package tiles

import (
	"l1sp/internal/core"
	"l1sp/internal/graph"
	"l1sp/internal/groups"
	"l1sp/internal/prefetch"
)

// A columnArc is an arc of G as a walk along a row needs it.
type columnArc struct {
	weight int64 // in the unit of the row, and at least 1
	column int32 // of its head
	head   graph.NodeID
}

func (r *rows[T]) arcsByColumn() groups.Set[columnArc] {
	edges := r.core.Graph()
	return groups.New(len(r.nodes), func(add func(int, columnArc)) {
		for column, v := range r.nodes {
			for _, arc := range edges.Arcs(v) {
				add(column, columnArc{max(arc.Weight>>r.shift, 1), r.column[arc.Head], arc.Head})
			}
		}
	})
}

// Walk is engine.Searcher's. Its choices rest on the true distances alone, so every
// source gives the same nodes.
func (r *Rows[T]) Walk(dst []graph.Step, ps, qs []core.Gateway, length int64) ([]graph.Step, bool) {
	rows, err := r.open.Get()
	if err != nil {
		return dst, false
	}
	for k := range qs {
		q := &qs[k]
		for i := range ps {
			p := &ps[i]
			if !rows.joined(p, q) || core.LowerBound(p, q) > length {
				continue
			}
			if toGoal := rows.of(q.Node); p.Cost+rows.length(toGoal[rows.column[p.Node]])+q.Cost == length {
				return rows.descend(dst, p.Node, toGoal)
			}
		}
	}
	return dst, false
}

// descend appends the nodes from v to the goal of a row. Each step is nearer to the goal
// than the last, so the walk ends even on a damaged index.
func (r *rows[T]) descend(dst []graph.Step, v graph.NodeID, toGoal []T) ([]graph.Step, bool) {
	// Each step waits for a read of the row, so a short row is best fetched whole.
	const shortRow = 1 << 10 // words
	if r.rowWords <= shortRow {
		prefetch.Slice(toGoal)
	}
	arcs := r.arcs()
	dst = append(dst, graph.StepAlongEdge(v))
	column := r.column[v]
step:
	for left := int64(toGoal[column]); left > 0; {
		for _, arc := range arcs.Of(int(column)) {
			if rest := int64(toGoal[arc.column]); rest == left-arc.weight {
				column, left = arc.column, rest
				dst = append(dst, graph.StepAlongEdge(arc.head))
				continue step
			}
		}
		return dst, false
	}
	return dst, true
}

// Split is engine.Searcher's. No step of these walks has a middle.
func (r *Rows[T]) Split(graph.Step, graph.NodeID) (first, second graph.Step, ok bool) {
	return first, second, false
}
