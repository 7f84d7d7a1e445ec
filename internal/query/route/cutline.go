package route

import (
	"slices"

	"l1sp/internal/prefetch"
	"l1sp/internal/space"
)

// A cut-line lists the regions that open onto it, and its sight ranges, for each side from
// the bottom.
type cutLine struct {
	sightRanges [2][]sightRange
	adjacent    [2][]adjacentRegion
	// leastWidth is how far in x the nearest other end of a corridor lies on each side.
	leastWidth [2]int64
	chord      chord
}

// An adjacentRegion is a corridor or a pocket, as seen from a cut-line onto which it opens.
type adjacentRegion struct {
	// Horizontal lines from lo to hi pass the whole corridor. If lo > hi, none does.
	lo, hi int64
	// farX and far are the cut-line at the corridor's other end, and farWall is the wall
	// on it. For a pocket, far is -1.
	farX    int64
	far     space.CutLineID
	farWall space.WallID
	// hourglasses pass the corridor from here.
	hourglasses []directedHourglass
	// wall is the region's wall on this cut-line, which reaches from bottom to top.
	wall        space.WallID
	bottom, top int64
}

// lastOfSpine returns the trapezoid with which a corridor meets its cut-line To.
func lastOfSpine(r *space.Region) space.TrapID { return r.First + space.TrapID(r.Spine) - 1 }

// newCutLine leaves out of the adjacent regions any wall that is not at the cut-line's x, as in a
// damaged index. So whatever keeps its heading from cut-line to cut-line gets ever farther, and ends.
func (a *Atlas) newCutLine(id int) *cutLine {
	walls := slices.Clone(a.cutLineWalls.On(space.CutLineID(id)))
	for _, w := range walls {
		a.space.Need(w.Trap())
	}
	slices.SortFunc(walls, a.compareWalls)
	j := &cutLine{chord: chord{lo: space.MaxSteps}}
	for _, w := range walls {
		j.chord = chord{min(j.chord.lo, a.space.Walls[w].Lo), max(j.chord.hi, a.space.Walls[w].Hi)}
	}
	adjacent := a.adjacentArena.take(len(walls), &a.short)[:0]
	for side := range space.Side(2) {
		start := len(adjacent)
		for _, w := range walls {
			if a.space.Side(w) == side && a.space.Walls[w].X == a.core.X[id] {
				adjacent = append(adjacent, a.newAdjacentRegion(w))
			}
		}
		j.adjacent[side] = adjacent[start:]
		j.leastWidth[side] = a.leastWidth(space.CutLineID(id), side, j.adjacent[side])
		j.sightRanges[side] = a.findSightRanges(space.CutLineID(id), side)
	}
	return j
}

// leastWidth is negative if one of the corridors bends back, and ends on the cut-line's other side.
func (a *Atlas) leastWidth(j space.CutLineID, side space.Side, adjacent []adjacentRegion) int64 {
	least := int64(space.MaxSteps)
	for i := range adjacent {
		if adjacent[i].far >= 0 {
			least = min(least, sign(side)*(adjacent[i].farX-a.core.X[j]))
		}
	}
	return least
}

func (a *Atlas) newAdjacentRegion(w space.WallID) adjacentRegion {
	r := adjacentRegion{lo: 1, hi: 0, far: -1, wall: w, bottom: a.space.Walls[w].Lo, top: a.space.Walls[w].Hi}
	corridor := &a.space.Regions[a.space.RegionOf(w.Trap())]
	if corridor.Spine == 0 {
		return r
	}
	last := lastOfSpine(corridor)
	r.hourglasses = a.regionOf(last).appendClimb(nil, last, -1)
	r.far, r.farWall = corridor.From, corridor.First.Inner()
	if w == corridor.First.Inner() {
		reverse(r.hourglasses)
		r.far, r.farWall = corridor.To, last.Outer()
	}
	r.farX = a.core.X[r.far]
	if len(r.hourglasses) == 1 && r.hourglasses[0].out().X == r.farX {
		r.lo, r.hi = r.hourglasses[0].lo, r.hourglasses[0].hi
	}
	return r
}

// adjacentFrom returns the adjacent regions on one side that reach up to y or above.
func (j *cutLine) adjacentFrom(side space.Side, y int64) []adjacentRegion {
	adjacent := j.adjacent[side]
	lo, hi := 0, len(adjacent)
	for lo < hi {
		if middle := (lo + hi) / 2; adjacent[middle].top < y {
			lo = middle + 1
		} else {
			hi = middle
		}
	}
	return adjacent[lo:]
}

// corridorAt returns the corridor on one side that the horizontal line at y passes, or nil.
// Where rounding has flattened an obstacle there are two. It then takes the one that the
// core does: a band rather than a canal, and of two bands the lower.
func (j *cutLine) corridorAt(side space.Side, y int64) (found *adjacentRegion) {
	adjacent := j.adjacentFrom(side, y)
	for i := range adjacent {
		r := &adjacent[i]
		if r.lo <= y && y <= r.hi {
			if r.lo < r.hi {
				return r
			}
			found = r
		}
		if r.top > y {
			break
		}
	}
	return found
}

// expect starts fetching the sight ranges and the adjacent regions on one side, unless they are many.
func (j *cutLine) expect(side space.Side) {
	const few = 8
	prefetch.Slice(j.sightRanges[side][:min(len(j.sightRanges[side]), few)])
	prefetch.Slice(j.adjacent[side][:min(len(j.adjacent[side]), few/2)])
}
