package labels

import (
	"cmp"
	"math/bits"
	"slices"

	"l1sp/internal/engine/hierarchy"
	"l1sp/internal/engine/labels/hubs"
	"l1sp/internal/graph"
	"l1sp/internal/index"
)

// A partition parts the labelled nodes into cells, rectangles with equal numbers of them. A
// build numbers the hubs by it, and a prefixTable is made from it.
type partition struct {
	cells []uint8 // by label
	// listedIn holds, by hub, the cells in which some label lists it.
	listedIn []cellSet
}

const numCells = 56 // so that a prefixRow fills one cache line

// A cellSet has one bit for each cell.
type cellSet = int64

func (p *partition) code(c *index.Codec) {
	index.Array(c, &p.cells)
	index.Array(c, &p.listedIn)
}

// openPartition returns the partition of so many labels.
func openPartition(f *index.File, labels int) (*partition, error) {
	p := new(partition)
	if err := f.Decode(partitionSection, p.code); err != nil {
		return nil, err
	}
	if len(p.cells) != labels || len(p.listedIn) != labels ||
		!index.AllWithin(p.cells, 0, numCells) || !index.AllWithin(p.listedIn, 0, 1<<numCells) {
		return nil, index.Invalid("the partition of the labels")
	}
	return p, nil
}

// assignCells returns the cell of each of the nodes.
func assignCells(nodes []graph.NodeID, points []hierarchy.Point) []uint8 {
	type site struct {
		hierarchy.Point
		position int32
	}
	sites := make([]site, len(nodes))
	for i, v := range nodes {
		sites[i] = site{points[v], int32(i)}
	}
	byX := func(a, b site) int { return cmp.Compare(a.X, b.X) }
	byY := func(a, b site) int { return cmp.Compare(a.Y, b.Y) }
	cells := make([]uint8, len(nodes))
	var part func(sites []site, first, count int)
	part = func(sites []site, first, count int) {
		if count == 1 || len(sites) == 0 {
			for _, s := range sites {
				cells[s.position] = uint8(first)
			}
			return
		}
		width := slices.MaxFunc(sites, byX).X - slices.MinFunc(sites, byX).X
		height := slices.MaxFunc(sites, byY).Y - slices.MinFunc(sites, byY).Y
		if width > height {
			slices.SortFunc(sites, byX)
		} else {
			slices.SortFunc(sites, byY)
		}
		half := count / 2
		cut := len(sites) * half / count
		part(sites[:cut], first, half)
		part(sites[cut:], first+half, count-half)
	}
	part(sites, 0, numCells)
	return cells
}

// numberHubs returns a new number for each hub of the labels, whose nodes lie in the
// given cells, and the cells in which each hub is listed, by its new number.
func numberHubs(labels []hubs.Label, cells []uint8) (renamed []int32, listedIn []cellSet) {
	type hub struct {
		listedIn     cellSet
		listed, rank int32
	}
	all := make([]hub, len(labels))
	for rank, label := range labels {
		all[rank].rank = int32(rank)
		for i := range label {
			h := &all[label[i].Hub]
			h.listedIn |= 1 << cells[rank]
			h.listed++
		}
	}
	// Hubs that are listed about as often go by their cells, which then pack well.
	slices.SortFunc(all, func(a, b hub) int {
		return cmp.Or(
			cmp.Compare(coarseLog(int64(b.listed)), coarseLog(int64(a.listed))),
			cmp.Compare(a.listedIn, b.listedIn), cmp.Compare(a.rank, b.rank))
	})
	renamed, listedIn = make([]int32, len(all)), make([]cellSet, len(all))
	for number, h := range all {
		renamed[h.rank], listedIn[number] = int32(number), h.listedIn
	}
	return renamed, listedIn
}

// coarseLog returns a logarithm below 256, with four steps to a doubling.
func coarseLog(n int64) int {
	shift := max(bits.Len64(uint64(n))-3, 0)
	return 4*shift + int(uint64(n)>>shift)
}
