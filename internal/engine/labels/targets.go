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

// targets are the labels of many points, filed by hub. A row of distances reads only the
// files of its own point's hubs.
type targets struct {
	*Engine
	cabinet *cabinet
	thinner thinner
	// seats holds each target's position in the cabinet. Those in neighbouring seats lie
	// near each other, and so share most hubs.
	seats []int32
}

func (e *Engine) Targets(gateways [][]core.Gateway) (engine.Targets, error) {
	if len(gateways) > fewPairs {
		e.expectMany()
	}
	t := &targets{Engine: e, cabinet: newCabinet(e.labels.count()), seats: make([]int32, len(gateways))}
	m := &merger{searcher: e.newSearcher(nil)}
	if err := t.thinner.choose(m, gateways); err != nil {
		return nil, err
	}
	labels := make([]hubs.Label, len(gateways))
	var room hubs.Label
	for seat, i := range byNearness(gateways) {
		label := m.merge(gateways[i], true, &t.thinner)
		if len(label) > len(room) {
			var err error
			if room, err = reserveLabels(len(gateways)-seat, len(label)); err != nil {
				return nil, err
			}
		}
		n := copy(room, label)
		labels[seat], room = room[:n], room[n:]
		t.seats[i] = int32(seat)
	}
	if err := t.cabinet.fill(labels); err != nil {
		return nil, err
	}
	return t.newRows, nil
}

// reserveLabels returns memory for some of so many labels of about one size.
func reserveLabels(labels, size int) (hubs.Label, error) {
	const most = 1 << 19 // spokes
	room, err := memory.Reserve[hubs.Spoke](max(min(labels*size, most), size))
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
	m := &merger{searcher: t.newSearcher(nil)}
	reader := t.cabinet.newReader(len(t.seats))
	return func(from []core.Gateway, out []int64) {
		bySeat := reader.read(m.merge(from, false, &t.thinner))
		out = out[:len(t.seats)]
		for i, seat := range t.seats {
			out[i] = bySeat[seat]
		}
	}
}
