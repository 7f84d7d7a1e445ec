package many

import (
	"cmp"
	"slices"
	"sort"

	"l1sp/internal/core"
	"l1sp/internal/engine"
	"l1sp/internal/locate"
	"l1sp/internal/memory"
	"l1sp/internal/space"
)

// A pointSet is many points, each located once and kept in a few flat arrays, since there may
// be millions. Each has a number, which it may share. It is read-only once finished.
type pointSet struct {
	// members are sorted by trapezoid, and so by region.
	members []member
	// entries are sorted by height.
	entries []pointEntry
	// passers lists, for each slot of G, the entries whose sight lines pass it, from the
	// bottom. Those under one slot have trivial paths to each other.
	passers slotLists
}

// A member is a place of one point of a point set.
type member struct {
	x, y, cost int64
	trap       space.TrapID
	point      int32
}

func (m *member) place() space.Place { return space.Place{X: m.x, Y: m.y, Cost: m.cost, Trap: m.trap} }

// A pointEntry is an entry of one point of a point set.
type pointEntry struct {
	x, y, cost int64
	cutLine    space.CutLineID
	point      int32
}

// end returns the entry as an end of its own, whose sight line goes both ways.
func (a *pointEntry) end() core.End {
	e := core.Entry{Y: a.y, Cost: a.cost, CutLine: a.cutLine}
	return core.End{e, e}
}

// straight returns the length of the trivial path from a sight's point to the entry's.
func (a *pointEntry) straight(from *core.Sight) int64 {
	return from.Cost + space.Abs(from.X()-a.x) + space.Abs(from.Y-a.y) + a.cost
}

// bytesPerPoint is what a point of a point set costs at most, with what a matrix or nearest
// sites keep beside it. bytesPerSummary is what snapping adds.
const bytesPerPoint, bytesPerSummary = 200, 100

// newPointSet makes room for so many points.
func (s *Solver) newPointSet(points int) (*pointSet, error) {
	each := int64(bytesPerPoint)
	if s.locator.Snaps() {
		each += bytesPerSummary
	}
	if err := memory.Check(each * int64(points)); err != nil {
		return nil, err
	}
	s.core.ExpectPoints(points)
	// Most points have one place, with two entries.
	places := points + points/16
	return &pointSet{members: make([]member, 0, places), entries: make([]pointEntry, 0, 2*places)}, nil
}

// add adds a located point under a number.
func (s *Solver) add(c *pointSet, at *locate.Movable, number int) {
	for _, p := range at.Places {
		c.members = append(c.members, member{p.X, p.Y, p.Cost, p.Trap, int32(number)})
	}
	for _, end := range s.endsOf(at) {
		for _, e := range end.Entries() {
			c.entries = append(c.entries, pointEntry{s.core.X[e.CutLine], e.Y, e.Cost, e.CutLine, int32(number)})
		}
	}
}

// finish makes a point set ready for use, once all its points are added.
func (s *Solver) finish(c *pointSet) {
	slices.SortFunc(c.members, func(a, b member) int { return cmp.Compare(a.trap, b.trap) })
	slices.SortFunc(c.entries, func(a, b pointEntry) int { return cmp.Compare(a.y, b.y) })
	c.passers = newSlotLists(len(s.core.Slots().All), len(c.entries), func(add func(int, int32)) {
		s.followEach(c.entries, func(entry int, sight *core.Sight) {
			for _, stop := range sight.Stops {
				add(int(stop.Slot), int32(entry))
			}
		})
	})
}

// followEach visits the sight line of each entry, with its position.
func (s *Solver) followEach(entries []pointEntry, visit func(entry int, sight *core.Sight)) {
	for first := 0; first < len(entries); first += engine.BatchPairs {
		s.ends = s.ends[:0]
		for i := first; i < min(first+engine.BatchPairs, len(entries)); i++ {
			s.ends = append(s.ends, entries[i].end())
		}
		s.sights.Follow(s.ends)
		for i := range s.ends {
			visit(first+i, &s.sights.Of(i)[0])
		}
	}
}

// span returns the positions of the members that lie in a region: the first, and the one after the last.
func (c *pointSet) span(in *space.Space, r space.RegionID) (first, after int) {
	from := func(t space.TrapID) int {
		return sort.Search(len(c.members), func(i int) bool { return c.members[i].trap >= t })
	}
	return from(in.Regions[r].First), from(in.End(r))
}
