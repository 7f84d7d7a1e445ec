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

// Walk is engine.Walker's. Its choices rest on the true distances alone, so every
// source gives the same nodes.
func (r *Rows[T]) Walk(walks []core.Walk) {
	rows, err := r.open.Get()
	for i := range walks {
		w := &walks[i]
		if w.Steps = w.Steps[:0]; err == nil {
			rows.walk(w)
		}
	}
}

func (r *rows[T]) walk(w *core.Walk) {
	var from graph.NodeID
	var toGoal []T
	for k := range w.To {
		q := &w.To[k]
		for i := range w.From {
			p := &w.From[i]
			if core.LowerBound(p, q) >= w.Length {
				continue
			}
			row := r.of(q.Node)
			if length := p.Cost + r.length(row[r.column[p.Node]]) + q.Cost; length < w.Length {
				w.Length, from, toGoal = length, p.Node, row
			}
		}
	}
	if toGoal != nil {
		w.Steps = r.descend(w.Steps, from, toGoal)
	}
}

// descend returns the steps from v to the goal of a row, in the memory of dst. Each is nearer
// to the goal than the last. If there is no such step, the index is damaged, and it returns none.
func (r *rows[T]) descend(dst []graph.Step, v graph.NodeID, toGoal []T) []graph.Step {
	// Each step waits for a read of the row, so a short row is best fetched whole.
	const shortRow = 1 << 10 // words
	if r.rowWords <= shortRow {
		prefetch.Slice(toGoal)
	}
	arcs := r.arcs()
	dst = append(dst[:0], graph.StepAlongEdge(v))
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
		return dst[:0]
	}
	return dst
}

// Split is engine.Walker's. No step of these walks has a middle.
func (r *Rows[T]) Split(graph.Step, graph.NodeID) (first, second graph.Step, ok bool) {
	return first, second, false
}
