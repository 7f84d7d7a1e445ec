package labels

import (
	"slices"

	"l1sp/internal/core"
	"l1sp/internal/engine"
	"l1sp/internal/engine/labels/hubs"
	"l1sp/internal/graph"
	"l1sp/internal/memory"
	"l1sp/internal/prefetch"
	"l1sp/internal/vector"
)

// targets are the labels of many points, filed by hub. A row of distances reads only the
// files of its own point's hubs.
type targets struct {
	*opened
	files []file // the first is empty
	// The position of each hub's file is in byHub or, for a node without a label, in byNode.
	byHub  []int32
	byNode map[int32]int32
	// popular holds, by hub, one more than the number of its own label if reading its file
	// costs more than asking whether a point needs it, and else 0.
	popular []int32
}

// A file holds the distances from one hub to the targets: as legs or, where many
// targets have the hub, to all of them, which a vector loop reads faster.
type file struct {
	count int // of the targets that have the hub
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
	// A file with so many targets is popular.
	popularCount = 160
	// So many targets are asked to tell which files will be.
	sampledTargets = 128
)

func (e *opened) Targets(gateways [][]core.Gateway) (engine.Targets, error) {
	if len(gateways) > fewPairs {
		e.expectMany()
	}
	t := &targets{opened: e, files: make([]file, 1), byHub: make([]int32, e.labels.count()), byNode: map[int32]int32{}}
	t.popular = make([]int32, e.labels.count())
	m := &merger{searcher: e.newSearcher(nil)}
	if e.owners != nil && len(gateways) >= 2*popularCount {
		owners, err := e.owners()
		if err != nil {
			return nil, err
		}
		t.findPopular(m, gateways, owners)
	}
	if err := t.fill(m, gateways); err != nil {
		return nil, err
	}
	return func() func([]core.Gateway, []int64) {
		m := &merger{searcher: e.newSearcher(nil)}
		return func(from []core.Gateway, out []int64) { t.row(m, from, out) }
	}, nil
}

// fileOf returns the file of a hub, which is the empty one if it has none.
func (t *targets) fileOf(hub int32) *file {
	if hub < 0 {
		return &t.files[t.byNode[hub]]
	}
	return &t.files[t.byHub[hub]]
}

// count notes a label in the files of its hubs, which it adds if need be.
func (t *targets) count(label hubs.Label) {
	for _, r := range label {
		if f := t.fileOf(r.Hub); f != &t.files[0] {
			f.count++
			continue
		}
		if r.Hub < 0 {
			t.byNode[r.Hub] = int32(len(t.files))
		} else {
			t.byHub[r.Hub] = int32(len(t.files))
		}
		t.files = append(t.files, file{count: 1})
	}
}

// findPopular judges from a sample of the targets.
func (t *targets) findPopular(m *merger, gateways [][]core.Gateway, owners []int32) {
	for i := range sampledTargets {
		t.count(m.merge(gateways[i*len(gateways)/sampledTargets], true, t.popular))
	}
	for hub, at := range t.byHub {
		if t.files[at].count*len(gateways) >= popularCount*sampledTargets {
			t.popular[hub] = owners[hub] + 1
		}
	}
	clear(t.files)
}

// fill files the labels of the targets.
func (t *targets) fill(m *merger, gateways [][]core.Gateway) error {
	labels := make([]hubs.Label, len(gateways))
	for i, own := range gateways {
		label := m.merge(own, true, t.popular)
		if err := memory.Check(int64(len(label)) * hubs.SpokeBytes); err != nil {
			return err
		}
		labels[i] = slices.Clone(label)
		t.count(label)
	}
	if err := t.makeRoom(len(gateways)); err != nil {
		return err
	}
	for i, label := range labels {
		for _, r := range label {
			if f := t.fileOf(r.Hub); f.toAll != nil {
				f.toAll[i] = uint64(r.Dist())
			} else {
				f.legs = append(f.legs, leg{r.Dist(), int32(i)})
			}
		}
	}
	// Thinning has left many files short.
	for hub, at := range t.byHub {
		if t.files[at].count < popularCount {
			t.popular[hub] = 0
		}
	}
	return nil
}

// makeRoom gives each file its memory, among so many targets.
func (t *targets) makeRoom(n int) error {
	dense := func(f *file) bool { return denseShare*f.count > n }
	numLegs, numDense := 0, 0
	for i := range t.files {
		if f := &t.files[i]; dense(f) {
			numDense++
		} else {
			numLegs += f.count
		}
	}
	legs, err := memory.Reserve[leg](numLegs)
	if err != nil {
		return err
	}
	rows, err := memory.Reserve[uint64](numDense * n)
	if err != nil {
		return err
	}
	for i := range rows {
		rows[i] = uint64(graph.Far)
	}
	for i := range t.files {
		if f := &t.files[i]; dense(f) {
			f.toAll, rows = rows[:n], rows[n:]
		} else {
			f.legs, legs = legs[:0:f.count], legs[f.count:]
		}
	}
	return nil
}

// row sets out to the distances from a point to the targets.
func (t *targets) row(m *merger, from []core.Gateway, out []int64) {
	vector.Fill(out, graph.Far)
	label := m.merge(from, false, t.popular)
	for _, r := range label {
		legs := t.fileOf(r.Hub).legs
		prefetch.Slice(legs[:min(len(legs), fetchedAhead/4)])
	}
	for _, r := range label {
		f, dist := t.fileOf(r.Hub), r.Dist()
		if f.toAll != nil {
			vector.MinPlus(out, f.toAll, 0, dist)
		}
		lowerByLegs(out, f.legs, dist)
	}
}

// lowerByLegs lowers out by the legs of one file, whose hub lies at a distance. Some processors
// hold a load back until the addresses of all stores before it are known, so it loads for
// four legs before it stores for any.
func lowerByLegs(out []int64, legs []leg, dist int64) {
	for ; len(legs) >= 4; legs = legs[4:] {
		a, b, c, d := &out[legs[0].target], &out[legs[1].target], &out[legs[2].target], &out[legs[3].target]
		*a, *b, *c, *d = min(*a, dist+legs[0].dist), min(*b, dist+legs[1].dist), min(*c, dist+legs[2].dist), min(*d, dist+legs[3].dist)
	}
	for _, l := range legs {
		out[l.target] = min(out[l.target], dist+l.dist)
	}
}
