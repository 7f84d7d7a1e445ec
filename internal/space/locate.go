package space

import (
	"math"

	"l1sp/internal/prefetch"
)

// Find sets the trapezoid of each place, all within the bounding box, or -1 where
// Near must decide: for a point that is blocked, near a wall, or in a crowded cell.
// The first few points are all left to Near, since they are not worth the making of cells.
func (l *Locator) Find(places []Place) {
	const few = 64
	if l.made == nil {
		if l.asked += len(places); l.asked <= few {
			for i := range places {
				places[i].Trap = -1
			}
			return
		}
		l.made = l.buckets()
	}
	p, c := l.Space, l.made
	words, xShift, yShift, rows := c.words, c.xShift&63, c.yShift&63, c.rows
	// The loads come first and alone, so that their cache misses overlap.
	for i := range places {
		at := &places[i]
		at.Trap = TrapID(words[at.X>>xShift*rows+at.Y>>yShift])
	}
	if !c.lattice {
		p.expectLists(c, places)
	}
	margin, xMask, yMask := int64(p.tolerance)+1, int64(1)<<xShift-1, int64(1)<<yShift-1
	for i := range places {
		at := &places[i]
		switch word := int32(at.Trap); {
		case word > 0 && (at.X+margin)&xMask > 2*margin && (at.Y+margin)&yMask > 2*margin:
			at.Trap--
		case word > 0:
			at.Trap = p.firstAround(at, []TrapID{at.Trap - 1})
		case word == crowded:
			at.Trap = -1
		default:
			at.Trap = p.firstAround(at, c.list(word))
		}
	}
}

// expectLists starts fetching the lists of the places' cells, whose words they hold,
// and then the walls that those name.
func (p *Space) expectLists(c *buckets, places []Place) {
	for i := range places {
		prefetch.Value(&c.lists[max(-places[i].Trap, 0)])
	}
	for i := range places {
		if word := int32(places[i].Trap); word < crowded {
			for _, t := range c.list(word) {
				prefetch.Value(&p.Walls[t.Inner()].Hi)
			}
		}
	}
}

// firstAround returns the trapezoid that holds all within the tolerance of a place, or -1.
func (p *Space) firstAround(at *Place, traps []TrapID) TrapID {
	margin := int64(p.tolerance)
	for _, t := range traps {
		a, b := &p.Walls[t.Inner()], &p.Walls[t.Outer()]
		if at.X-margin <= min(a.X, b.X) || at.X+margin >= max(a.X, b.X) {
			continue
		}
		// The heights over the floor and under the ceiling, times the width.
		width, along := float64(Abs(b.X-a.X)), float64(Abs(at.X-a.X))
		floorRise, ceilingRise := float64(b.Lo-a.Lo), float64(b.Hi-a.Hi)
		if float64(at.Y-a.Lo)*width-along*floorRise > p.tolerance*(width+math.Abs(floorRise)) &&
			float64(a.Hi-at.Y)*width+along*ceilingRise > p.tolerance*(width+math.Abs(ceilingRise)) {
			return t
		}
	}
	return -1
}
