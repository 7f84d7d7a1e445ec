package labels

import (
	"slices"

	"l1sp/internal/core"
	"l1sp/internal/engine"
	"l1sp/internal/engine/labels/hubs"
	"l1sp/internal/graph"
	"l1sp/internal/memory"
	"l1sp/internal/vector"
)

// For a table of distances, each point gets one label of its own, merged from those of
// its gateways. Where it has to climb, the nodes on the way count as hubs too, under the
// complements of their numbers. The targets' labels are then filed by hub, and a row
// reads only the files of its own point's hubs.

// A file holds the distances from one hub to the targets: as legs or, where many
// targets have the hub, to all of them, which a vector loop reads faster.
type file struct {
	count int
	legs  []leg
	toAll []uint64
}

// A leg is the way from a hub to a target.
type leg struct {
	dist   int64
	target int32
}

const (
	// A file with one target in so many lists them all.
	denseShare = 5
	// From so many targets on, it pays to thin the points' labels.
	manyTargets = 256
)

func (e *opened) Targets(gateways [][]core.Gateway) (engine.Targets, error) {
	var owners []int32
	if e.owners != nil && len(gateways) >= manyTargets {
		var err error
		if owners, err = e.owners(); err != nil {
			return nil, err
		}
	}
	files, err := e.newMerger(owners).fileTargets(gateways)
	if err != nil {
		return nil, err
	}
	return func() func([]core.Gateway, []int64) {
		m := e.newMerger(owners)
		return func(from []core.Gateway, out []int64) { m.row(from, files, out) }
	}, nil
}

// A merger makes the labels of points, on one goroutine.
type merger struct {
	*searcher
	owners []int32 // nil to leave the labels as they are merged
	label  hubs.Label
}

func (e *opened) newMerger(owners []int32) *merger {
	return &merger{searcher: e.newSearcher(nil), owners: owners}
}

func (m *merger) fileTargets(gateways [][]core.Gateway) (map[int32]*file, error) {
	files := map[int32]*file{}
	labels := make([]hubs.Label, len(gateways))
	for i, own := range gateways {
		label := m.labelOf(own, true)
		if err := memory.Check(int64(len(label)) * hubs.ReachBytes); err != nil {
			return nil, err
		}
		labels[i] = slices.Clone(label)
		for _, r := range label {
			f := files[r.Hub]
			if f == nil {
				f = &file{}
				files[r.Hub] = f
			}
			f.count++
		}
	}
	for _, f := range files {
		var err error
		if denseShare*f.count < len(gateways) {
			f.legs, err = memory.Reserve[leg](f.count)
			f.legs = f.legs[:0]
		} else {
			f.toAll, err = memory.Reserve[uint64](len(gateways))
			for i := range f.toAll {
				f.toAll[i] = uint64(graph.Far)
			}
		}
		if err != nil {
			return nil, err
		}
	}
	for i, label := range labels {
		for _, r := range label {
			if f := files[r.Hub]; f.toAll != nil {
				f.toAll[i] = uint64(r.Dist())
			} else {
				f.legs = append(f.legs, leg{r.Dist(), int32(i)})
			}
		}
	}
	return files, nil
}

// row sets out to the distances from a point to the targets.
func (m *merger) row(from []core.Gateway, files map[int32]*file, out []int64) {
	vector.Fill(out, graph.Far)
	for _, r := range m.labelOf(from, false) {
		f, dist := files[r.Hub], r.Dist()
		if f == nil {
			continue
		}
		vector.MinPlus(out, f.toAll, 0, dist)
		for _, l := range f.legs {
			out[l.target] = min(out[l.target], dist+l.dist)
		}
	}
}

// labelOf returns the label of a point, in no order. It is valid until the next call.
func (m *merger) labelOf(gateways []core.Gateway, isTarget bool) hubs.Label {
	m.label = m.label[:0]
	if m.partial() {
		gateways = m.climbAll(gateways, isTarget)
	}
	c := &m.comparer
	fronts := c.match.from[:0]
	for i := range gateways {
		fronts = append(fronts, front{m.labels.of(int32(gateways[i].Node)), gateways[i].Cost})
	}
	c.match.from = fronts
	c.scatter(fronts)
	first := len(m.label)
	for _, hub := range c.touched {
		if c.spread[hub] != 0 {
			m.label = append(m.label, hubs.NewReach(hub, c.spread[hub]+graph.Far))
			c.spread[hub] = 0 // to list it once
		}
	}
	c.forget()
	if m.owners != nil {
		m.label = m.label[:first+m.thin(m.label[first:])]
	}
	return m.label
}

// thin moves to the front the reaches that a point needs, and returns how many. It
// needs no hub that it reaches as soon by way of a more important one.
func (m *merger) thin(label hubs.Label) int {
	spread := m.comparer.spread
	for _, r := range label {
		spread[r.Hub] = r.Dist() - graph.Far
	}
	needed := 0
	for i, r := range label {
		if !passed(m.labels.of(m.owners[r.Hub]), r.Hub, spread) {
			label[i], label[needed] = label[needed], r
			needed++
		}
	}
	for _, r := range label {
		spread[r.Hub] = 0
	}
	return needed
}

// passed reports whether another hub of a hub's own label lies on a way to it that is
// as short as the one in spread.
func passed(own hubs.Label, hub int32, spread []int64) bool {
	dist := spread[hub]
	for i := len(own) - 1; i >= 0; i-- {
		if spread[own[i].Hub]+own[i].Dist() <= dist && own[i].Hub != hub {
			return true
		}
	}
	return false
}

// climbAll adds to m.label the nodes without labels that a point climbs to, and returns
// those with labels. Unless the whole top has labels it uses none: a row then searches
// all of the top, so that the many targets can stop at its edge.
func (m *merger) climbAll(gateways []core.Gateway, isTarget bool) []core.Gateway {
	up := &m.climber
	up.pastLabels = !m.hierarchy.topLabelled
	up.belowTop = up.pastLabels && isTarget
	up.begin(graph.Far)
	up.enter(0, gateways, noHull)
	up.finish()
	for i := range up.visits.all {
		if at := &up.visits.all[i]; !at.bettered && (up.pastLabels || !at.labelled()) {
			m.label = append(m.label, hubs.NewReach(^int32(at.id), at.cost[0]))
		}
	}
	return up.ends[0].reached
}
