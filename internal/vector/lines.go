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

// A Hop is an arc that leads from one line to another. Its weight is at most Infinite.
type Hop struct {
	From, To int32
	Weight   int64
}

// Relax takes the hops in order. Each lowers every lane of its line To to the same
// lane of its line From plus its weight. The hops must name lines that exist.
func Relax[T Unsigned](lines []Line[T], hops []Hop) {
	if sweepKernel && len(hops) > 0 {
		relaxAVX2(unsafe.Pointer(&lines[0]), Width[T](), &hops[0], len(hops))
		return
	}
	for _, hop := range hops {
		from, to, weight := &lines[hop.From], &lines[hop.To], T(hop.Weight)
		most := Infinite[T]() - weight
		for lane := range to {
			to[lane] = min(to[lane], min(from[lane], most)+weight)
		}
	}
}

// Tight sets sets[i] to the lanes in which the line To of hops[i] is no less than its line
// From plus its weight, where sums stop at Infinite. For an edge and true distances, these
// are the lanes in which it lies on a shortest path. The hops must name lines that exist.
func Tight[T Unsigned](sets []LaneSet, lines []Line[T], hops []Hop) {
	sets = sets[:len(hops)]
	if sweepKernel && len(hops) > 0 {
		tightAVX2(&sets[0], unsafe.Pointer(&lines[0]), Width[T](), &hops[0], len(hops), uint64(Infinite[T]()))
		return
	}
	for i, hop := range hops {
		from, to, weight := &lines[hop.From], &lines[hop.To], T(hop.Weight)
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

// A Lift raises its line To to its line From plus Gain, but not above Limit. It acts
// only in the lanes of the set that it names.
type Lift struct {
	From, To, Set int32
	Gain, Limit   uint16
}

// Raise applies the lifts in order. They must name lines and sets that exist.
func Raise(lines []Line[uint16], sets []LaneSet, lifts []Lift) {
	if sweepKernel && len(lifts) > 0 {
		raiseAVX2(&lines[0], &sets[0], &lifts[0], len(lifts))
		return
	}
	for _, lift := range lifts {
		from, to := &lines[lift.From], &lines[lift.To]
		for set := sets[lift.Set]; set != 0; set &= set - 1 {
			lane := bits.TrailingZeros32(set) % Lanes
			raised := min(uint32(from[lane])+uint32(lift.Gain), uint32(lift.Limit))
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
