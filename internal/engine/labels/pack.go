package labels

import (
	"context"
	"errors"
	"math"
	"slices"

	"l1sp/internal/core"
	"l1sp/internal/engine"
	"l1sp/internal/engine/hierarchy"
	"l1sp/internal/engine/labels/hubs"
	"l1sp/internal/graph"
	"l1sp/internal/index"
	"l1sp/internal/memory"
	"l1sp/internal/parallel"
)

// A packer turns a labelled hierarchy into sections.
type packer struct {
	engine.Work
	hierarchy *hierarchy.Hierarchy
	labelling *hubs.Labelling
	shift     uint8 // a power of two that divides every length
	budget    int64
	core      *core.Core

	// ranks holds the rank of each label by its number, and marks each node's node.mark.
	ranks, marks []int32
}

const packing = "packing labels"

// sections returns all the engine's sections.
func (p *packer) sections(ctx context.Context) ([]index.Section, error) {
	p.numberLabels()
	labelBlocks := make([]index.Block, (len(p.ranks)-1+labelsInBlock(p.core))/labelsInBlock(p.core))
	arcBlocks := make([]index.Block, blocksOfNodes(p.core, len(p.ranks)))
	done := func() { p.Progress(packing, 1, len(labelBlocks)+len(arcBlocks)) }
	labels, err := p.packLabels(ctx, labelBlocks, done)
	if err != nil {
		return nil, err
	}
	arcs, err := p.packHierarchy(ctx, arcBlocks, done)
	return append(labels, arcs...), err
}

// numberLabels orders the labels so that each is much like one shortly before: along the
// cut-lines if most nodes have one, and else by nearness.
func (p *packer) numberLabels() {
	p.marks = make([]int32, len(p.hierarchy.Points))
	nodes := slices.Sorted(slices.Values(p.labelling.Nodes))
	if 2*len(nodes) < len(p.marks) {
		hierarchy.Arrange(nodes, p.hierarchy.Points, p.Threads)
	}
	for number, v := range nodes {
		p.marks[v] = int32(number) + 1
	}
	p.ranks = make([]int32, len(nodes))
	for rank, v := range p.labelling.Nodes {
		p.ranks[p.marks[v]-1] = int32(rank)
	}
}

// labelOf returns the label of a node, or nil.
func (p *packer) labelOf(v graph.NodeID) hubs.Label {
	if p.marks[v] == 0 {
		return nil
	}
	return p.labelling.Labels[p.ranks[p.marks[v]-1]]
}

// packLabels fills the blocks of labels.
func (p *packer) packLabels(ctx context.Context, blocks []index.Block, done func()) ([]index.Section, error) {
	l := p.labelling
	header := labelHeader{shift: p.shift, sizes: make([]int32, len(p.ranks))}
	cells := assignCells(l.Nodes, p.hierarchy.Points)
	renamed, listedIn := numberHubs(l.Labels, cells)
	parted := partition{cells: make([]uint8, len(cells)), listedIn: listedIn}
	for number, rank := range p.ranks {
		header.sizes[number] = int32(len(l.Labels[rank]))
		parted.cells[number] = cells[rank]
	}
	firstArcs, inBlock := make([]index.Block, len(blocks)), labelsInBlock(p.core)
	workers := parallel.NewScratch(p.Threads, func() *blockPacker {
		return &blockPacker{
			labelPacker: labelPacker{shift: p.shift}, renamed: renamed,
			firstArcFinder: firstArcFinder{hierarchy: p.hierarchy, labelOf: p.labelOf, place: make([]int32, len(p.ranks))},
		}
	})
	err := parallel.ForContext(ctx, p.Threads, len(blocks), func(worker, block int) error {
		w := workers.Of(worker)
		ranks := p.ranks[block*inBlock : min((block+1)*inBlock, len(p.ranks))]
		w.blockArcs = w.blockArcs[:0]
		for _, rank := range ranks {
			w.addNode(l.Nodes[rank])
		}
		firstArcs[block] = index.Pack(w.blockArcs)
		blocks[block] = w.finish()
		done()
		return nil
	})
	return []index.Section{
		index.Encode(sizesSection, header.code),
		{Name: hubsSection, Blocks: blocks},
		{Name: firstArcsSection, Blocks: firstArcs},
		index.Encode(partitionSection, parted.code),
	}, err
}

// A blockPacker is one thread's memory for a block of labels and its first arcs.
type blockPacker struct {
	labelPacker
	firstArcFinder
	renamed   []int32 // the new number of each hub
	order     []int64 // a hub's new number in the high half, and its old position in the low
	label     hubs.Label
	blockArcs []uint8
}

// addNode appends the label of a node.
func (p *blockPacker) addNode(v graph.NodeID) {
	label, codes := p.labelOf(v), p.find(v)
	p.order, p.label = p.order[:0], p.label[:0]
	for i := range label {
		p.order = append(p.order, int64(p.renamed[label[i].Hub])<<32|int64(i))
	}
	slices.Sort(p.order)
	for _, key := range p.order {
		hub, old := int32(key>>32), int32(key)
		p.label = append(p.label, hubs.NewEntry(hub, label[old].Dist()))
		p.blockArcs = append(p.blockArcs, codes[old])
	}
	p.add(p.label, p.hierarchy.Points[v])
}

var errTooManyArcs = errors.New("the map's graph has more arcs than an index can hold")

// packHierarchy fills the blocks of arcs.
func (p *packer) packHierarchy(ctx context.Context, arcs []index.Block, done func()) ([]index.Section, error) {
	header := hierarchyHeader{
		budget: p.budget, shift: p.shift, blockWords: make([]int32, len(arcs)),
		topLabelled: len(p.labelling.Nodes) >= len(p.hierarchy.Top),
	}
	middles := make([]index.Block, len(arcs))
	var order *arrangement
	if isArranged(p.core, len(p.ranks)) {
		// The labels are packed, and their memory serves the arrangement.
		p.labelling.Labels = nil
		memory.Collect(min(p.budget, allLabels(len(p.marks))))
		order = arrange(p.hierarchy, p.Threads)
	}
	workers := parallel.NewScratch(p.Threads, func() *arcPacker {
		return &arcPacker{core: p.core, hierarchy: p.hierarchy, order: order, marks: p.marks, shift: p.shift}
	})
	err := parallel.ForContext(ctx, p.Threads, len(arcs), func(worker, block int) error {
		var words int
		arcs[block], middles[block], words = workers.Of(worker).pack(block)
		if words > math.MaxInt32/2 {
			return errTooManyArcs
		}
		header.blockWords[block] = int32(words)
		done()
		return nil
	})
	if err != nil {
		return nil, err
	}
	total := int64(1)
	for _, words := range header.blockWords {
		total += int64(words)
	}
	if total > maxWords {
		return nil, errTooManyArcs
	}
	sections := []index.Section{
		index.Encode(hierarchySection, header.code), {Name: arcsSection, Blocks: arcs}, {Name: middlesSection, Blocks: middles},
	}
	if order == nil {
		return sections, nil
	}
	numbers, err := order.section(ctx, p.Threads)
	return append(sections, numbers), err
}
