package labels

import (
	"context"
	"errors"
	"math"
	"slices"

	"l1sp/internal/core"
	"l1sp/internal/engine"
	"l1sp/internal/engine/labels/hierarchy"
	"l1sp/internal/engine/labels/hubs"
	"l1sp/internal/index"
	"l1sp/internal/parallel"
)

// A packer turns a labelled hierarchy into sections.
type packer struct {
	engine.Work
	hierarchy *hierarchy.Hierarchy
	labelling *hubs.Labelling
	shift     uint8 // a power of two that divides every length
	budget    int64
	g         *core.Layer

	// ranks holds the rank of each label by its number, and marks each node's node.mark.
	ranks, marks []int32
}

const packing = "packing labels"

// sections returns all the engine's sections.
func (p *packer) sections(ctx context.Context) ([]index.Section, error) {
	p.numberLabels()
	labelBlocks := make([]index.Block, (len(p.ranks)+blockLabels-1)/blockLabels)
	arcBlocks := make([]index.Block, (len(p.marks)+blockNodes-1)/blockNodes)
	done := func() { p.Progress(packing, 1, len(labelBlocks)+len(arcBlocks)) }
	labels, err := p.packLabels(ctx, labelBlocks, done)
	if err != nil {
		return nil, err
	}
	arcs, err := p.packHierarchy(ctx, arcBlocks, done)
	return append(labels, arcs...), err
}

// numberLabels orders the labels so that each is much like the one before: along the
// junctions if most nodes have one, and else by nearness.
func (p *packer) numberLabels() {
	p.marks = make([]int32, len(p.hierarchy.Points))
	nodes := slices.Sorted(slices.Values(p.labelling.Nodes))
	if 2*len(nodes) < len(p.marks) {
		p.hierarchy.Arrange(nodes, p.Threads)
	}
	for number, v := range nodes {
		p.marks[v] = int32(number) + 1
	}
	p.ranks = make([]int32, len(nodes))
	for rank, v := range p.labelling.Nodes {
		p.ranks[p.marks[v]-1] = int32(rank)
	}
}

// packLabels fills the blocks, and uses up the labels.
func (p *packer) packLabels(ctx context.Context, blocks []index.Block, done func()) ([]index.Section, error) {
	l := p.labelling
	header := labelHeader{shift: p.shift, sizes: make([]int32, len(p.ranks))}
	zones := assignZones(l.Nodes, p.hierarchy.Points)
	renamed, served := numberHubs(l.Labels, zones)
	zoned := zoning{zones: make([]uint8, len(zones)), served: served}
	owners := make([]int32, len(p.ranks))
	for number, rank := range p.ranks {
		header.sizes[number] = int32(len(l.Labels[rank]))
		zoned.zones[number] = zones[rank]
		owners[renamed[rank]] = int32(number)
	}
	type scratch struct {
		labelPacker
		renamer
	}
	workers := parallel.NewScratch(p.Threads, func() *scratch { return &scratch{labelPacker{shift: p.shift}, renamer{renamed: renamed}} })
	err := parallel.ForContext(ctx, p.Threads, len(blocks), func(worker, block int) error {
		w := workers.Of(worker)
		ranks := p.ranks[block*blockLabels : min((block+1)*blockLabels, len(p.ranks))]
		height := func(i int) int64 { return p.hierarchy.Points[l.Nodes[ranks[max(i, 0)]]].Y }
		for i, rank := range ranks {
			w.add(w.rename(l.Labels[rank]), height(i)-height(i-1))
			l.Labels[rank] = nil
		}
		blocks[block] = w.finish()
		done()
		return nil
	})
	return []index.Section{
		index.Encode(sizesSection, header.code),
		{Name: hubsSection, Blocks: blocks},
		index.Encode(zonesSection, zoned.code),
		index.Encode(ownersSection, func(c *index.Codec) { index.Array(c, &owners) }),
	}, err
}

// A renamer gives the hubs of labels their new numbers.
type renamer struct {
	renamed []int32
	order   []int64 // the new number in the high half, and the old position in the low
	label   hubs.Label
}

// rename returns a label that is valid until the next call.
func (r *renamer) rename(label hubs.Label) hubs.Label {
	r.order, r.label = r.order[:0], r.label[:0]
	for i := range label {
		r.order = append(r.order, int64(r.renamed[label[i].Hub])<<32|int64(i))
	}
	slices.Sort(r.order)
	for _, key := range r.order {
		reach := label[int32(key)]
		reach.Hub = int32(key >> 32)
		r.label = append(r.label, reach)
	}
	return r.label
}

var errTooManyArcs = errors.New("the map's graph has more arcs than an index can hold")

// packHierarchy fills the blocks of arcs.
func (p *packer) packHierarchy(ctx context.Context, arcs []index.Block, done func()) ([]index.Section, error) {
	header := hierarchyHeader{
		budget: p.budget, shift: p.shift, blockWords: make([]int32, len(arcs)),
		topLabelled: len(p.labelling.Nodes) >= len(p.hierarchy.Top),
	}
	middles := make([]index.Block, len(arcs))
	workers := parallel.NewScratch(p.Threads, func() *arcPacker {
		return &arcPacker{g: p.g, hierarchy: p.hierarchy, marks: p.marks, shift: p.shift}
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
	return []index.Section{
		index.Encode(hierarchySection, header.code), {Name: arcsSection, Blocks: arcs}, {Name: middlesSection, Blocks: middles},
	}, nil
}
