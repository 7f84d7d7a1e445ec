package labels

import (
	"slices"
	"unsafe"

	"l1sp/internal/accel"
	"l1sp/internal/core"
	"l1sp/internal/engine/labels/hubs"
	"l1sp/internal/graph"
	"l1sp/internal/memory"
	"l1sp/internal/space"
	"l1sp/internal/vector"
)

// trimmedLabels is accel.TrimmedLabels. It holds a label for each approach to a node (see
// core.Bypass): the node's own, less the hubs to which a bypass leads. The gateways of one point
// list mostly the same hubs, and trimming leaves each with about one of them.
//
// These labels too are read by prefixes (see prefixTable), but a cell here is a range of
// cut-lines, so a point tells its cells before any gateway is known. A hub counts as listed in
// the cells of all points whose gateways list it.
type trimmedLabels struct {
	// perCutLine is the number of cells for each cut-line, times 2^32.
	perCutLine int64
	// slots has one more element, to close the last.
	slots []slotLabels
	// groups holds the two labels of each slot back to back, so that their prefixes are one range:
	//
	//	... 2 1 0 | 0 1 2 3 ...
	//	 bottom's   top's
	groups []entryGroup
}

func (t *trimmedLabels) cellOf(j space.CutLineID) uint8 {
	return uint8(int64(j) * t.perCutLine >> 32)
}

// An entryGroup is a few entries of a trimmed label. The last group of a label is filled up with
// repeats, so that no loop depends on the size of a label. A distance is that from height 0 of
// the cut-line, as if the slot reached there.
type entryGroup [groupEntries]hubs.Entry

const groupEntries = 4

// entriesOf returns the memory of groups as one label.
func entriesOf(groups []entryGroup) hubs.Label {
	return unsafe.Slice((*hubs.Entry)(unsafe.Pointer(unsafe.SliceData(groups))), groupEntries*len(groups))
}

// slotLabels tells in one cache line where the labels of a slot are, and how much of them to read.
type slotLabels struct {
	// sizes holds, by cell, the number of groups that have all hubs listed there, or allGroups:
	// in the low bits for the label of the slot's bottom, and above for that of its top.
	sizes [numCells]uint8
	// The label of the bottom starts at this first position in groups, and that of the top at middle.
	first, middle int32
}

const (
	sizeBits  = 4
	allGroups = 1<<sizeBits - 1
)

const (
	// mostTrimmed is the most entries that are worth a second copy in memory.
	mostTrimmed = 16 << 20
	// longLabel is the mean size of labels above which trimming does not pay. They are long on
	// open maps, and there the most promising two mostly rule out the others.
	longLabel = 60
)

// addTrimmed registers the trimmed labels. What they cost and what they save a pair both grow
// with the size of a label, so the break-even is a share of the number of labels.
func (e *Engine) addTrimmed() *accel.Accelerator[trimmedLabels] {
	const labelsPerPair = 2
	return accel.Add(e.core.Accelerators, accel.TrimmedLabels, e.labels.count()/labelsPerPair, func() *trimmedLabels {
		if e.partial() || e.hierarchy == nil || e.labels.entries() > min(mostTrimmed, longLabel*e.labels.count()) {
			return nil
		}
		return trim(e.core, e.labels)
	})
}

// trim returns nil if memory is short, or the index cannot be unpacked.
func trim(c *core.Core, whole *labelSet) *trimmedLabels {
	// A hub is seldom kept for both approaches, so this is enough on most maps.
	groups, slots := 2*whole.count()+whole.entries()/groupEntries, len(c.Slots().All)
	bytes := int64(groups)*int64(unsafe.Sizeof(entryGroup{})) + 2*int64(slots)*int64(unsafe.Sizeof(slotLabels{}))
	if slots == 0 || c.Unpack() != nil || !unpackAll(&whole.loader, memory.BytesOf(whole.all)) || memory.Check(bytes) != nil {
		return nil
	}
	t := &trimmedLabels{perCutLine: numCells << 32 / int64(len(c.X))}
	viewers, err := c.Slots().Viewers(func(j space.CutLineID) cellSet { return 1 << t.cellOf(j) })
	if err != nil {
		return nil
	}
	t.slots, t.groups = make([]slotLabels, slots+1), make([]entryGroup, groups)
	memory.MoveToLargePages(memory.BytesOf(t.slots), memory.BytesOf(t.groups))
	t.groups = t.groups[:0]

	hubCount := whole.count()
	m := &trimmer{
		trimmedLabels: t, whole: whole,
		listedIn: make([]cellSet, hubCount), dist: make([]int64, hubCount), bypassed: make([]uint8, hubCount),
	}
	for j := range space.CutLineID(len(c.X)) {
		m.addCutLine(c, j, viewers)
	}
	t.slots[slots].first = t.end()
	for slot := range slots {
		m.finish(slot)
	}
	return t
}

// end returns the position after the last group.
func (t *trimmedLabels) end() int32 { return int32(len(t.groups)) }

// A trimmer is the memory for trimming.
type trimmer struct {
	*trimmedLabels
	whole    *labelSet
	listedIn []cellSet // by hub

	// These two are by hub, and count only for the hubs of the label at hand.
	dist     []int64
	bypassed []uint8 // a bit for each approach

	bypasses []core.Bypass
	kept     hubs.Label
}

// addCutLine appends the labels of a cut-line's slots. viewers holds, by slot, the cells of the
// points whose sight lines pass it.
func (m *trimmer) addCutLine(c *core.Core, j space.CutLineID, viewers []cellSet) {
	slot := int(c.G.FirstNode[j]) + int(j)
	m.slots[slot].first = m.end()
	for v := c.G.FirstNode[j]; v < c.G.FirstNode[j+1]; v++ {
		m.bypasses = c.AppendBypasses(m.bypasses[:0], j, v)
		m.mark(v, m.bypasses)
		m.slots[slot].middle = m.end()
		m.add(m.keep(v, 0), c.G.Y[v], viewers[slot])
		slot++
		m.slots[slot].first = m.end()
		m.add(m.keep(v, 1), -c.G.Y[v], viewers[slot])
	}
	m.slots[slot].middle = m.end()
}

// add appends a label in groups, with all its distances longer by an amount.
func (m *trimmer) add(label hubs.Label, longer int64, viewers cellSet) {
	for first := 0; first < len(label); first += groupEntries {
		var group entryGroup
		for i := range group {
			entry := &label[min(first+i, len(label)-1)]
			group[i].Set(entry.Hub, entry.Dist()+longer)
			m.listedIn[entry.Hub] |= viewers
		}
		m.groups = append(m.groups, group)
	}
}

// finish sets the sizes of a slot's prefixes, once all labels have been added, and turns the
// label of its bottom round.
func (m *trimmer) finish(slot int) {
	own := &m.slots[slot]
	bottom, top := m.groups[own.first:own.middle], m.groups[own.middle:m.slots[slot+1].first]
	var ofBottom, ofTop [numCells]uint8
	findPrefixes(&ofBottom, entriesOf(bottom), m.listedIn)
	findPrefixes(&ofTop, entriesOf(top), m.listedIn)
	inGroups := func(entries uint8) uint8 { return uint8(min((int(entries)+groupEntries-1)/groupEntries, allGroups)) }
	for cell := range own.sizes {
		own.sizes[cell] = inGroups(ofBottom[cell]) | inGroups(ofTop[cell])<<sizeBits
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
			entry := &label[i]
			bypassed[entry.Hub] |= approaches & -vector.Bit(b.Length+entry.Dist() == dist[entry.Hub])
		}
	}
}

// keep returns the entries that one approach to the marked node needs, valid until the next call.
func (m *trimmer) keep(v graph.NodeID, approach uint8) hubs.Label {
	m.kept = append(m.kept[:0], m.whole.slice(int(v))...)
	kept, bypassed, n := m.kept, m.bypassed, 0
	for i := range kept {
		needed := ^bypassed[kept[i].Hub] >> (approach & 1) & 1
		kept[n] = kept[i]
		n += int(needed)
	}
	return kept[:n]
}
