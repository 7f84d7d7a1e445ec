package labels

import (
	"errors"

	"l1sp/internal/engine/hierarchy"
	"l1sp/internal/engine/labels/hubs"
	"l1sp/internal/graph"
	"l1sp/internal/index"
	"l1sp/internal/memory"
)

// The first arc of a label entry is that by which a shortest path leaves the label's node for
// the hub. Its code is one byte: how many of the node's arcSet.words follow the arc's first,
// modulo numArcCodes. At the hub itself it is noArc. Only paths need first arcs, so they have a
// section of their own, with one block for each block of labels.
const numArcCodes, noArc = 256, 255

// A firstArcSet is the first arcs of an index, unpacked as they are needed.
type firstArcSet struct {
	all     []uint8 // by position in labelSet.all
	inBlock int     // labels
	loader  index.Loader
}

func openFirstArcs(f *index.File, labels *labelSet) (*firstArcSet, error) {
	blocks := f.Blocks(firstArcsSection)
	all, err := memory.ReserveSparse[uint8](labels.entries())
	if err != nil {
		return nil, err
	}
	s := &firstArcSet{all: all, inBlock: labels.inBlock}
	s.loader.Init((labels.count()+labels.inBlock-1)/labels.inBlock, all, func(block int) error {
		first, end := labels.labelsIn(block)
		own := all[labels.first[first]:labels.first[end]]
		if block >= len(blocks) || blocks[block].Size != len(own) {
			return errors.New("a block of first arcs has the wrong size")
		}
		if err := memory.Check(int64(len(own))); err != nil {
			return err
		}
		return blocks[block].Unpack(own)
	})
	return s, nil
}

// need unpacks the first arcs of a label.
func (s *firstArcSet) need(label int32) {
	if !s.loader.Complete() {
		s.loader.Need(int(label) / s.inBlock)
	}
}

// A firstArcFinder is one thread's memory for finding first arcs in a build.
type firstArcFinder struct {
	hierarchy *hierarchy.Hierarchy
	labelOf   func(v graph.NodeID) hubs.Label // nil for a node without one
	// place holds, by hub, one more than its position in the label at hand, or 0.
	place []int32
	codes []uint8
}

// find returns the first arcs of a node's label. They are valid until the next call. Of arcs
// that tie it takes the last, which leads highest and so farthest.
func (f *firstArcFinder) find(v graph.NodeID) []uint8 {
	own, arcs := f.labelOf(v), f.hierarchy.Arcs(v)
	f.codes = append(f.codes[:0], make([]uint8, len(own))...)
	for i := range own {
		f.place[own[i].Hub], f.codes[i] = int32(i+1), noArc
	}
	wordsLeft := 0
	for _, arc := range arcs {
		wordsLeft += wordsOf(f.hierarchy, v, arc)
	}
	for _, arc := range arcs {
		code := uint8((wordsLeft - 1) % numArcCodes)
		wordsLeft -= wordsOf(f.hierarchy, v, arc)
		above := f.labelOf(arc.Head)
		for i := range above {
			if at := f.place[above[i].Hub] - 1; at >= 0 && own[at].Dist() == arc.Weight+above[i].Dist() {
				f.codes[at] = code
			}
		}
	}
	for i := range own {
		f.place[own[i].Hub] = 0
	}
	return f.codes
}
