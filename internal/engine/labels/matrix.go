package labels

import (
	"cmp"
	"slices"

	"l1sp/internal/core"
	"l1sp/internal/engine"
	"l1sp/internal/engine/hierarchy"
	"l1sp/internal/engine/labels/hubs"
	"l1sp/internal/graph"
	"l1sp/internal/memory"
)

// targets are the prepared targets of a matrix.
type targets struct {
	*Engine
	buckets *hubBuckets
	// columns holds each target's number in the buckets. Targets in neighbouring columns lie
	// near each other, and so share most hubs.
	columns []int32
}

// Targets prepares the points with the given gateways as the columns of a matrix.
func (e *Engine) Targets(gateways [][]core.Gateway) (engine.Targets, error) {
	e.largePages.For(len(gateways))
	t := &targets{Engine: e, buckets: newHubBuckets(e.labels.count()), columns: make([]int32, len(gateways))}
	m := e.newMerger()
	labels := make([]hubs.Label, len(gateways))
	var room hubs.Label
	for column, i := range byNearness(gateways) {
		label := m.merge(gateways[i], true)
		if len(label) > len(room) {
			var err error
			if room, err = reserveLabels(len(gateways)-column, len(label)); err != nil {
				return nil, err
			}
		}
		n := copy(room, label)
		labels[column], room = room[:n], room[n:]
		t.columns[i] = int32(column)
	}
	if err := t.buckets.fill(labels); err != nil {
		return nil, err
	}
	return t.newRows, nil
}

// reserveLabels returns memory for some of so many labels of about one size.
func reserveLabels(labels, size int) (hubs.Label, error) {
	const mostEntries = 1 << 19
	room, err := memory.Reserve[hubs.Entry](max(min(labels*size, mostEntries), size))
	memory.MoveToLargePages(memory.BytesOf(room))
	return room, err
}

// byNearness returns the positions of the points, with those near each other together.
func byNearness(gateways [][]core.Gateway) []graph.NodeID {
	points := make([]hierarchy.Point, len(gateways))
	order := make([]graph.NodeID, len(gateways))
	for i, own := range gateways {
		order[i] = graph.NodeID(i)
		if len(own) > 0 {
			nearest := slices.MinFunc(own, func(a, b core.Gateway) int { return cmp.Compare(a.Cost, b.Cost) })
			points[i] = hierarchy.Point{X: nearest.X, Y: nearest.Y}
		}
	}
	hierarchy.Arrange(order, points, 1)
	return order
}

// newRows returns one goroutine's function for the distances from a point to the targets.
func (t *targets) newRows() func(from []core.Gateway, out []int64) {
	m := t.newMerger()
	scanner := t.buckets.newScanner(len(t.columns))
	return func(from []core.Gateway, out []int64) {
		byColumn := scanner.scan(m.merge(from, false))
		out = out[:len(t.columns)]
		for i, column := range t.columns {
			out[i] = byColumn[column]
		}
	}
}
