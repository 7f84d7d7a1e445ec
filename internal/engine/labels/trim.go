package labels

import (
	"slices"
	"unsafe"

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
//
// Precincts do for these labels what wards do for whole ones. Each is a range of junctions, so
// an entry tells its precinct before any gateway is known. A hub serves the precincts of all
// entries whose gateways list it.
type trimmed struct {
	// perJunction is the number of precincts for each junction, times 2^32.
	perJunction int64
	// outlines is by slot. One more is empty, and closes the last.
	outlines []outline
	// pieces holds the two labels of each slot back to back, so that their fronts are one run:
	//
	//	... 2 1 0 | 0 1 2 3 ...
	//	 bottom's   top's
	pieces []piece
}

func (t *trimmed) precinctOf(j space.JunctionID) uint8 { return uint8(int64(j) * t.perJunction >> 32) }

// A piece is a few spokes of a trimmed label. The last piece of a label is filled up with
// repeats, so that no loop depends on the size of a label. A distance is that from height 0 of
// the junction, as if the slot reached there.
type piece [pieceSpokes]hubs.Spoke

const pieceSpokes = 4

// spokesOf returns the memory of pieces as one label.
func spokesOf(pieces []piece) hubs.Label {
	return unsafe.Slice((*hubs.Spoke)(unsafe.Pointer(unsafe.SliceData(pieces))), pieceSpokes*len(pieces))
}

// An outline tells in one cache line where the labels of a slot are, and how much of them to read.
type outline struct {
	// fronts holds, by precinct, the number of pieces that have all hubs which serve it, or
	// allPieces: in the low bits for the label of the slot's bottom, and above for that of its top.
	fronts [numWards]uint8
	// The label of the bottom starts at this first position in pieces, and that of the top at middle.
	first, middle int32
}

const (
	frontBits = 4
	allPieces = 1<<frontBits - 1
)

const (
	// Trimming waits for one pair for so many spokes. That is before it could have paid,
	// since a run that has come so far mostly goes on.
	spokesPerPair = 200
	// mostTrimmed is the most spokes that are worth a second copy in memory.
	mostTrimmed = 16 << 20
)

// trimmedFor announces so many more pairs. It returns the trimmed labels once there have
// been enough, and nil before.
func (e *Engine) trimmedFor(pairs int) *trimmed {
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
	pieces, slots := 2*whole.count()+whole.spokes()/pieceSpokes, int(len(c.Slots().All))
	bytes := int64(pieces)*int64(unsafe.Sizeof(piece{})) + 2*int64(slots)*int64(unsafe.Sizeof(outline{}))
	if c.Unpack() != nil || whole.loader.All() != nil || memory.Check(bytes) != nil {
		return nil
	}
	t := &trimmed{perJunction: numWards << 32 / int64(len(c.X))}
	viewers, err := c.Slots().Viewers(func(j space.JunctionID) wardSet { return 1 << t.precinctOf(j) })
	if err != nil {
		return nil
	}
	t.outlines, t.pieces = make([]outline, slots+1), make([]piece, pieces)
	memory.MoveToLargePages(memory.BytesOf(t.outlines), memory.BytesOf(t.pieces))
	t.pieces = t.pieces[:0]

	hubCount := whole.count()
	m := &trimmer{trimmed: t, whole: whole, served: make([]wardSet, hubCount), dist: make([]int64, hubCount), bypassed: make([]uint8, hubCount)}
	for j := range space.JunctionID(len(c.X)) {
		m.addJunction(c, j, viewers)
	}
	for slot := slots; slot < len(t.outlines); slot++ {
		t.outlines[slot] = outline{first: t.end(), middle: t.end()}
	}
	for slot := range slots {
		m.finish(slot)
	}
	return t
}

// end returns the position after the last piece.
func (t *trimmed) end() int32 { return int32(len(t.pieces)) }

// A trimmer is the memory for trimming.
type trimmer struct {
	*trimmed
	whole *labelSet
	// served holds the precincts of each hub.
	served []wardSet

	// These two are by hub, and count only for the hubs of the label at hand.
	dist     []int64
	bypassed []uint8 // a bit for each approach

	bypasses []core.Bypass
	kept     hubs.Label
}

// addJunction appends the labels of a junction's slots. viewers holds, by slot, the precincts
// of the entries that pass it.
func (m *trimmer) addJunction(c *core.Core, j space.JunctionID, viewers []wardSet) {
	slot := int(c.G.FirstNode[j]) + int(j)
	m.outlines[slot].first = m.end()
	for v := c.G.FirstNode[j]; v < c.G.FirstNode[j+1]; v++ {
		m.bypasses = c.AppendBypasses(m.bypasses[:0], j, v)
		m.mark(v, m.bypasses)
		m.outlines[slot].middle = m.end()
		m.add(m.keep(v, 0), c.G.Y[v], viewers[slot])
		slot++
		m.outlines[slot].first = m.end()
		m.add(m.keep(v, 1), -c.G.Y[v], viewers[slot])
	}
	m.outlines[slot].middle = m.end()
}

// add appends a label as pieces, with all its distances longer by an amount.
func (m *trimmer) add(label hubs.Label, longer int64, viewers wardSet) {
	for first := 0; first < len(label); first += pieceSpokes {
		var p piece
		for i := range p {
			r := &label[min(first+i, len(label)-1)]
			p[i].Set(r.Hub, r.Dist()+longer)
			m.served[r.Hub] |= viewers
		}
		m.pieces = append(m.pieces, p)
	}
}

// finish sets the fronts of a slot, once all labels have been added, and turns the label of
// its bottom round.
func (m *trimmer) finish(slot int) {
	o := &m.outlines[slot]
	bottom, top := m.pieces[o.first:o.middle], m.pieces[o.middle:m.outlines[slot+1].first]
	var ofBottom, ofTop [numWards]uint8
	setFronts(&ofBottom, spokesOf(bottom), m.served)
	setFronts(&ofTop, spokesOf(top), m.served)
	inPieces := func(spokes uint8) uint8 { return uint8(min((int(spokes)+pieceSpokes-1)/pieceSpokes, allPieces)) }
	for precinct := range o.fronts {
		o.fronts[precinct] = inPieces(ofBottom[precinct]) | inPieces(ofTop[precinct])<<frontBits
	}
	slices.Reverse(bottom)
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
