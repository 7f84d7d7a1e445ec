package labels

import (
	"l1sp/internal/core"
	"l1sp/internal/engine/labels/hubs"
	"l1sp/internal/graph"
	"l1sp/internal/memory"
	"l1sp/internal/space"
	"l1sp/internal/vector"
)

// trimmed holds a label for each approach to a node (see core.Bypass): the node's own, less
// the hubs to which a bypass leads. The gateways of one point list mostly the same hubs,
// and trimming leaves each with about one of them.
type trimmed struct {
	outlines []outline // by approach
	// pieces starts with the first piece of each approach, and goes on with all others.
	pieces []piece
}

// A piece is a few spokes of a trimmed label, in one cache line. The last piece of a label
// is filled up with repeats, so that no loop depends on the size of a label.
type piece struct {
	dist [pieceSpokes]int64
	hub  [pieceSpokes]int32
	// rest is the wards that the later pieces serve, and next the position of the first of those.
	rest wardSet
	next int32
}

const pieceSpokes = 4

// An outline is a label's ward in the lowest byte, and above it the wards that its hubs serve.
type outline uint64

func (o outline) ward() wardSet   { return 1 << (o & 63) }
func (o outline) serves() wardSet { return wardSet(o >> 8) }

const (
	// Trimming waits for one pair for so many spokes. That is before it could have paid,
	// since a run that has come so far mostly goes on.
	spokesPerPair = 200
	// mostTrimmed is the most spokes that are worth a second copy in memory.
	mostTrimmed = 16 << 20
)

// trimmedFor announces so many more pairs. It returns the trimmed labels once there have
// been enough, and nil before.
func (e *opened) trimmedFor(pairs int) *trimmed {
	// Where labels are long, it is faster to read only the first two than to trim them all.
	if e.partial() || e.labels.scopes != nil || e.labels.long() || e.labels.spokes() > mostTrimmed {
		return nil
	}
	if e.searched.Add(int64(pairs)) <= int64(max(fewPairs, e.labels.spokes()/spokesPerPair)) {
		return nil
	}
	e.trimming.Do(func() { e.trimmed = trim(e.core, e.labels) })
	return e.trimmed
}

// trim returns nil if memory is short, or the index cannot be unpacked.
func trim(c *core.Core, whole *labelSet) *trimmed {
	// A hub is seldom kept for both approaches, so this is enough on most maps.
	const pieceBytes = 64
	approaches := 2 * whole.count()
	pieces := approaches + whole.spokes()/pieceSpokes
	if c.Unpack() != nil || whole.loader.All() != nil || memory.Check(pieceBytes*int64(pieces)) != nil {
		return nil
	}
	t := &trimmed{memory.Scattered[outline](approaches), memory.Scattered[piece](pieces)[:approaches]}
	m := &trimmer{whole: whole, dist: make([]int64, whole.count()), bypassed: make([]uint8, whole.count())}
	var bypasses []core.Bypass
	for j := range space.JunctionID(len(c.X)) {
		for v := c.G.FirstNode[j]; v < c.G.FirstNode[j+1]; v++ {
			bypasses = c.AppendBypasses(bypasses[:0], j, v)
			m.mark(v, bypasses)
			for side := range uint8(2) {
				approach := 2*int(v) + int(side)
				serves := t.add(approach, m.keep(v, side), whole.served)
				t.outlines[approach] = outline(serves)<<8 | outline(whole.wards[v])
			}
		}
	}
	return t
}

// add cuts the label of an approach into pieces, and returns the wards that it serves.
func (t *trimmed) add(approach int, label hubs.Label, served []wardSet) (serves wardSet) {
	count := (len(label) + pieceSpokes - 1) / pieceSpokes
	second := len(t.pieces)
	t.pieces = append(t.pieces, make([]piece, max(count-1, 0))...)
	for k := count - 1; k >= 0; k-- {
		p := &t.pieces[approach]
		if k > 0 {
			p = &t.pieces[second+k-1]
		}
		p.rest, p.next = serves, int32(second+k)
		for i := range pieceSpokes {
			r := &label[min(k*pieceSpokes+i, len(label)-1)]
			p.hub[i], p.dist[i] = r.Hub, r.Dist()
			serves |= served[r.Hub]
		}
	}
	return serves
}

// A trimmer is the memory for trimming one node's label.
type trimmer struct {
	whole *labelSet
	// These two are by hub, and count only for the hubs of that label.
	dist     []int64
	bypassed []uint8 // a bit for each approach

	kept hubs.Label
}

// mark notes the hubs of a node's label to which its bypasses lead.
func (m *trimmer) mark(v graph.NodeID, bypasses []core.Bypass) {
	dist, bypassed := m.dist, m.bypassed
	own := m.whole.slice(int(v))
	for i := range own {
		dist[own[i].Hub], bypassed[own[i].Hub] = own[i].Dist(), 0
	}
	for _, b := range bypasses {
		approaches := vector.Bit(b.Holds[0]) | vector.Bit(b.Holds[1])<<1
		label := m.whole.slice(int(b.Node))
		for i := range label {
			r := &label[i]
			bypassed[r.Hub] |= approaches & -vector.Bit(b.Length+r.Dist() == dist[r.Hub])
		}
	}
}

// keep returns the spokes that one approach to the marked node needs, valid until the next call.
func (m *trimmer) keep(v graph.NodeID, side uint8) hubs.Label {
	m.kept = append(m.kept[:0], m.whole.slice(int(v))...)
	kept, bypassed, n := m.kept, m.bypassed, 0
	for i := range kept {
		needed := ^bypassed[kept[i].Hub] >> (side & 1) & 1
		kept[n] = kept[i]
		n += int(needed)
	}
	return kept[:n]
}
