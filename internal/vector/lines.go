package vector

import (
	"math/bits"
	"unsafe"

	"l1sp/internal/graph"
)

// Lanes is the number of searches that run side by side.
const Lanes = 32

// A Line holds one number for each of Lanes searches, such as the distances from
// their roots to one node.
type Line[T Unsigned] [Lanes]T

// A LaneSet has one bit for each lane, the first lane in the lowest.
type LaneSet = uint32

// Infinite returns the number that stands for no path. Sums stop there.
func Infinite[T Unsigned]() T {
	if Width[T]() == 8 {
		far := uint64(graph.Far)
		return T(far)
	}
	return ^T(0)
}

// An Arc leads from one line to another. Its weight is at most Infinite.
type Arc struct {
	From, To int32
	Weight   int64
}

// Relax takes the arcs in order. Each lowers every lane of its line To to the same
// lane of its line From plus its weight. The arcs must name lines that exist.
func Relax[T Unsigned](lines []Line[T], arcs []Arc) {
	if sweepKernel && len(arcs) > 0 {
		relaxAVX2(unsafe.Pointer(&lines[0]), Width[T](), &arcs[0], len(arcs))
		return
	}
	for _, arc := range arcs {
		from, to, weight := &lines[arc.From], &lines[arc.To], T(arc.Weight)
		most := Infinite[T]() - weight
		for lane := range to {
			to[lane] = min(to[lane], min(from[lane], most)+weight)
		}
	}
}

// Tight sets sets[i] to the lanes in which the line To of arcs[i] is no less than its line
// From plus its weight, where sums stop at Infinite. For an edge and true distances, these
// are the lanes in which it lies on a shortest path. The arcs must name lines that exist.
func Tight[T Unsigned](sets []LaneSet, lines []Line[T], arcs []Arc) {
	sets = sets[:len(arcs)]
	if sweepKernel && len(arcs) > 0 {
		tightAVX2(&sets[0], unsafe.Pointer(&lines[0]), Width[T](), &arcs[0], len(arcs), uint64(Infinite[T]()))
		return
	}
	for i, arc := range arcs {
		from, to, weight := &lines[arc.From], &lines[arc.To], T(arc.Weight)
		most := Infinite[T]() - weight
		var set LaneSet
		for lane := range to {
			if to[lane] >= min(from[lane], most)+weight {
				set |= 1 << lane
			}
		}
		sets[i] = set
	}
}

// A RaiseStep raises its line To to its line From plus Gain, but not above Limit. It acts
// only in the lanes of the set that it names.
type RaiseStep struct {
	From, To, Set int32
	Gain, Limit   uint16
}

// Raise applies the steps in order. They must name lines and sets that exist.
func Raise(lines []Line[uint16], sets []LaneSet, steps []RaiseStep) {
	if sweepKernel && len(steps) > 0 {
		raiseAVX2(&lines[0], &sets[0], &steps[0], len(steps))
		return
	}
	for _, step := range steps {
		from, to := &lines[step.From], &lines[step.To]
		for set := sets[step.Set]; set != 0; set &= set - 1 {
			lane := bits.TrailingZeros32(set) % Lanes
			raised := min(uint32(from[lane])+uint32(step.Gain), uint32(step.Limit))
			to[lane] = max(to[lane], uint16(raised))
		}
	}
}

// Interleave fills words from the first lines. Each Lanes words take as many lines as
// a word has room for numbers, and word i of them gets lane i of each, in order.
func Interleave[T Unsigned](words []uint64, lines []Line[T]) {
	perWord := 8 / Width[T]()
	groups := len(words) / Lanes
	lines = lines[:groups*perWord]
	if sweepKernel && groups > 0 && perWord > 1 {
		interleaveAVX2(&words[0], unsafe.Pointer(&lines[0]), Width[T](), groups)
		return
	}
	numbers := View[T](words)
	if perWord == 1 {
		copy(numbers, unsafe.Slice((*T)(unsafe.Pointer(unsafe.SliceData(lines))), groups*Lanes))
		return
	}
	for i := range lines {
		out := numbers[i/perWord*perWord*Lanes+i%perWord:]
		for lane, number := range &lines[i] {
			out[lane*perWord] = number
		}
	}
}
