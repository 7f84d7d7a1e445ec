package trees

import (
	"cmp"
	"sync"

	"l1sp/internal/core"
	"l1sp/internal/engine"
	"l1sp/internal/engine/tiles"
	"l1sp/internal/index"
	"l1sp/internal/vector"
)

// tables are what searches read, with distances of type T. Each is opened on first use.
type tables[T vector.Unsigned] struct {
	core      *core.Core
	slots1    func() *core.Slots
	distances tiles.Lazy[*distances[T]]
	records   tiles.Lazy[*records]
	rows      *tiles.Rows[T]
}

func openTables(f *index.File, c *core.Core, g1 *core.NodeSet, lent *tiles.Distances) (searchable, error) {
	// The records have the order of the engine's own distances, or else that of the nodes.
	d := lent
	rows, columns := tiles.Axis{NodeSet: g1}, tiles.Axis{NodeSet: &c.G}
	if d == nil || tiles.HasDistances(f, name) {
		var err error
		if d, err = tiles.OpenDistances(f, name, g1, &c.G); err != nil {
			return nil, err
		}
		rows, columns = d.Rows, d.Columns
	} else if _, ok := d.Rows.Of(g1); !ok {
		return nil, tiles.ErrMisfit
	}
	records := func() (*records, error) { return openRecords(c, g1, rows, columns, f.Blocks(recordsSection)) }
	switch d.Width {
	case 2:
		return newTables[uint16](c, g1, d, records), nil
	case 4:
		return newTables[uint32](c, g1, d, records), nil
	}
	return newTables[uint64](c, g1, d, records), nil
}

func newTables[T vector.Unsigned](c *core.Core, g1 *core.NodeSet, d *tiles.Distances, openRecords func() (*records, error)) *tables[T] {
	source := tiles.NewSource[T](d, c.Accelerators)
	t := &tables[T]{core: c, rows: tiles.NewRows(c, source)}
	t.slots1 = sync.OnceValue(func() *core.Slots { return core.NewSlots(c, g1, core.SparseRuler) })
	t.distances.Init(func() (*distances[T], error) { return openDistances(c, g1, source) })
	t.records.Init(openRecords)
	tiles.OpenOnPrepare(c.Accelerators, func() { _, _ = t.searcher(engine.DC, nil) }) // Err tells of a failure
	return t
}

func (t *tables[T]) searcher(method engine.Method, stats *engine.Stats) (engine.Searcher, error) {
	table, err := t.distances.Get()
	if err != nil {
		return nil, err
	}
	s := &searcher[T]{inG: core.NewSights(t.core.Slots()), inG1: core.NewSights(t.slots1()), table: table, stats: stats}
	s.inG.BothWays, s.inG1.BothWays = true, true
	// The cascades take less time to make than the tables to open.
	s.inG.Bounded, s.inG1.Bounded = true, true
	if method == engine.Scan {
		stats.Name("scan")
		return s, nil
	}
	stats.Name("dc")
	records, err := t.records.Get()
	s.divider = &divider[T]{table: table, records: records, few: fewGateways}
	if method == engine.DC {
		s.divider.few = 0
		s.inG.TakePlainWay()
		s.inG1.TakePlainWay()
	}
	return s, err
}

func (t *tables[T]) walker() engine.Walker { return t.rows }

func (t *tables[T]) targets(gateways [][]core.Gateway) (engine.Targets, error) {
	return t.rows.Targets(gateways)
}

func (t *tables[T]) Err() error { return cmp.Or(t.distances.Err(), t.records.Err(), t.rows.Err()) }
