package route

import (
	"math/bits"

	"l1sp/internal/prefetch"
	"l1sp/internal/space"
)

// A rayCache is accel.RayCache, for one goroutine. It remembers where endless rays stop. Axis
// paths run level with corners, so the same rays come up again and again. A nil cache knows
// nothing, and learns nothing.
type rayCache struct {
	// slots is indexed by a hash of the start. A newer ray replaces an older one.
	slots []knownRay
	hits  int
}

// A knownRay is the start of a ray, and what Atlas.shoot has made of it.
type knownRay struct {
	x, y, lastX, limit int64
	// mark is twice the trapezoid of the start, plus the heading, plus one.
	mark     uint32
	lastTrap space.TrapID
}

func newRayCache(a *Atlas) *rayCache {
	const slotsPerTrapezoid, mostSlots = 4, 1 << 18
	slots := min(1<<bits.Len(uint(slotsPerTrapezoid*len(a.space.Parent))), mostSlots)
	return &rayCache{slots: reserve[knownRay](1, slots, &a.short)}
}

// recall moves the rays that it knows to where they stop. It returns the others.
func (c *rayCache) recall(rays []*ray) []*ray {
	if c == nil {
		return rays
	}
	for _, r := range rays {
		prefetch.Whole(c.slot(r))
	}
	return selectRays(rays, func(r *ray) bool {
		known := c.slot(r)
		if known.mark != r.mark() || known.x != r.from.x || known.y != r.from.y {
			return true
		}
		r.x, r.trap, r.limit = known.lastX, known.lastTrap, known.limit
		c.hits++
		return false
	})
}

// add remembers rays that have been shot.
func (c *rayCache) add(rays []*ray) {
	if c == nil {
		return
	}
	for _, r := range rays {
		*c.slot(r) = knownRay{x: r.from.x, y: r.from.y, lastX: r.x, limit: r.limit, mark: r.mark(), lastTrap: r.trap}
	}
}

func (c *rayCache) slot(r *ray) *knownRay {
	return &c.slots[scatter(uint64(r.from.y)+uint64(r.mark()), len(c.slots))]
}

func (r *ray) mark() uint32 { return 2*uint32(r.from.trap) + uint32(r.heading) + 1 }
