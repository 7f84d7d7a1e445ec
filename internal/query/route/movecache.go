package route

import (
	"math/bits"

	"l1sp/internal/core"
	"l1sp/internal/graph"
	"l1sp/internal/memory"
	"l1sp/internal/prefetch"
	"l1sp/internal/vector"
)

// A move is a piece of a way that many paths share. It follows an arc or a hop.
type move struct {
	from, to int32
	// middle is hopMark, or that of an arc's graph.Step.
	middle int32
}

const hopMark = -2

// arcMove returns the move along an edge of G or a shortcut, from its lower node to its
// higher one. backward is 1 if the step goes the other way.
func arcMove(step graph.Step, next graph.NodeID) (m move, backward uint8) {
	return move{int32(min(step.Node, next)), int32(max(step.Node, next)), int32(max(step.Middle, -1))}, vector.Bit(next < step.Node)
}

// hopMove returns the move along a hop of a sight line.
func hopMove(hop core.Hop) move { return move{int32(hop.Above), int32(hop.To), hopMark} }

// A moveCache remembers the legs of moves. One load here spares the splitting of a shortcut
// and, for each of its edges, the loads of two junctions, their windows and a passage. It
// serves one goroutine, and changes no result.
type moveCache struct {
	// slots is a hash table with linear probing. An empty slot has the zero move.
	slots []knownMove
	used  int
	legs  []leg
}

// A knownMove is a move with its legs, in half a cache line.
type knownMove struct {
	move
	// The legs are those from first up to, but without, end in moveCache.legs.
	first, end int32
	// uses counts the taut paths along several legs, up to usesToStrand.
	uses uint8
	// whole and backward are the move as one leg: its only one, or else its strand, if any.
	backward uint8
	whole    *span
}

// The cache grows in steps up to these sizes, and then starts afresh.
const (
	fewestKnown, mostKnown = 1 << 10, 1 << 19
	fewestLegs, mostLegs   = 1 << 10, 1 << 20
	cacheGrowth            = 4
)

// home returns the position of the first slot in which the cache may hold a move.
func (c *moveCache) home(m move) int {
	return int(scatter(uint64(m.from)<<32+uint64(m.to)<<2+uint64(m.middle), len(c.slots)))
}

// expect starts fetching the slot of a move.
func (c *moveCache) expect(m move) { prefetch.Value(&c.slots[c.home(m)]) }

// expectLegs starts fetching the legs that a way will take of a move, if that lies at home.
func (c *moveCache) expectLegs(m move, stranded bool) {
	if known := &c.slots[c.home(m)]; known.end-known.first > 1 && (!stranded || known.whole == nil) {
		prefetch.Slice(c.legsOf(known))
	}
}

// slot returns the slot of a move, or the empty one that it would get.
func (c *moveCache) slot(m move) *knownMove {
	i := c.home(m)
	for c.slots[i].move != m && c.slots[i].move != (move{}) {
		i = (i + 1) & (len(c.slots) - 1)
	}
	return &c.slots[i]
}

func (c *moveCache) legsOf(known *knownMove) []leg { return c.legs[known.first:known.end] }

// add remembers a move, and returns its slot. Other slots may move, or be emptied.
func (c *moveCache) add(m move, legs []leg, short *shortage) *knownMove {
	if 8*c.used >= 5*len(c.slots) && !c.growSlots(short) || len(c.legs)+len(legs) > cap(c.legs) && !c.growLegs(len(legs), short) {
		c.clear()
	}
	known := c.slot(m)
	*known = knownMove{move: m, first: int32(len(c.legs)), end: int32(len(c.legs) + len(legs))}
	if len(legs) == 1 {
		known.whole, known.backward = legs[0].span, legs[0].backward
	}
	c.legs = append(c.legs, legs...)
	c.used++
	return known
}

func (c *moveCache) clear() {
	clear(c.slots)
	c.used, c.legs = 0, c.legs[:0]
}

// growSlots reports false if there are enough slots, or memory is short.
func (c *moveCache) growSlots(short *shortage) bool {
	old := c.slots
	if len(old) == mostKnown {
		return false
	}
	grown := reserve[knownMove](0, min(cacheGrowth*len(old), mostKnown), short)
	if len(grown) == 0 {
		return false
	}
	// A page that is read before it is written costs two faults.
	clear(memory.BytesOf(grown))
	c.slots = grown
	for i := range old {
		if old[i].move != (move{}) {
			*c.slot(old[i].move) = old[i]
		}
	}
	return true
}

// growLegs makes room for so many more legs. It reports false if there would be too many, or
// memory is short.
func (c *moveCache) growLegs(more int, short *shortage) bool {
	if len(c.legs)+more > mostLegs {
		return false
	}
	grown := reserve[leg](0, min(max(cacheGrowth*(len(c.legs)+more), fewestLegs), mostLegs), short)
	if len(grown) == 0 {
		return false
	}
	c.legs = append(grown[:0], c.legs...)
	return true
}

// scatter hashes a key to a number below n.
func scatter(key uint64, n int) uint64 {
	const golden = 0x9e3779b97f4a7c15 // 2^64 over the golden ratio
	place, _ := bits.Mul64((key^key>>29)*golden, uint64(n))
	return place
}
