package vector

import (
	"cmp"
	"slices"

	"l1sp/internal/graph"
)

// A Field holds a length for each column. It has room for all, so that reading it needs no
// check of bounds.
type Field [1 << 16]int64

// A Leg is the last part of a way, from a column of a field to a target.
type Leg struct {
	Cost   int64
	Column uint16
}

// Legs are those of a list of targets. The targets are ranked by their number of legs, the
// most first, and layer k holds leg k of those that have one. So no loop stores to a place
// that it must first look up, which on some processors holds back all later loads.
type Legs struct {
	layers [][]fourLegs
	rank   []int32 // by target
}

// fourLegs are one leg of each of four targets. A missing leg costs Far.
type fourLegs struct {
	cost   [4]int64
	column [4]uint16
}

// NewLegs lays out the legs of each target.
func NewLegs(byTarget [][]Leg) *Legs {
	order := make([]int32, len(byTarget))
	for i := range order {
		order[i] = int32(i)
	}
	slices.SortFunc(order, func(a, b int32) int { return cmp.Compare(len(byTarget[b]), len(byTarget[a])) })
	l := &Legs{rank: make([]int32, len(byTarget))}
	for rank, target := range order {
		l.rank[target] = int32(rank)
		for k, leg := range byTarget[target] {
			if rank == 0 {
				l.layers = append(l.layers, nil)
			}
			if rank%4 == 0 {
				l.layers[k] = append(l.layers[k], fourLegs{cost: [4]int64{graph.Far, graph.Far, graph.Far, graph.Far}})
			}
			four := &l.layers[k][rank/4]
			four.cost[rank%4], four.column[rank%4] = leg.Cost, leg.Column
		}
	}
	return l
}

// Scratch returns memory for one goroutine's calls of From.
func (l *Legs) Scratch() []int64 { return make([]int64, len(l.rank)+3) }

// From sets each dst[i] to the shortest way from the field to target i, or to Far if that
// is less. The lengths of the field lie between 0 and Far.
func (l *Legs) From(f *Field, dst, scratch []int64) {
	byRank := scratch[:len(l.rank)+3]
	Fill(byRank, graph.Far)
	for _, layer := range l.layers {
		if rowKernel {
			legsAVX2(&byRank[0], f, &layer[0], len(layer))
			continue
		}
		for k := range layer {
			legs, four := &layer[k], (*[4]int64)(byRank[4*k:])
			for i := range four {
				four[i] = min(four[i], f[legs.column[i]]+legs.cost[i])
			}
		}
	}
	dst = dst[:len(l.rank)]
	for i, rank := range l.rank {
		dst[i] = byRank[rank]
	}
}
