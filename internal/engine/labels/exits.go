package labels

import (
	"errors"

	"l1sp/internal/engine/hierarchy"
	"l1sp/internal/engine/labels/hubs"
	"l1sp/internal/graph"
	"l1sp/internal/index"
	"l1sp/internal/memory"
)

// The exit of a spoke is the arc by which a shortest path leaves the label's node for
// the hub. It is one byte: how many of the node's arcSet.words follow the arc's first,
// modulo numExits. At the hub itself it is noExit. Only paths need exits, so they have a section of their own, with one block
// for each block of labels.
const numExits, noExit = 256, 255

// An exitSet is the exits of an index, unpacked as they are needed.
type exitSet struct {
	all    []uint8 // by position in labelSet.all
	loader index.Loader
}

func openExits(f *index.File, labels *labelSet) (*exitSet, error) {
	blocks := f.Blocks(exitsSection)
	all, err := memory.ReserveSparse[uint8](labels.spokes())
	if err != nil {
		return nil, err
	}
	s := &exitSet{all: all}
	s.loader.Init((labels.count()+blockLabels-1)/blockLabels, all, func(block int) error {
		first, end := labels.labelsIn(block)
		own := all[labels.first[first]:labels.first[end]]
		if block >= len(blocks) || blocks[block].Size != len(own) {
			return errors.New("a block of exits has the wrong size")
		}
		if err := memory.Check(int64(len(own))); err != nil {
			return err
		}
		return blocks[block].Unpack(own)
	})
	return s, nil
}

// need unpacks the exits of a label.
func (s *exitSet) need(label int32) {
	if !s.loader.Complete() {
		s.loader.Need(int(label) / blockLabels)
	}
}

// An exitFinder is one thread's memory for finding exits in a build.
type exitFinder struct {
	hierarchy *hierarchy.Hierarchy
	labelOf   func(v graph.NodeID) hubs.Label // nil for a node without one
	// place holds, by hub, one more than its position in the label at hand, or 0.
	place []int32
	exits []uint8
}

// find returns the exits of a node's label. They are valid until the next call. Of arcs
// that tie it takes the last, which leads highest and so farthest.
func (f *exitFinder) find(v graph.NodeID) []uint8 {
	own, arcs := f.labelOf(v), f.hierarchy.Arcs(v)
	f.exits = append(f.exits[:0], make([]uint8, len(own))...)
	for i := range own {
		f.place[own[i].Hub], f.exits[i] = int32(i+1), noExit
	}
	wordsLeft := 0
	for _, arc := range arcs {
		wordsLeft += wordsOf(f.hierarchy, v, arc)
	}
	for _, arc := range arcs {
		exit := uint8((wordsLeft - 1) % numExits)
		wordsLeft -= wordsOf(f.hierarchy, v, arc)
		above := f.labelOf(arc.Head)
		for i := range above {
			if at := f.place[above[i].Hub] - 1; at >= 0 && own[at].Dist() == arc.Weight+above[i].Dist() {
				f.exits[at] = exit
			}
		}
	}
	for i := range own {
		f.place[own[i].Hub] = 0
	}
	return f.exits
}
