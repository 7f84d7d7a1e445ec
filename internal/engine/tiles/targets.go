package tiles

import (
	"cmp"
	"slices"

	"l1sp/internal/core"
	"l1sp/internal/graph"
	"l1sp/internal/memory"
	"l1sp/internal/vector"
)

// targets are the columns of a matrix. A source first finds its distance to every node that
// is a target's gateway, and each target then looks up its own few.
type targets[T vector.Unsigned] struct {
	*rows[T]
	// used lists the columns of those gateways, rising.
	used     []int32
	gateways *vector.TargetGateways
}

const (
	// bytesPerTarget is about what the gateways of a target take while they are laid out.
	bytesPerTarget = 256
	// vectorGain is how many columns a vector loop passes in the time of one that is picked out.
	vectorGain = 3
)

// Targets prepares the gateways of many points, as engine.Engine's does.
func (r *Rows[T]) Targets(gateways [][]core.Gateway) (func() func(from []core.Gateway, out []int64), error) {
	rows, err := r.open.Get()
	if err != nil {
		return nil, err
	}
	if len(gateways) >= len(rows.nodes)/BlockRows {
		// So many targets read most blocks, and a page that is touched before this stays small.
		memory.MoveToLargePages(memory.BytesOf(rows.words))
	}
	t := &targets[T]{rows: rows}
	if err := memory.Check(bytesPerTarget * int64(len(gateways))); err != nil {
		return nil, err
	}
	isUsed := make([]bool, len(rows.nodes))
	byTarget := make([][]vector.TargetGateway, len(gateways))
	for i, own := range gateways {
		own = rows.essential(own)
		byTarget[i] = make([]vector.TargetGateway, len(own))
		for k, g := range own {
			column := rows.column[g.Node]
			byTarget[i][k] = vector.TargetGateway{Cost: g.Cost, Column: uint16(column)}
			isUsed[column] = true
		}
	}
	t.gateways = vector.NewTargetGateways(byTarget)
	for column, used := range isUsed {
		if used {
			t.used = append(t.used, int32(column))
		}
	}
	return t.newRowFinder, nil
}

// newRowFinder returns, for one goroutine, a function that sets out to the distances from
// a point with the given gateways to each target.
func (t *targets[T]) newRowFinder() func(from []core.Gateway, out []int64) {
	toColumns, scratch := new(vector.ColumnLengths), t.gateways.Scratch()
	fill := t.fillAll
	if vectorGain*len(t.used) < len(t.nodes) {
		fill = t.fillUsed
	}
	return func(from []core.Gateway, out []int64) {
		fill(toColumns, t.essential(from))
		t.gateways.From(toColumns, out, scratch)
	}
}

// essential drops, in place, the gateways that are no nearer than by way of another.
func (r *rows[T]) essential(gateways []core.Gateway) []core.Gateway {
	slices.SortFunc(gateways, func(a, b core.Gateway) int { return cmp.Compare(a.Cost, b.Cost) })
	kept := gateways[:0]
	for _, g := range gateways {
		isAsNear := func(k core.Gateway) bool {
			return r.joined(&k, &g) && k.Cost+r.length(r.of(k.Node)[r.column[g.Node]]) <= g.Cost
		}
		if !slices.ContainsFunc(kept, isAsNear) {
			kept = append(kept, g)
		}
	}
	return kept
}

// fillAll sets the distance from a point with the given gateways to every column.
func (t *targets[T]) fillAll(toColumns *vector.ColumnLengths, from []core.Gateway) {
	vector.Fill(toColumns[:len(t.nodes)], graph.Far)
	for _, p := range from {
		part := t.core.Part[p.CutLine]
		first, _ := slices.BinarySearch(t.parts, part)
		end, _ := slices.BinarySearch(t.parts, part+1)
		vector.MinPlus(toColumns[first:end], t.of(p.Node)[first:end], t.shift, p.Cost)
	}
}

// fillUsed is fillAll for the columns that are in use.
func (t *targets[T]) fillUsed(toColumns *vector.ColumnLengths, from []core.Gateway) {
	for _, column := range t.used {
		toColumns[column] = graph.Far
	}
	for _, p := range from {
		part, row := t.core.Part[p.CutLine], t.of(p.Node)
		for _, column := range t.used {
			if t.parts[column] == part {
				toColumns[column] = min(toColumns[column], t.length(row[column])+p.Cost)
			}
		}
	}
}
