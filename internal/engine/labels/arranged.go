package labels

import (
	"cmp"
	"context"
	"encoding/binary"
	"slices"
	"sync"

	"l1sp/internal/core"
	"l1sp/internal/engine/hierarchy"
	"l1sp/internal/graph"
	"l1sp/internal/groups"
	"l1sp/internal/index"
	"l1sp/internal/memory"
	"l1sp/internal/space"
)

// G numbers its nodes from the left, so those that one search meets lie in as many blocks. An
// arranged hierarchy gives them numbers of its own: tier by tier from the top, and within a tier
// so that nodes near on the map are together. A search then meets a few blocks in each tier.
//
// A block of arcs has 2^smallBlockShift nodes, in G's order. It holds two dictionaries
// (index.Dictionary): of the core.Core.HeightNumber of each node, and of the number of each
// arc's head. For each node there follow, as signed varints:
//
//	its cut-line, less that of the node before
//	its number in G, less that of the node before if that is on the same cut-line, and else less the cut-line's first
//	its list, as in arcblocks.go, but for twice the number of its arcs, plus one if any has a detour
//	if so, each arc's detour, divided by 2^hierarchyHeader.shift
//
// A block of numbers serves blockNumbers nodes of G. Each has its tier, plus numTiers times its
// number less the last one of that tier in the block.
const (
	smallBlockShift = 7
	smallBlockNodes = 1 << smallBlockShift
	blockNumbers    = 1024
	// A tier has about tierRatio times as many nodes as all above it.
	numTiers, tierRatio = 4, 4
)

// isArranged reports whether the hierarchy of a core with so many labels is. Where all nodes have
// one, no search reads it.
func isArranged(c *core.Core, labels int) bool { return c.Large && labels < countNodes(c) }

// blockShiftOf returns the logarithm of the number of nodes in a block of arcs.
func blockShiftOf(c *core.Core, labels int) uint8 {
	if isArranged(c, labels) {
		return smallBlockShift
	}
	return blockShift
}

func blocksOfNodes(c *core.Core, labels int) int {
	return (countNodes(c)-1)>>blockShiftOf(c, labels) + 1
}

// An arrangement is the numbers that a build gives the nodes.
type arrangement struct {
	nodes, numbers []graph.NodeID // each is the inverse of the other
	tierOf         func(v graph.NodeID) int
}

func arrange(h *hierarchy.Hierarchy, threads int) *arrangement {
	a := &arrangement{nodes: make([]graph.NodeID, 0, len(h.Points)), numbers: make([]graph.NodeID, len(h.Points)), tierOf: tiersOf(h)}
	tiers := groups.New(numTiers, func(add func(int, graph.NodeID)) {
		for v := range graph.NodeID(len(h.Points)) {
			add(a.tierOf(v), v)
		}
	})
	for tier := range numTiers {
		hierarchy.Arrange(tiers.Of(tier), h.Points, threads)
		a.nodes = append(a.nodes, tiers.Of(tier)...)
	}
	for block := range slices.Chunk(a.nodes, smallBlockNodes) {
		slices.Sort(block)
	}
	for number, v := range a.nodes {
		a.numbers[v] = graph.NodeID(number)
	}
	return a
}

// tiersOf returns the function for a node's tier, of which 0 is the highest.
func tiersOf(h *hierarchy.Hierarchy) func(v graph.NodeID) int {
	levels := slices.Clone(h.Level)
	slices.Sort(levels)
	var lowest [numTiers - 1]int32 // the lowest level of each tier but the last
	for tier, above := numTiers-2, len(levels); tier >= 0; tier-- {
		above /= tierRatio + 1
		lowest[tier] = levels[len(levels)-1-above]
	}
	return func(v graph.NodeID) (tier int) {
		for tier < len(lowest) && h.Level[v] < lowest[tier] {
			tier++
		}
		return tier
	}
}

// section returns the blocks of numbers.
func (a *arrangement) section(ctx context.Context, threads int) (index.Section, error) {
	blocks := (len(a.numbers) + blockNumbers - 1) / blockNumbers
	return index.EncodeBlocks(ctx, threads, numbersSection, blocks, func(block int, c *index.Codec) {
		var last [numTiers]int64
		for v := block * blockNumbers; v < min((block+1)*blockNumbers, len(a.numbers)); v++ {
			tier, number := a.tierOf(graph.NodeID(v)), int64(a.numbers[v])
			code := (number-last[tier])*numTiers + int64(tier)
			index.Number(c, &code)
			last[tier] = number
		}
	})
}

// packArranged is pack for an arranged hierarchy.
func (p *arcPacker) packArranged(block int) (arcs, middles index.Block, words int) {
	h, g := p.hierarchy, &p.core.G
	p.heights, p.headNumbers = p.heights[:0], p.headNumbers[:0]
	var lastCutLine space.CutLineID
	var last graph.NodeID
	var lastMark int32
	for _, v := range p.order.nodes[block*smallBlockNodes : min((block+1)*smallBlockNodes, len(h.Points))] {
		j := g.CutLineOf(v)
		if j != lastCutLine {
			last = g.FirstNode[j]
		}
		p.lists = binary.AppendVarint(binary.AppendVarint(p.lists, int64(j-lastCutLine)), int64(v-last))
		lastCutLine, last = j, v
		p.heights = append(p.heights, p.core.HeightNumber(h.Points[v].Y))

		own, anyDetour := h.Arcs(v), 0
		p.detours = p.detours[:0]
		for _, a := range own {
			detour := p.addMiddle(v, a)
			if detour != 0 {
				anyDetour = 1
			}
			p.headNumbers = append(p.headNumbers, int64(p.order.numbers[a.Head]))
			p.detours = binary.AppendVarint(p.detours, detour>>p.shift)
			words += wordsOf(h, v, a)
		}
		lastMark = p.addList(v, 2*len(own)+anyDetour, lastMark)
		p.lists = append(p.lists, p.detours[:anyDetour*len(p.detours)]...)
		words++
	}
	p.all = p.dictionary.Append(p.all[:0], p.heights)
	p.all = append(p.dictionary.Append(p.all, p.headNumbers), p.lists...)
	return index.Pack(p.all), index.Pack(p.middles), words
}

// dictionaries holds memory for the two of each block that is being unpacked.
var dictionaries = sync.Pool{New: func() any { return new([2]index.Dictionary) }}

// unpackArranged fills the nodes and the words of a block. It takes their memory from the front of
// what is left, so that a run which meets few blocks touches few pages.
func (s *arcSet) unpackArranged(c *core.Core, data []byte, block int) error {
	d := dictionaries.Get().(*[2]index.Dictionary)
	defer dictionaries.Put(d)
	heights, heads, codec := &d[0], &d[1], index.NewReader(data)
	heights.Read(codec)
	heads.Read(codec)
	first, end := s.nodesIn(block)
	if heights.Len() != int(end-first) || !c.ToHeights(heights.Distinct) || !index.AllWithin(heads.Distinct, 0, int64(s.count)) {
		return errArcs
	}
	start := s.lastStart.Add(smallBlockNodes)
	endWord := s.lastWord.Add(int64(s.blockWords[block])) + 1
	words := s.words[: endWord-int64(s.blockWords[block]) : endWord]

	var j, v, lastMark int64
	head := 0
	for i := range end - first {
		step := codec.Next()
		if j += step; uint64(j) >= uint64(len(c.X)) {
			return errArcs
		}
		if step != 0 {
			v = int64(c.G.FirstNode[j])
		}
		v += codec.Next()
		n := node{Point: hierarchy.Point{X: c.X[j], Y: heights.At(int(i))}, first: uint32(len(words))}
		list := codec.Next()
		if list&2 != 0 {
			lastMark += codec.Next()
			n.mark = int32(lastMark)
		}
		arcs := list >> 3
		if uint64(v) >= uint64(s.count) || uint64(lastMark) > uint64(s.labels) || uint64(arcs) > uint64(heads.Len()-head) || len(words) == cap(words) {
			return errArcs
		}
		words = append(words, 0)
		for ; arcs > 0; arcs, head = arcs-1, head+1 {
			var detour int64
			if list&4 != 0 {
				detour = codec.Next() << s.shift
			}
			var fits bool
			if words, fits = appendArc(words, int32(heads.At(head)), detour); !fits {
				return errArcs
			}
		}
		words[n.first] = int32(len(words)-int(n.first)-1)<<1 | int32(list&1)
		s.nodes[start+uint32(i)], s.nodesOfG[start+uint32(i)] = n, graph.NodeID(v)
	}
	s.starts[block].Store(start)
	return codec.Err()
}

// openNumbers prepares to unpack the blocks of numbers as they are needed.
func (s *arcSet) openNumbers(section index.Section) {
	s.numberLoader.Init((s.count+blockNumbers-1)/blockNumbers, memory.BytesOf(s.numbers), func(block int) error {
		numbers, sound := s.numbers[block*blockNumbers:min((block+1)*blockNumbers, s.count)], true
		err := section.Fill(block, func(c *index.Codec) {
			var last [numTiers]int64
			for i := range numbers {
				code := c.Next()
				tier := code & (numTiers - 1)
				last[tier] += (code - tier) / numTiers
				if sound = sound && uint64(last[tier]) < uint64(s.count); sound {
					numbers[i] = graph.NodeID(last[tier])
				}
			}
		})
		if !sound {
			return cmp.Or(err, errArcs)
		}
		return err
	})
}

// number returns that of a node of G in the hierarchy.
func (s *arcSet) number(v graph.NodeID) graph.NodeID {
	if s.numbers == nil {
		return v
	}
	return s.arrangedNumber(v)
}

func (s *arcSet) arrangedNumber(v graph.NodeID) graph.NodeID {
	s.numberLoader.Only(int(v) / blockNumbers)
	return s.numbers[v]
}

// nodeOfG is the inverse of number.
func (s *arcSet) nodeOfG(number graph.NodeID) graph.NodeID {
	if s.numbers == nil {
		return number
	}
	s.node(number)
	return s.nodesOfG[s.position(number)]
}
