package core

import (
	"cmp"
	"context"
	"slices"

	"l1sp/internal/graph"
	"l1sp/internal/index"
	"l1sp/internal/space"
)

// The core has five sections.
//
//	cut-lines  what every query needs, and where the blocks of the others begin
//	graph      blocks of whole cut-lines, with their nodes and slots in G
//	links      the same blocks, with the links of their nodes
//	corridors  blocks of bandsInBlock bands
//	canals     one block
//
// A large one has two more: heights, to which its blocks of G refer, and walls; see CutLineWalls.
//
// A file of version 1 lacks the first and the last. Its other three are one block each;
// see openWhole.
const (
	cutLineSection  = "junctions"
	graphSection    = "graph"
	linkSection     = "links"
	corridorSection = "corridors"
	canalSection    = "canals"
	heightSection   = "heights"
	wallSection     = "walls"
)

// A block of G ends with the first cut-line that takes it to so many slots.
const slotsInBlock, slotsInSmallBlock = 4096, 512

const bandsInBlock = 1 << 15

// Sections returns the core as sections of an index.
func (c *Core) Sections(ctx context.Context, threads int) ([]index.Section, error) {
	if len(c.G.Y) > MaxNodes {
		return nil, errTooManyNodes
	}
	contents := contents{blocks: cutBlocks(&c.G, slotsInBlock), bands: len(c.Bands), canals: len(c.Canals)}
	if c.Large {
		contents.blocks = cutBlocks(&c.G, slotsInSmallBlock)
		c.heights = slices.Clone(c.G.Y)
		slices.Sort(c.heights)
		c.heights = slices.Clone(slices.Compact(c.heights))
	}
	blocks := contents.blocks
	nodes, err1 := index.EncodeBlocks(ctx, threads, graphSection, blocks.count(), func(block int, codec *index.Codec) {
		part := c.G.cut(blocks.span(block))
		if c.Large {
			part.Y = c.numberHeights(part.Y)
		}
		part.codeNodes(codec)
	})
	links, err2 := index.EncodeBlocks(ctx, threads, linkSection, blocks.count(), func(block int, codec *index.Codec) {
		codeLinks(codec, c.linksOf(blocks.span(block)))
	})
	bands, err3 := index.EncodeBlocks(ctx, threads, corridorSection, blocksOfBands(len(c.Bands)), func(block int, codec *index.Codec) {
		codeBands(codec, c.bandsOf(block))
	})
	sections := []index.Section{
		index.Encode(cutLineSection, func(codec *index.Codec) { c.codeCutLines(codec, &contents) }),
		nodes, links, bands,
		index.Encode(canalSection, func(codec *index.Codec) { codeCanals(codec, &c.Canals) }),
	}
	if c.Large {
		sections = append(sections, index.Encode(heightSection, c.codeHeights))
	}
	return sections, cmp.Or(err1, err2, err3)
}

// contents tells the sizes of what is stored in blocks.
type contents struct {
	blocks        cutLineBlocks
	bands, canals int
}

// cutLineBlocks holds the first cut-line of each block, and last the number of cut-lines.
type cutLineBlocks []space.CutLineID

// A cutLineSpan is the cut-lines from first up to end.
type cutLineSpan struct{ first, end space.CutLineID }

func cutBlocks(l *NodeSet, slots int) cutLineBlocks {
	blocks := cutLineBlocks{0}
	cutLines := space.CutLineID(len(l.FirstNode) - 1)
	for j := range cutLines {
		if l.firstSlot(j)-l.firstSlot(blocks[len(blocks)-1]) >= slots {
			blocks = append(blocks, j)
		}
	}
	return append(blocks, cutLines)
}

func (b cutLineBlocks) count() int { return len(b) - 1 }

func (b cutLineBlocks) span(block int) cutLineSpan { return cutLineSpan{b[block], b[block+1]} }

// of returns the block that holds a cut-line.
func (b cutLineBlocks) of(j space.CutLineID) int {
	next, _ := slices.BinarySearch(b, j+1)
	return next - 1
}

func (c *Core) codeCutLines(codec *index.Codec, contents *contents) {
	index.Array(codec, &c.X)
	index.Array(codec, &c.G.FirstNode)
	index.Array(codec, &c.Part)
	index.Array(codec, (*[]space.CutLineID)(&contents.blocks))
	index.Number(codec, &contents.bands)
	index.Number(codec, &contents.canals)
}

// cut returns the parts of Y and Onward that belong to some cut-lines.
func (l *NodeSet) cut(span cutLineSpan) *NodeSet {
	first, end := l.firstSlot(span.first), l.firstSlot(span.end)
	return &NodeSet{
		FirstNode: l.FirstNode, baseNode: l.FirstNode[span.first], baseSlot: first,
		Y:      l.Y[l.FirstNode[span.first]:l.FirstNode[span.end]],
		Onward: [2][]space.CutLineID{l.Onward[space.Left][first:end], l.Onward[space.Right][first:end]},
	}
}

// Code writes or reads a whole node set as a section of numbers.
func (l *NodeSet) Code(codec *index.Codec) {
	index.Array(codec, &l.FirstNode)
	l.codeNodes(codec)
}

func (l *NodeSet) codeNodes(codec *index.Codec) {
	index.Array(codec, &l.Y)
	index.Array(codec, &l.Onward[space.Left])
	index.Array(codec, &l.Onward[space.Right])
}

func (c *Core) linksOf(span cutLineSpan) *[2][]graph.NodeID {
	first, end := c.G.FirstNode[span.first], c.G.FirstNode[span.end]
	return &[2][]graph.NodeID{c.Links[space.Left][first:end], c.Links[space.Right][first:end]}
}

func codeLinks(codec *index.Codec, links *[2][]graph.NodeID) {
	index.Array(codec, &links[space.Left])
	index.Array(codec, &links[space.Right])
}

func blocksOfBands(bands int) int { return (bands + bandsInBlock - 1) / bandsInBlock }

func (c *Core) bandsOf(block int) *[]Band {
	bands := c.Bands[block*bandsInBlock : min((block+1)*bandsInBlock, len(c.Bands))]
	return &bands
}

const numbersOfBand, numbersOfCanal = 4, 3

func codeBands(codec *index.Codec, bands *[]Band) {
	index.Length(codec, bands, numbersOfBand)
	index.Column(codec, *bands, func(b *Band) *space.CutLineID { return &b.Ends[space.Left] })
	index.Column(codec, *bands, func(b *Band) *space.CutLineID { return &b.Ends[space.Right] })
	index.Column(codec, *bands, func(b *Band) *int64 { return &b.Lo })
	index.Column(codec, *bands, func(b *Band) *int64 { return &b.Hi })
}

func codeCanals(codec *index.Codec, canals *[]Canal) {
	index.Length(codec, canals, numbersOfCanal)
	index.Column(codec, *canals, func(k *Canal) *graph.NodeID { return &k.A })
	index.Column(codec, *canals, func(k *Canal) *graph.NodeID { return &k.B })
	index.Column(codec, *canals, func(k *Canal) *int64 { return &k.Weight })
}
