package tiles

import (
	"cmp"
	"slices"
	"sync/atomic"

	"l1sp/internal/core"
	"l1sp/internal/graph"
	"l1sp/internal/memory"
	"l1sp/internal/vector"
)

// targets are the columns of a matrix. A source first gets its field, the distance to
// every node that is a target's gateway, and each target then looks up its own few.
type targets[T vector.Unsigned] struct {
	*rows[T]
	// used lists the columns of those gateways, rising.
	used []int32
	// Most targets have two legs; pairs holds those, and extra the others'. A missing leg
	// starts after the last column, where the field is Far.
	pairs [][2]leg
	extra []leg
	// shared is by node of G, or nil where that could take more than maxShared bytes.
	shared []sharedRow
}

// A leg is the last part of a way to a target.
type leg struct {
	cost           int64
	column, target int32
}

// A sharedRow holds the distances from a node to all targets, once many sources have had
// it as a gateway. A source whose gateways all have one needs only a few vector loops.
type sharedRow struct {
	uses    atomic.Int64
	lengths atomic.Pointer[[]uint64]
}

const (
	maxShared = 128 << 20
	// usesToShare is the number of uses that repay the first touch of a shared row's memory.
	usesToShare = 12
	// vectorGain is how many columns a vector loop passes in the time of one that is picked out.
	vectorGain = 3
)

// Targets prepares the gateways of many points, as engine.Engine's does.
func (r *Rows[T]) Targets(gateways [][]core.Gateway) (func() func(from []core.Gateway, out []int64), error) {
	rows, err := r.open.Get()
	if err != nil {
		return nil, err
	}
	t := &targets[T]{rows: rows}
	if t.pairs, err = memory.Reserve[[2]leg](len(gateways)); err != nil {
		return nil, err
	}
	nodes := len(rows.nodes)
	isUsed := make([]bool, nodes)
	for i, own := range gateways {
		missing := leg{column: int32(nodes)}
		t.pairs[i] = [2]leg{missing, missing}
		for k, g := range rows.essential(own) {
			l := leg{g.Cost, rows.column[g.Node], int32(i)}
			isUsed[l.column] = true
			if k < 2 {
				t.pairs[i][k] = l
			} else {
				t.extra = append(t.extra, l)
			}
		}
	}
	for column, used := range isUsed {
		if used {
			t.used = append(t.used, int32(column))
		}
	}
	if bytes := 8 * int64(nodes) * int64(len(gateways)); bytes <= maxShared && memory.Check(bytes) == nil {
		t.shared = make([]sharedRow, nodes)
	}
	return func() func([]core.Gateway, []int64) {
		field := slices.Repeat([]int64{graph.Far}, nodes+1)
		return func(from []core.Gateway, out []int64) { t.spread(field, t.essential(from), out) }
	}, nil
}

// essential drops, in place, the gateways that are no nearer than by way of another.
func (r *rows[T]) essential(gateways []core.Gateway) []core.Gateway {
	slices.SortFunc(gateways, func(a, b core.Gateway) int { return cmp.Compare(a.Cost, b.Cost) })
	kept := gateways[:0]
	for _, g := range gateways {
		serves := func(k core.Gateway) bool {
			return r.joined(&k, &g) && k.Cost+r.length(r.of(k.Node)[r.column[g.Node]]) <= g.Cost
		}
		if !slices.ContainsFunc(kept, serves) {
			kept = append(kept, g)
		}
	}
	return kept
}

// spread sets out to the distances from a point with the given gateways to each target.
func (t *targets[T]) spread(field []int64, from []core.Gateway, out []int64) {
	if !t.share(field, from, out) {
		t.byField(field, from, out)
		return
	}
	vector.Fill(out, graph.Far)
	for _, p := range from {
		vector.MinPlus(out, *t.shared[p.Node].lengths.Load(), 0, p.Cost)
	}
}

// share counts a use of each gateway, and reports whether all have shared rows. It may
// overwrite scratch, which has a length for each target.
func (t *targets[T]) share(field []int64, from []core.Gateway, scratch []int64) bool {
	if t.shared == nil {
		return false
	}
	all := true
	for _, p := range from {
		row := &t.shared[p.Node]
		if row.lengths.Load() != nil {
			continue
		}
		if row.uses.Add(1) != usesToShare {
			all = false
			continue
		}
		p.Cost = 0
		t.byField(field, []core.Gateway{p}, scratch)
		lengths := make([]uint64, len(scratch))
		for i, length := range scratch {
			lengths[i] = uint64(length)
		}
		row.lengths.Store(&lengths)
	}
	return all
}

// byField is spread with no memory of earlier sources.
func (t *targets[T]) byField(field []int64, from []core.Gateway, out []int64) {
	if vectorGain*len(t.used) < len(t.nodes) {
		t.fillUsed(field, from)
	} else {
		t.fillAll(field, from)
	}
	out = out[:len(t.pairs)]
	for i := range t.pairs {
		legs := &t.pairs[i]
		out[i] = min(field[legs[0].column]+legs[0].cost, field[legs[1].column]+legs[1].cost)
	}
	for _, l := range t.extra {
		out[l.target] = min(out[l.target], field[l.column]+l.cost)
	}
}

// fillAll sets every column of the field.
func (t *targets[T]) fillAll(field []int64, from []core.Gateway) {
	vector.Fill(field, graph.Far)
	for _, p := range from {
		part := t.core.Part[p.Junction]
		first, _ := slices.BinarySearch(t.parts, part)
		end, _ := slices.BinarySearch(t.parts, part+1)
		vector.MinPlus(field[first:end], t.of(p.Node)[first:end], t.shift, p.Cost)
	}
}

// fillUsed sets the columns of the field that are in use.
func (t *targets[T]) fillUsed(field []int64, from []core.Gateway) {
	for _, column := range t.used {
		field[column] = graph.Far
	}
	for _, p := range from {
		part, row := t.core.Part[p.Junction], t.of(p.Node)
		for _, column := range t.used {
			if t.parts[column] == part {
				field[column] = min(field[column], t.length(row[column])+p.Cost)
			}
		}
	}
}
