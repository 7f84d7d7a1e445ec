package route

import (
	"math/bits"

	"l1sp/internal/prefetch"
	"l1sp/internal/space"
)

// A rayCache remembers the landings of shots. Axis paths run level with corners, so the same
// shots come up again and again. It serves one goroutine, and changes no result.
type rayCache struct {
	// slots is indexed by a hash of the start. A newer shot replaces an older one.
	slots []knownShot
}

// A knownShot is a shot with its landing.
type knownShot struct {
	x, y, lastX, limit int64
	// mark is twice the trapezoid of the start, plus the heading, plus one.
	mark     uint32
	lastTrap space.TrapID
}

func (s *shot) mark() uint32 { return 2*uint32(s.from.trap) + uint32(s.heading) + 1 }

func (c *rayCache) slot(s *shot) *knownShot {
	return &c.slots[scatter(uint64(s.from.y)+uint64(s.mark()), len(c.slots))]
}

// expect starts fetching what recall will read. It must come first.
func (c *rayCache) expect(a *Atlas, s *shot) {
	if c.slots == nil {
		const slotsPerTrapezoid, mostSlots = 4, 1 << 18
		c.slots = reserve[knownShot](1, min(1<<bits.Len(uint(slotsPerTrapezoid*len(a.space.Parent))), mostSlots), &a.short)
	}
	prefetch.Whole(c.slot(s))
}

// recall sets the landing of a shot, if it is known.
func (c *rayCache) recall(s *shot) bool {
	known := c.slot(s)
	s.landing = landing{known.lastX, known.lastTrap, known.limit}
	return known.mark == s.mark() && known.x == s.from.x && known.y == s.from.y
}

func (c *rayCache) add(s *shot) {
	*c.slot(s) = knownShot{x: s.from.x, y: s.from.y, lastX: s.x, limit: s.limit, mark: s.mark(), lastTrap: s.trap}
}
