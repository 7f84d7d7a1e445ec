package labels

import (
	"cmp"
	"encoding/binary"
	"errors"

	"l1sp/internal/core"
	"l1sp/internal/engine/hierarchy"
	"l1sp/internal/graph"
	"l1sp/internal/index"
)

// blockNodes is the number of nodes in a block of the hierarchy, but for the last.
//
// All numbers are signed varints. A block of arcs has three runs of them, after the
// sizes in bytes of the first two:
//
//	lists    for each node, four times the number of its arcs, plus two if it has a
//	         label and one in the top; then that label's number less the last one's
//	heads    for each arc, twice its head less its tail, plus one if it has a detour
//	detours  for each of those, the detour divided by 2^hierarchyHeader.shift
//
// A block of middles has for each arc its middle less its tail, or 0 if it has none. Nor
// does a path need that of a straight shortcut, along one cut-line or at one height.
//
// An arranged hierarchy has other blocks of arcs; see arranged.go.
const blockNodes = 1 << blockShift

const blockShift = 12

// An arcPacker writes blocks of the hierarchy.
type arcPacker struct {
	hierarchy *hierarchy.Hierarchy
	core      *core.Core
	order     *arrangement // nil unless the hierarchy is arranged
	marks     []int32      // as node.mark
	shift     uint8

	lists, heads, detours, middles, all []byte
	heights, headNumbers                []int64
	dictionary                          index.Dictionary
}

// pack returns a block of arcs, its middles, and how many words it fills.
func (p *arcPacker) pack(block int) (arcs, middles index.Block, words int) {
	h := p.hierarchy
	p.lists, p.heads, p.detours, p.middles = p.lists[:0], p.heads[:0], p.detours[:0], p.middles[:0]
	if p.order != nil {
		return p.packArranged(block)
	}
	first, end := graph.NodeID(block*blockNodes), graph.NodeID(min((block+1)*blockNodes, len(h.Points)))
	lastMark := int32(0)
	for v := first; v < end; v++ {
		own := h.Arcs(v)
		lastMark = p.addList(v, len(own), lastMark)
		words++
		for _, a := range own {
			p.addArc(v, a)
			words += wordsOf(h, v, a)
		}
	}
	p.all = binary.AppendVarint(binary.AppendVarint(p.all[:0], int64(len(p.lists))), int64(len(p.heads)))
	p.all = append(append(append(p.all, p.lists...), p.heads...), p.detours...)
	return index.Pack(p.all), index.Pack(p.middles), words
}

// wordsOf returns how many of arcSet.words an arc fills.
func wordsOf(h *hierarchy.Hierarchy, tail graph.NodeID, a graph.Arc) int {
	if a.Weight == h.Points[tail].To(h.Points[a.Head]) {
		return 1
	}
	return 3
}

// addList appends a node's number in the run of lists, given a count and the mark of the last
// node that has one. It returns the last mark now.
func (p *arcPacker) addList(v graph.NodeID, count int, lastMark int32) int32 {
	list := 4 * int64(count)
	if p.hierarchy.Level[v] == hierarchy.TopLevel {
		list++
	}
	mark := p.marks[v]
	if mark == 0 {
		p.lists = binary.AppendVarint(p.lists, list)
		return lastMark
	}
	p.lists = binary.AppendVarint(binary.AppendVarint(p.lists, list+2), int64(mark-lastMark))
	return mark
}

// addMiddle appends the middle of an arc, and returns its detour.
func (p *arcPacker) addMiddle(tail graph.NodeID, a graph.Arc) (detour int64) {
	from, to, g := p.hierarchy.Points[tail], p.hierarchy.Points[a.Head], &p.core.G
	detour = a.Weight - from.To(to)
	straight := detour == 0 && (from.Y == to.Y || from.X == to.X && g.CutLineOf(tail) == g.CutLineOf(a.Head))
	var middle int64
	if a.Tag != hierarchy.NoMiddle && !straight {
		middle = int64(a.Tag) - int64(tail)
	}
	p.middles = binary.AppendVarint(p.middles, middle)
	return detour
}

func (p *arcPacker) addArc(tail graph.NodeID, a graph.Arc) {
	detour := p.addMiddle(tail, a)
	head := 2 * int64(a.Head-tail)
	if detour == 0 {
		p.heads = binary.AppendVarint(p.heads, head)
		return
	}
	p.heads = binary.AppendVarint(p.heads, head+1)
	p.detours = binary.AppendVarint(p.detours, detour>>p.shift)
}

var errArcs = errors.New("a block of the hierarchy is inconsistent")

// unpackArcs fills the words and the nodes of a block, but for their points.
func (s *arcSet) unpackArcs(data []byte, block int) error {
	sizes := index.NewReader(data)
	listBytes, headBytes := uint64(sizes.Next()), uint64(sizes.Next())
	data = sizes.Rest()
	if listBytes > uint64(len(data)) || headBytes > uint64(len(data))-listBytes {
		return errArcs
	}
	lists := index.NewReader(data[:listBytes])
	heads := index.NewReader(data[listBytes:][:headBytes])
	detours := index.NewReader(data[listBytes+headBytes:])

	words := s.words[:s.firstWord[block]:s.firstWord[block+1]]
	first, end := s.nodesIn(block)
	var lastMark int64
	for v := first; v < end; v++ {
		list, start := lists.Next(), len(words)
		var mark int64
		if list&2 != 0 {
			lastMark += lists.Next()
			mark = lastMark
		}
		if start == cap(words) || uint64(mark) > uint64(s.labels) {
			return errArcs
		}
		words = append(words, 0)
		for range list >> 2 {
			number := heads.Next()
			head := int64(v) + number>>1
			var detour int64
			if number&1 != 0 {
				detour = detours.Next() << s.shift
			}
			var fits bool
			if words, fits = appendArc(words, int32(head), detour); !fits || uint64(head) >= uint64(s.count) {
				return errArcs
			}
		}
		if len(words)-start > 1<<30 {
			return errArcs
		}
		words[start] = int32(len(words)-start-1)<<1 | int32(list&1)
		s.nodes[v].first, s.nodes[v].mark = uint32(start), int32(mark)
	}
	return cmp.Or(sizes.Err(), lists.Err(), heads.Err(), detours.Err())
}

// appendArc appends the words of an arc, and reports whether they fit and its detour is sound.
func appendArc(words []int32, head int32, detour int64) ([]int32, bool) {
	if detour == 0 && len(words) < cap(words) {
		return append(words, head), true
	}
	if detour <= 0 || detour >= graph.Far/2 || len(words)+3 > cap(words) {
		return words, false
	}
	return append(words, ^head, int32(detour), int32(detour>>32)), true
}

// unpackMiddles fills the middles of a block whose arcs are unpacked.
func (s *arcSet) unpackMiddles(data []byte, block int) error {
	numbers := index.NewReader(data)
	first, end := s.nodesIn(block)
	arcs := make([]arc, 0, 64)
	for number := first; number < end; number++ {
		v := s.nodeOfG(number)
		arcs = s.appendArcs(arcs[:0], s.at(number))
		for _, a := range arcs {
			middle := int64(v) + numbers.Next()
			if uint64(middle) >= uint64(s.count) {
				return errArcs
			}
			if middle == int64(v) {
				middle = hierarchy.NoMiddle
			}
			s.middles[a.word] = graph.NodeID(middle)
		}
	}
	return numbers.Err()
}
