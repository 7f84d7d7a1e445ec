package labels

import (
	"encoding/binary"
	"math"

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
	labels int
	nodes  []node
	// words holds for each node twice the number of the words that follow, plus one in
	// the top. Then each arc is its head, or else the complement of that and the low
	// and high half of its detour. Word 0 is an empty list, for the nodes of a damaged block.
	words []int32
	// middles holds the middle of each arc, or hierarchy.NoMiddle, at the position of its head.
	middles   []graph.NodeID
	firstWord []int // by block

	arcLoader, middleLoader index.Loader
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
	s := &arcSet{labels: labels, firstWord: []int{1}}
	if err := f.Decode(hierarchySection, s.code); err != nil {
		return nil, err
	}
	total := 1
	for _, words := range s.blockWords {
		total += int(words)
		s.firstWord = append(s.firstWord, total)
	}
	nodes := countNodes(c)
	arcs, middles := f.Blocks(arcsSection), f.Blocks(middlesSection)
	if !s.fits(nodes, arcs, middles) || int64(total) > maxWords {
		return nil, index.Invalid("the hierarchy")
	}
	var reserve index.Reserver
	s.nodes = index.Reserve[node](&reserve, nodes)
	s.words = index.Reserve[int32](&reserve, total)
	s.middles = index.Reserve[graph.NodeID](&reserve, total)
	if reserve.Err != nil {
		return nil, reserve.Err
	}
	s.arcLoader.Init(len(arcs), memory.BytesOf(s.nodes), func(block int) error {
		first, end := nodesIn(block, nodes)
		fills := len(memory.BytesOf(s.nodes[first:end])) + 4*int(s.blockWords[block])
		return unpack(arcs[block], fills, func(data []byte) error {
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
func (s *arcSet) fits(nodes int, arcs, middles []index.Block) bool {
	blocks := (nodes + blockNodes - 1) / blockNodes
	if len(s.blockWords) != blocks || len(arcs) != blocks || len(middles) != blocks || s.budget < 0 {
		return false
	}
	for i, words := range s.blockWords {
		// A word takes at least a third of a byte, and at most two varints.
		most := 2*binary.MaxVarintLen64*int(words) + 64
		if words <= 0 || int(words) > 3*arcs[i].Size || arcs[i].Size > most || middles[i].Size > most {
			return false
		}
	}
	return true
}

// node returns a node, unpacked. Its heads and its label exist, even where the loader
// reports damage.
func (s *arcSet) node(v graph.NodeID) *node {
	if !s.arcLoader.Complete() {
		s.arcLoader.Need(int(v) / blockNodes)
	}
	return &s.nodes[v]
}

// needMiddles unpacks a node and the middles of its arcs.
func (s *arcSet) needMiddles(v graph.NodeID) {
	if !s.middleLoader.Complete() {
		s.middleLoader.Need(int(v) / blockNodes)
	}
}

// expect starts fetching a node.
func (s *arcSet) expect(v graph.NodeID) { prefetch.Value(&s.nodes[v]) }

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
