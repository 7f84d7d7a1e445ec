package core

import (
	"fmt"
	"slices"
	"sort"

	"l1sp/internal/graph"
	"l1sp/internal/index"
	"l1sp/internal/space"
)

// MaxNodes keeps the numbers of the slots of G, and of the marks of its rulers, within 31 bits.
const MaxNodes = 1 << 28

var errTooManyNodes = fmt.Errorf("%w: its graph has more than %d nodes", space.ErrTooLarge, MaxNodes)

// checkContents vouches for the section of cut-lines, and that the other sections are
// large enough for what it says of them.
func (c *Core) checkContents(f *index.File, contents *contents) error {
	cutLines, blocks := len(c.X), contents.blocks
	if !c.checkCutLines() || len(c.G.FirstNode) != cutLines+1 || len(c.Part) != cutLines || !index.AllWithin(c.Part, 0, int64(cutLines)) {
		return index.Invalid("a junction")
	}
	nodes, links, bands := f.Section(graphSection), f.Section(linkSection), f.Section(corridorSection)
	total := int(c.G.FirstNode[cutLines])
	fits := total <= MaxNodes && index.Offsets(c.G.FirstNode, cutLines, total) && index.Offsets(blocks, len(nodes.Blocks), cutLines)
	for block := 0; fits && block < blocks.count(); block++ {
		span := blocks.span(block)
		count := int64(c.G.FirstNode[span.end] - c.G.FirstNode[span.first])
		fits = span.first < span.end && nodes.CanHold(block, 3*count) && links.CanHold(block, 2*count)
	}
	fits = fits && index.Within(contents.bands, 0, MaxNodes) && index.Within(contents.canals, 0, MaxNodes) &&
		f.Section(canalSection).CanHold(0, numbersOfCanal*int64(contents.canals))
	for block := 0; fits && block < blocksOfBands(contents.bands); block++ {
		fits = bands.CanHold(block, numbersOfBand*int64(min(bandsInBlock, contents.bands-block*bandsInBlock)))
	}
	if !fits {
		return index.Invalid("the graph G")
	}
	return nil
}

// checkWhole vouches for a core of version 1.
func (c *Core) checkWhole() error {
	nodes := len(c.G.Y)
	switch {
	case !c.checkCutLines():
		return index.Invalid("a junction")
	case !c.checkNodeSet(&c.G) || len(c.Links[space.Left]) != nodes || len(c.Links[space.Right]) != nodes || !c.checkLinks(c.allCutLines()):
		return index.Invalid("the graph G")
	case !c.checkBands(c.Bands) || !c.checkCanals():
		return index.Invalid("a corridor")
	}
	return nil
}

// OpenNodeSet reads a section that holds a node set with all the nodes of G, and more.
// It unpacks the core.
func (c *Core) OpenNodeSet(f *index.File, name string) (*NodeSet, error) {
	if err := c.Unpack(); err != nil {
		return nil, err
	}
	l := new(NodeSet)
	if err := f.Decode(name, l.Code); err != nil {
		return nil, err
	}
	if !c.checkNodeSet(l) {
		return nil, index.Invalid("section " + name)
	}
	if _, ok := c.G.Within(l); !ok {
		return nil, index.Invalid("section " + name)
	}
	return l, nil
}

func (c *Core) allCutLines() cutLineSpan { return cutLineSpan{0, space.CutLineID(len(c.X))} }

func (c *Core) checkCutLines() bool {
	return index.Within(len(c.X), 1, MaxNodes/2) && slices.IsSorted(c.X) && c.X[0] >= 0 && c.X[len(c.X)-1] <= space.MaxSteps
}

// eachColumn visits the cut-lines of a span, each with all those at the same x. It stops
// and returns false when visit does.
func (c *Core) eachColumn(span cutLineSpan, visit func(j space.CutLineID, column cutLineSpan) bool) bool {
	var column cutLineSpan
	for j := span.first; j < span.end; j++ {
		if j >= column.end {
			column = cutLineSpan{j, j + 1}
			x := c.X[j]
			if j > 0 && c.X[j-1] == x {
				first, _ := slices.BinarySearch(c.X, x)
				column.first = space.CutLineID(first)
			}
			if rest := c.X[j+1:]; len(rest) > 0 && rest[0] == x {
				column.end += space.CutLineID(sort.Search(len(rest), func(i int) bool { return rest[i] > x }))
			}
		}
		if !visit(j, column) {
			return false
		}
	}
	return true
}

// noneOrWithin reports whether each value is -1, or at least lo and below hi.
func noneOrWithin[T ~int32](values []T, lo, hi T) bool {
	strays := 0
	for _, v := range values {
		strays += bit(v != -1) & (bit(v < lo) | bit(v >= hi))
	}
	return strays == 0
}

func (c *Core) checkNodeSet(l *NodeSet) bool {
	slots := len(l.Y) + len(c.X)
	return len(l.Y) <= MaxNodes && index.Offsets(l.FirstNode, len(c.X), len(l.Y)) &&
		len(l.Onward[space.Left]) == slots && len(l.Onward[space.Right]) == slots && c.checkNodes(l, c.allCutLines())
}

// checkNodes reports whether the nodes of some cut-lines rise, and their sight lines move on.
func (c *Core) checkNodes(l *NodeSet, span cutLineSpan) bool {
	return c.eachColumn(span, func(j space.CutLineID, column cutLineSpan) bool {
		return space.Rising(l.Nodes(j)) && noneOrWithin(l.onwardOf(j, space.Left), 0, column.first) &&
			noneOrWithin(l.onwardOf(j, space.Right), column.end, space.CutLineID(len(c.X)))
	})
}

// checkLinks reports whether the links of some cut-lines lead to their side.
func (c *Core) checkLinks(span cutLineSpan) bool {
	firstNode := c.G.FirstNode
	return c.eachColumn(span, func(j space.CutLineID, column cutLineSpan) bool {
		first, end := firstNode[j], firstNode[j+1]
		return noneOrWithin(c.Links[space.Left][first:end], 0, firstNode[column.first]) &&
			noneOrWithin(c.Links[space.Right][first:end], firstNode[column.end], firstNode[len(c.X)])
	})
}

func (c *Core) checkBands(bands []Band) bool {
	return !slices.ContainsFunc(bands, func(b Band) bool {
		left, right := b.Ends[space.Left], b.Ends[space.Right]
		return !index.AllWithin(b.Ends[:], 0, index.Count(c.X)) || c.X[left] >= c.X[right]
	})
}

func (c *Core) checkCanals() bool {
	isNode := func(v graph.NodeID) bool { return index.Within(v, 0, index.Count(c.G.Y)) }
	return !slices.ContainsFunc(c.Canals, func(k Canal) bool {
		return !isNode(k.A) || !isNode(k.B) || !index.Within(k.Weight, 1, graph.Far/2)
	})
}
