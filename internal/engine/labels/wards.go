package labels

import (
	"cmp"
	"math/bits"
	"slices"

	"l1sp/internal/core"
	"l1sp/internal/engine/hierarchy"
	"l1sp/internal/engine/labels/hubs"
	"l1sp/internal/graph"
	"l1sp/internal/index"
	"l1sp/internal/vector"
)

// The labelled nodes are parted into wards, rectangles with equal numbers of them. A hub
// serves the wards in which some label lists it. Hubs are numbered by how many labels
// list them, the most first, so the back of a label serves only the wards nearby.
// Against a node of another ward, only a front of the label needs to be read:
//
//	hub      0     1     4     9     23    310   977
//	serves   all   all   ABCD  AB    AC    A     A
//	         '--- for D ---'
//	         '--------- for C ---------'
const numWards = 56 // so that a summary fills one cache line

// A wardSet has one bit for each ward.
type wardSet = int64

// A warding is the wards of an index.
type warding struct {
	wards  []uint8   // by label
	served []wardSet // by hub
}

func (z *warding) code(c *index.Codec) {
	index.Array(c, &z.wards)
	index.Array(c, &z.served)
}

func (z *warding) fits(labels int) bool {
	return len(z.wards) == labels && len(z.served) == labels &&
		index.AllWithin(z.wards, 0, numWards) && index.AllWithin(z.served, 0, 1<<numWards)
}

// assignWards returns the ward of each of the nodes.
func assignWards(nodes []graph.NodeID, points []hierarchy.Point) []uint8 {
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
	wards := make([]uint8, len(nodes))
	var part func(sites []site, first, count int)
	part = func(sites []site, first, count int) {
		if count == 1 || len(sites) == 0 {
			for _, s := range sites {
				wards[s.position] = uint8(first)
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
	part(sites, 0, numWards)
	return wards
}

// numberHubs returns a new number for each hub of the labels, whose nodes lie in the
// given wards, and the wards that each hub serves, by its new number.
func numberHubs(labels []hubs.Label, wards []uint8) (renamed []int32, served []wardSet) {
	type hub struct {
		served       wardSet
		listed, rank int32
	}
	all := make([]hub, len(labels))
	for rank, label := range labels {
		all[rank].rank = int32(rank)
		for i := range label {
			h := &all[label[i].Hub]
			h.served |= 1 << wards[rank]
			h.listed++
		}
	}
	// Hubs that are listed about as often go by their wards, which then pack well.
	slices.SortFunc(all, func(a, b hub) int {
		return cmp.Or(
			cmp.Compare(coarseLog(int64(b.listed)), coarseLog(int64(a.listed))),
			cmp.Compare(a.served, b.served), cmp.Compare(a.rank, b.rank))
	})
	renamed, served = make([]int32, len(all)), make([]wardSet, len(all))
	for number, h := range all {
		renamed[h.rank], served[number] = int32(number), h.served
	}
	return renamed, served
}

// coarseLog returns a logarithm below 256, with four steps to a doubling.
func coarseLog(n int64) int {
	shift := max(bits.Len64(uint64(n))-3, 0)
	return 4*shift + int(uint64(n)>>shift)
}

// A summary tells in one cache line where a label is, and how much of it to read.
type summary struct {
	place uint64 // the position in labelSet.all times 256, plus the label's ward
	// fronts holds, by ward, the size of the front that has all hubs which serve it, or
	// wholeLabel.
	fronts [numWards]uint8
}

const wholeLabel = 255

// summarize fills the summary of a label that is unpacked.
func (s *labelSet) summarize(number int) {
	label, out := s.slice(number), &s.summaries[number]
	setFronts(&out.fronts, label, s.served)
	out.place = uint64(s.first[number])<<8 | uint64(s.wards[number])
}

// setFronts sets summary.fronts for a label, given the wards that each hub serves.
func setFronts(fronts *[numWards]uint8, label hubs.Label, served []wardSet) {
	if vector.HasAVX2 {
		frontsAVX2(fronts, label, served)
	} else {
		findFronts(fronts, label, served)
	}
}

// findFronts is the portable twin of frontsAVX2.
func findFronts(fronts *[numWards]uint8, label hubs.Label, served []wardSet) {
	clear(fronts[:])
	var seen wardSet
	for i := len(label) - 1; i >= 0 && seen != 1<<numWards-1; i-- {
		fresh := served[label[i].Hub] &^ seen
		for seen |= fresh; fresh != 0; fresh &= fresh - 1 {
			fronts[bits.TrailingZeros64(uint64(fresh))] = uint8(min(i+1, wholeLabel))
		}
	}
}

// wardsOf returns the wards for which each of two lists of labelled nodes must be read
// against the other.
func (s *labelSet) wardsOf(ps, qs []core.Gateway) (forPs, forQs wardSet) {
	for i := range qs {
		forPs |= 1 << (s.summary(int32(qs[i].Node)).place & 63)
	}
	for i := range ps {
		forQs |= 1 << (s.summary(int32(ps[i].Node)).place & 63)
	}
	if s.scopes != nil {
		both := s.scopes.wardOf(ps, qs)
		return both, both
	}
	return forPs, forQs
}

// front returns the part of a label that serves any of the wards. Its summary must be unpacked.
func (s *labelSet) front(number int32, wards wardSet) hubs.Label {
	own, size := &s.summaries[number], 0
	for ; wards != 0; wards &= wards - 1 {
		size = max(size, int(own.fronts[bits.TrailingZeros64(uint64(wards))]))
	}
	if size == wholeLabel {
		return s.slice(int(number))
	}
	return s.all[own.place>>8:][:size]
}
