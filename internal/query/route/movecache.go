package route

import (
	"math/bits"

	"l1sp/internal/memory"
	"l1sp/internal/prefetch"
)

// A moveCache is accel.MoveCache, for one goroutine. It remembers the hourglasses of moves. One
// load here spares the splitting of a shortcut and, for each of its edges, the loads of two
// cut-lines and their sight ranges. A nil cache knows nothing, and learns nothing.
type moveCache struct {
	// slots is a hash table with linear probing. An empty slot has the zero move.
	slots       []knownMove
	used        int
	hourglasses []directedHourglass
	short       *shortage
	hits        int
}

// A knownMove is a move with its hourglasses, in half a cache line.
type knownMove struct {
	move
	// They are those from first up to, but without, end in moveCache.hourglasses.
	first, end int32
	// joinTried says that the tautCache has dealt with the move.
	joinTried bool
	// whole and backward are the move as one hourglass: its only one, or else the tautCache's, if any.
	backward uint8
	whole    *hourglass
}

func (k *knownMove) count() int { return int(k.end - k.first) }

// The cache grows in steps up to these sizes, and then starts afresh.
const (
	fewestKnown, mostKnown             = 1 << 10, 1 << 19
	fewestHourglasses, mostHourglasses = 1 << 10, 1 << 20
	cacheGrowth                        = 4
)

func newMoveCache(short *shortage) *moveCache {
	return &moveCache{slots: make([]knownMove, fewestKnown), short: short}
}

// appendKnown appends the hourglasses of a move, and reports whether it is known.
func (c *moveCache) appendKnown(dst []directedHourglass, m directedMove) ([]directedHourglass, bool) {
	if c == nil {
		return dst, false
	}
	known := c.slot(m.move)
	if known.move != m.move {
		return dst, false
	}
	c.hits++
	if known.count() == 1 {
		return append(dst, directedHourglass{known.whole, known.backward ^ m.backward}), true
	}
	return appendHourglasses(dst, c.hourglassesOf(known), m.backward), true
}

// add remembers a move. Other slots may move, or be emptied.
func (c *moveCache) add(m move, hourglasses []directedHourglass) {
	if c == nil {
		return
	}
	if !c.makeRoomForSlot() || !c.makeRoomForHourglasses(len(hourglasses)) {
		c.clear()
	}
	known := c.slot(m)
	*known = knownMove{move: m, first: int32(len(c.hourglasses)), end: int32(len(c.hourglasses) + len(hourglasses))}
	if len(hourglasses) == 1 {
		known.whole, known.backward = hourglasses[0].hourglass, hourglasses[0].backward
	}
	c.hourglasses = append(c.hourglasses, hourglasses...)
	c.used++
}

// expect starts fetching the slot of a move.
func (c *moveCache) expect(m move) {
	if c != nil {
		prefetch.Value(&c.slots[c.home(m)])
	}
}

// expectAfter starts fetching what the two core pairs after one will read: the slots of the
// second, and the hourglasses of the first, whose slots should have come.
func (c *moveCache) expectAfter(pairs []corePair, i int) {
	if c != nil && i+2 < len(pairs) {
		for _, m := range pairs[i+2].moves {
			c.expect(m.move)
		}
	}
	if c != nil && i+1 < len(pairs) {
		next := &pairs[i+1]
		for _, m := range next.moves {
			if known := &c.slots[c.home(m.move)]; known.count() > 1 && (!next.onlyTaut || known.whole == nil) {
				prefetch.Slice(c.hourglassesOf(known))
			}
		}
	}
}

// home returns the position of the first slot in which the cache may hold a move.
func (c *moveCache) home(m move) int {
	return int(scatter(uint64(m.from)<<32+uint64(m.to)<<2+uint64(m.middle), len(c.slots)))
}

// slot returns the slot of a move, or the empty one that it would get.
func (c *moveCache) slot(m move) *knownMove {
	i := c.home(m)
	for c.slots[i].move != m && c.slots[i].move != (move{}) {
		i = (i + 1) & (len(c.slots) - 1)
	}
	return &c.slots[i]
}

func (c *moveCache) hourglassesOf(known *knownMove) []directedHourglass {
	return c.hourglasses[known.first:known.end]
}

func (c *moveCache) clear() {
	clear(c.slots)
	c.used, c.hourglasses = 0, c.hourglasses[:0]
}

// makeRoomForSlot reports false if that would take too many slots, or memory is short.
func (c *moveCache) makeRoomForSlot() bool {
	old := c.slots
	if 8*c.used < 5*len(old) {
		return true
	}
	if len(old) == mostKnown {
		return false
	}
	grown := reserve[knownMove](0, min(cacheGrowth*len(old), mostKnown), c.short)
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

// makeRoomForHourglasses reports false if so many more would be too many, or memory is short.
func (c *moveCache) makeRoomForHourglasses(more int) bool {
	needed := len(c.hourglasses) + more
	if needed <= cap(c.hourglasses) {
		return true
	}
	if needed > mostHourglasses {
		return false
	}
	grown := reserve[directedHourglass](0, min(max(cacheGrowth*needed, fewestHourglasses), mostHourglasses), c.short)
	if len(grown) == 0 {
		return false
	}
	c.hourglasses = append(grown[:0], c.hourglasses...)
	return true
}

// scatter hashes a key to a number below n.
func scatter(key uint64, n int) uint64 {
	const golden = 0x9e3779b97f4a7c15 // 2^64 over the golden ratio
	place, _ := bits.Mul64((key^key>>29)*golden, uint64(n))
	return place
}
