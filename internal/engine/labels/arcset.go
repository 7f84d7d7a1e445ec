package labels

import (
	"encoding/binary"
	"math"
	"sync/atomic"

	"l1sp/internal/core"
	"l1sp/internal/engine/hierarchy"
	"l1sp/internal/graph"
	"l1sp/internal/index"
	"l1sp/internal/memory"
	"l1sp/internal/prefetch"
)

// A hierarchyHeader is what must be known of the hierarchy before any of it is unpacked.
type hierarchyHeader struct {
	// budget is the bound, in bytes, within which the labels were built.
	budget int64
	// topLabelled says that the budget sufficed for the whole top.
	topLabelled bool
	// shift is a power of two that divides every weight.
	shift uint8
	// blockWords holds how many of arcSet.words each block fills.
	blockWords []int32
}

func (h *hierarchyHeader) code(c *index.Codec) {
	index.Number(c, &h.budget)
	c.Bools(&h.topLabelled)
	index.Number(c, &h.shift)
	index.Array(c, &h.blockWords)
}

// An arcSet is the hierarchy of an index, unpacked as it is needed. A node of the top
// has arcs to all its neighbours there, and any other has its upward arcs. They are
// listed by the rising level of their heads.
//
// The weight of an arc is the L1 distance between its ends plus a detour, which is
// mostly zero. So most arcs take one word.
type arcSet struct {
	hierarchyHeader
	labels, count int // count is that of the nodes
	blockShift    uint8
	// nodes holds each node at its position. Unless the hierarchy is arranged, that is its
	// number, and that is its number in G.
	nodes []node
	// words holds for each node twice the number of the words that follow, plus one in
	// the top. Then each arc is its head, or else the complement of that and the low
	// and high half of its detour. Word 0 is an empty list, for the nodes of a damaged block.
	words []int32
	// middles holds the middle of each arc, or hierarchy.NoMiddle, at the position of its head.
	middles   []graph.NodeID
	firstWord []int // by block

	// The rest is for an arranged hierarchy, and else nil.

	numbers  []graph.NodeID // by node of G
	nodesOfG []graph.NodeID // by position
	// starts holds the position of each block's first node. It is 0, where there are nodes
	// without arcs, until the block is unpacked.
	starts []atomic.Uint32
	// lastStart and lastWord are the last that a block has taken.
	lastStart atomic.Uint32
	lastWord  atomic.Int64

	arcLoader, middleLoader, numberLoader index.Loader
}

// A node is what a search reads of a node of G before it follows any of its arcs.
type node struct {
	hierarchy.Point
	first uint32 // in arcSet.words
	// mark is one more than the number of the node's label, or 0 if it has none.
	mark int32
}

func (n *node) labelled() bool { return n.mark != 0 }
func (n *node) label() int32   { return n.mark - 1 }

// maxWords is the most that node.first can address.
const maxWords = math.MaxUint32

func openArcs(f *index.File, c *core.Core, labels int) (*arcSet, error) {
	s := &arcSet{labels: labels, count: countNodes(c), blockShift: blockShiftOf(c, labels)}
	if err := f.Decode(hierarchySection, s.code); err != nil {
		return nil, err
	}
	total := 1
	s.firstWord = append(make([]int, 0, len(s.blockWords)+1), total)
	for _, words := range s.blockWords {
		total += int(words)
		s.firstWord = append(s.firstWord, total)
	}
	arcs, middles := f.Blocks(arcsSection), f.Blocks(middlesSection)
	if !s.fits(blocksOfNodes(c, labels), arcs, middles) || int64(total) > maxWords {
		return nil, index.Invalid("the hierarchy")
	}
	var reserve index.Reserver
	positions := s.count
	if isArranged(c, labels) {
		positions = (len(arcs) + 1) * smallBlockNodes
		s.numbers = index.Reserve[graph.NodeID](&reserve, s.count)
		s.nodesOfG = index.Reserve[graph.NodeID](&reserve, positions)
		s.starts = make([]atomic.Uint32, len(arcs))
	}
	s.nodes = index.Reserve[node](&reserve, positions)
	s.words = index.Reserve[int32](&reserve, total)
	s.middles = index.Reserve[graph.NodeID](&reserve, total)
	if reserve.Err != nil {
		return nil, reserve.Err
	}
	if s.numbers != nil {
		s.openNumbers(f.Section(numbersSection))
	}
	s.arcLoader.Init(len(arcs), memory.BytesOf(s.nodes), func(block int) error {
		first, end := s.nodesIn(block)
		fills := len(memory.BytesOf(s.nodes[first:end])) + 4*int(s.blockWords[block])
		return unpack(arcs[block], fills, func(data []byte) error {
			if s.numbers != nil {
				return s.unpackArranged(c, data, block)
			}
			c.EachNodePoint(first, end, func(v graph.NodeID, x, y int64) { s.nodes[v].Point = hierarchy.Point{X: x, Y: y} })
			return s.unpackArcs(data, block)
		})
	})
	s.middleLoader.Init(len(middles), memory.BytesOf(s.middles), func(block int) error {
		s.arcLoader.Need(block)
		return unpack(middles[block], 4*int(s.blockWords[block]), func(data []byte) error { return s.unpackMiddles(data, block) })
	})
	return s, nil
}

// fits reports whether the header and the sizes of the blocks agree.
func (s *arcSet) fits(blocks int, arcs, middles []index.Block) bool {
	if len(s.blockWords) != blocks || len(arcs) != blocks || len(middles) != blocks || s.budget < 0 {
		return false
	}
	for i, words := range s.blockWords {
		// A word takes at least a third of a byte, and at most five varints.
		most := 5*binary.MaxVarintLen64*int(words) + 64
		if words <= 0 || words > math.MaxInt32/2 || int(words) > 3*arcs[i].Size || arcs[i].Size > most || middles[i].Size > most {
			return false
		}
	}
	return true
}

// nodesIn returns the numbers of a block's nodes.
func (s *arcSet) nodesIn(block int) (first, end graph.NodeID) {
	return graph.NodeID(block << s.blockShift), graph.NodeID(min((block+1)<<s.blockShift, s.count))
}

// position returns where a node is in nodes.
func (s *arcSet) position(v graph.NodeID) uint32 {
	if s.starts == nil {
		return uint32(v)
	}
	return s.starts[v>>smallBlockShift].Load() + uint32(v)%smallBlockNodes
}

// at returns a node, which may not be unpacked yet.
func (s *arcSet) at(v graph.NodeID) *node { return &s.nodes[s.position(v)] }

// node returns a node, unpacked. Its heads and its label exist, even where the loader
// reports damage.
func (s *arcSet) node(v graph.NodeID) *node {
	if !s.arcLoader.Complete() && (s.starts == nil || s.position(v) < smallBlockNodes) {
		s.arcLoader.Need(int(v) >> s.blockShift)
	}
	return s.at(v)
}

// needMiddles unpacks a node and the middles of its arcs.
func (s *arcSet) needMiddles(v graph.NodeID) {
	if !s.middleLoader.Complete() {
		s.middleLoader.Need(int(v) >> s.blockShift)
	}
}

// expect starts fetching a node.
func (s *arcSet) expect(v graph.NodeID) { prefetch.Value(s.at(v)) }

// expectArcs starts fetching the arcs of a node.
func (s *arcSet) expectArcs(n *node) { prefetch.Value(&s.words[n.first]) }

func (s *arcSet) inTop(n *node) bool { return s.words[n.first]&1 == 1 }

// An arc is an arc of the hierarchy, read from its words.
type arc struct {
	head   graph.NodeID
	word   uint32 // the position of the first
	detour int64
}

// appendArcs appends the arcs of a node.
func (s *arcSet) appendArcs(dst []arc, n *node) []arc {
	words := s.words
	for at, last := n.first+1, n.first+uint32(words[n.first]>>1); at <= last; at++ {
		a := arc{head: graph.NodeID(words[at]), word: at}
		if a.head < 0 {
			a.head, a.detour = ^a.head, int64(uint32(words[at+1]))|int64(words[at+2])<<32
			at += 2
		}
		dst = append(dst, a)
	}
	return dst
}
