package tiles

import (
	"cmp"
	"slices"
	"sync"

	"l1sp/internal/core"
	"l1sp/internal/graph"
	"l1sp/internal/space"
	"l1sp/internal/vector"
)

// targets are targets under the trees engine. A source first gets its field, the
// distance to every gateway in use, and each target then looks up its own few.
type targets[T Number] struct {
	// used lists the gateways in use by part of free space, and parts their parts.
	used  []core.Gateway
	parts []space.JunctionID
	// Most targets have two legs; pairs holds those, and extra the others'. A missing
	// leg starts after the field's last gateway, where the field is Far.
	pairs [][2]leg
	extra []leg
	// blocks holds, for each block of the table, the columns in use row by row. The
	// table's own tiles would make a row cost a cache line for every few entries.
	blocks []func() []T
	// toAll holds, by node of G, its distances to all targets once a source has had it
	// as a gateway. Sources share gateways, so most rows are then a few vector loops.
	// It is nil where that could take more than maxToAll bytes.
	toAll []struct {
		once    sync.Once
		lengths []uint64
	}
}

// A leg is the last part of a way to a target.
type leg struct {
	cost        int64
	from, point int32
}

const maxToAll = 128 << 20

// Targets prepares the gateways of many points, as engine.Engine's does.
func (s *Lookup[T]) Targets(gateways [][]core.Gateway) func() func(from []core.Gateway, out []int64) {
	t := &targets[T]{pairs: make([][2]leg, len(gateways))}
	for i := range gateways {
		gateways[i] = s.essential(gateways[i])
		t.used = append(t.used, gateways[i]...)
	}
	order := func(a, b core.Gateway) int {
		return cmp.Or(cmp.Compare(s.core.Part[a.Junction], s.core.Part[b.Junction]), cmp.Compare(s.Column[a.Node], s.Column[b.Node]))
	}
	slices.SortFunc(t.used, order)
	t.used = slices.CompactFunc(t.used, func(a, b core.Gateway) bool { return a.Node == b.Node })
	columns := make([]int32, len(t.used))
	for i, g := range t.used {
		columns[i], t.parts = s.Column[g.Node], append(t.parts, s.core.Part[g.Junction])
	}
	for i, own := range gateways {
		none := leg{from: int32(len(t.used))}
		t.pairs[i] = [2]leg{none, none}
		for k, g := range own {
			at, _ := slices.BinarySearchFunc(t.used, g, order)
			if l := (leg{g.Cost, int32(at), int32(i)}); k < 2 {
				t.pairs[i][k] = l
			} else {
				t.extra = append(t.extra, l)
			}
		}
	}
	if nodes := len(s.Column); 8*nodes*len(gateways) <= maxToAll {
		t.toAll = slices.Grow(t.toAll, nodes)[:nodes]
	}
	for block := range s.Blocks() {
		t.blocks = append(t.blocks, sync.OnceValue(func() []T { return s.extract(block, columns) }))
	}
	return func() func([]core.Gateway, []int64) {
		field := make([]int64, len(t.used)+1)
		return func(from []core.Gateway, out []int64) { t.spread(s, field, from, out) }
	}
}

// extract returns some columns of a block, row by row.
func (t *Lookup[T]) extract(block int, columns []int32) []T {
	// So many columns at a time stay in the first-level cache for all their rows.
	const stripe = 128
	rows := make([]T, BlockRows*len(columns))
	for first := 0; first < len(columns); first += stripe {
		some := columns[first:min(first+stripe, len(columns))]
		for row := range BlockRows {
			cells, out := t.Row(graph.NodeID(block*BlockRows+row)), rows[row*len(columns)+first:][:len(some)]
			for i, column := range some {
				out[i] = cells[column]
			}
		}
	}
	return rows
}

func (t *targets[T]) spread(s *Lookup[T], field []int64, from []core.Gateway, out []int64) {
	if from = s.essential(from); t.toAll == nil {
		t.byField(s, field, from, out)
		return
	}
	for _, p := range from {
		toAll := &t.toAll[p.Node]
		toAll.once.Do(func() {
			t.byField(s, field, []core.Gateway{{Node: p.Node, Junction: p.Junction}}, out)
			toAll.lengths = make([]uint64, len(out))
			for i, length := range out {
				toAll.lengths[i] = uint64(length)
			}
		})
	}
	vector.Fill(out, graph.Far)
	for _, p := range from {
		vector.MinPlus(out, t.toAll[p.Node].lengths, 0, p.Cost)
	}
}

// byField is spread with no memory of earlier sources.
func (t *targets[T]) byField(s *Lookup[T], field []int64, from []core.Gateway, out []int64) {
	vector.Fill(field, graph.Far)
	for _, p := range from {
		lo, _ := slices.BinarySearch(t.parts, s.core.Part[p.Junction])
		hi, _ := slices.BinarySearch(t.parts, s.core.Part[p.Junction]+1)
		row := int(s.row[p.Node])
		cells := t.blocks[row/BlockRows]()[row%BlockRows*len(t.used):]
		vector.MinPlus(field[lo:hi], cells[lo:hi], s.Shift, p.Cost)
	}
	out = out[:len(t.pairs)]
	for i := range t.pairs {
		legs := &t.pairs[i]
		out[i] = min(field[legs[0].from]+legs[0].cost, field[legs[1].from]+legs[1].cost)
	}
	for _, l := range t.extra {
		out[l.point] = min(out[l.point], field[l.from]+l.cost)
	}
}

// essential drops the gateways that are no nearer than by way of another.
func (s *Lookup[T]) essential(gateways []core.Gateway) []core.Gateway {
	slices.SortFunc(gateways, func(a, b core.Gateway) int { return cmp.Compare(a.Cost, b.Cost) })
	kept := gateways[:0]
	for _, g := range gateways {
		if !slices.ContainsFunc(kept, func(k core.Gateway) bool {
			return s.core.Part[k.Junction] == s.core.Part[g.Junction] && k.Cost+s.between(g.Node, k.Node) <= g.Cost
		}) {
			kept = append(kept, g)
		}
	}
	return kept
}
