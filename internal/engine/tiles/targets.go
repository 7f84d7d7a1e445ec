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
	legs *vector.Legs
	// shared is by node of G, or nil where that could take more than maxShared bytes.
	shared []sharedRow
}

// A field is one goroutine's memory for a source.
type field struct {
	*vector.Field
	scratch []int64
}

// A sharedRow holds the distances from a node to all targets, once many sources have had
// it as a gateway. A source whose gateways all have one needs only a few vector loops.
type sharedRow struct {
	uses    atomic.Int64
	lengths atomic.Pointer[[]uint64]
}

const (
	maxShared = 128 << 20
	// bytesPerTarget is about what the legs of a target take while they are laid out.
	bytesPerTarget = 256
	// usesToShare is the number of uses that repay the first touch of a shared row's memory.
	usesToShare = 24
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
	nodes := len(rows.nodes)
	isUsed := make([]bool, nodes)
	legs := make([][]vector.Leg, len(gateways))
	for i, own := range gateways {
		own = rows.essential(own)
		legs[i] = make([]vector.Leg, len(own))
		for k, g := range own {
			column := rows.column[g.Node]
			legs[i][k], isUsed[column] = vector.Leg{Cost: g.Cost, Column: uint16(column)}, true
		}
	}
	t.legs = vector.NewLegs(legs)
	for column, used := range isUsed {
		if used {
			t.used = append(t.used, int32(column))
		}
	}
	if bytes := 8 * int64(nodes) * int64(len(gateways)); bytes <= maxShared && memory.Check(bytes) == nil {
		t.shared = make([]sharedRow, nodes)
	}
	return func() func([]core.Gateway, []int64) {
		f := &field{new(vector.Field), t.legs.Scratch()}
		return func(from []core.Gateway, out []int64) { t.spread(f, t.essential(from), out) }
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
func (t *targets[T]) spread(f *field, from []core.Gateway, out []int64) {
	if !t.share(f, from, out) {
		t.byField(f, from, out)
		return
	}
	vector.Fill(out, graph.Far)
	for _, p := range from {
		vector.MinPlus(out, *t.shared[p.Node].lengths.Load(), 0, p.Cost)
	}
}

// share counts a use of each gateway, and reports whether all have shared rows. It may
// overwrite scratch, which has a length for each target.
func (t *targets[T]) share(f *field, from []core.Gateway, scratch []int64) bool {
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
		t.byField(f, []core.Gateway{p}, scratch)
		lengths := make([]uint64, len(scratch))
		for i, length := range scratch {
			lengths[i] = uint64(length)
		}
		row.lengths.Store(&lengths)
	}
	return all
}

// byField is spread with no memory of earlier sources.
func (t *targets[T]) byField(f *field, from []core.Gateway, out []int64) {
	if vectorGain*len(t.used) < len(t.nodes) {
		t.fillUsed(f.Field, from)
	} else {
		t.fillAll(f.Field, from)
	}
	t.legs.From(f.Field, out, f.scratch)
}

// fillAll sets every column of the field.
func (t *targets[T]) fillAll(f *vector.Field, from []core.Gateway) {
	vector.Fill(f[:len(t.nodes)], graph.Far)
	for _, p := range from {
		part := t.core.Part[p.Junction]
		first, _ := slices.BinarySearch(t.parts, part)
		end, _ := slices.BinarySearch(t.parts, part+1)
		vector.MinPlus(f[first:end], t.of(p.Node)[first:end], t.shift, p.Cost)
	}
}

// fillUsed sets the columns of the field that are in use.
func (t *targets[T]) fillUsed(f *vector.Field, from []core.Gateway) {
	for _, column := range t.used {
		f[column] = graph.Far
	}
	for _, p := range from {
		part, row := t.core.Part[p.Junction], t.of(p.Node)
		for _, column := range t.used {
			if t.parts[column] == part {
				f[column] = min(f[column], t.length(row[column])+p.Cost)
			}
		}
	}
}
