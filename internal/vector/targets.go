package vector

import (
	"cmp"
	"slices"

	"l1sp/internal/graph"
)

// ColumnLengths holds a length for each column of a table. It has room for all, so that
// reading it needs no check of bounds.
type ColumnLengths [1 << 16]int64

// A TargetGateway is the column of a target's gateway, and the cost from there to the target.
type TargetGateway struct {
	Cost   int64
	Column uint16
}

// TargetGateways are those of a list of targets. The targets are ranked by their number of
// gateways, the most first, and layer k holds gateway k of those that have one: the jagged
// diagonals of a sparse matrix (Saad, 1989). So no loop stores to a place that it must first
// look up, which on some processors holds back all later loads.
type TargetGateways struct {
	layers [][]fourGateways
	rank   []int32 // by target
}

// fourGateways are one gateway of each of four targets. A missing one costs Far.
type fourGateways struct {
	cost   [4]int64
	column [4]uint16
}

// NewTargetGateways lays out the gateways of each target.
func NewTargetGateways(byTarget [][]TargetGateway) *TargetGateways {
	order := make([]int32, len(byTarget))
	for i := range order {
		order[i] = int32(i)
	}
	slices.SortFunc(order, func(a, b int32) int { return cmp.Compare(len(byTarget[b]), len(byTarget[a])) })
	t := &TargetGateways{rank: make([]int32, len(byTarget))}
	for rank, target := range order {
		t.rank[target] = int32(rank)
		for k, gateway := range byTarget[target] {
			if rank == 0 {
				t.layers = append(t.layers, nil)
			}
			if rank%4 == 0 {
				t.layers[k] = append(t.layers[k], fourGateways{cost: [4]int64{graph.Far, graph.Far, graph.Far, graph.Far}})
			}
			four := &t.layers[k][rank/4]
			four.cost[rank%4], four.column[rank%4] = gateway.Cost, gateway.Column
		}
	}
	return t
}

// Scratch returns memory for one goroutine's calls of From.
func (t *TargetGateways) Scratch() []int64 { return make([]int64, len(t.rank)+3) }

// From sets each dst[i] to the shortest way by a column to target i, or to Far if that
// is less. The lengths to the columns lie between 0 and Far.
func (t *TargetGateways) From(toColumns *ColumnLengths, dst, scratch []int64) {
	byRank := scratch[:len(t.rank)+3]
	Fill(byRank, graph.Far)
	for _, layer := range t.layers {
		if rowKernel {
			gatewaysAVX2(&byRank[0], toColumns, &layer[0], len(layer))
			continue
		}
		for k := range layer {
			gateways, four := &layer[k], (*[4]int64)(byRank[4*k:])
			for i := range four {
				four[i] = min(four[i], toColumns[gateways.column[i]]+gateways.cost[i])
			}
		}
	}
	dst = dst[:len(t.rank)]
	for i, rank := range t.rank {
		dst[i] = byRank[rank]
	}
}
