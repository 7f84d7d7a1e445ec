package query

import (
	"cmp"
	"slices"
	"sort"

	"l1sp/internal/core"
	"l1sp/internal/groups"
	"l1sp/internal/memory"
	"l1sp/internal/space"
)

// many is a solver's memory for matrices and nearest sites.
type many struct {
	// point is a source, or a target or site on its way into a crowd. It stands apart from
	// the solver's own two, which the pairs that are answered one by one take.
	point    locatedPoint
	sights   []core.Sight
	gateways []core.Gateway
	// spread is the engine's function for the targets that were used last.
	targets *Targets
	spread  func(from []core.Gateway, out []int64)

	flood           space.Flood
	field           field
	lengths, inMain []int64
	doubtful        []int32
	row             []float64
	shortlist       shortlist
	neighbours      []Neighbour
}

// A crowd is many points, each located once and kept in a few flat arrays, since there may
// be millions. Each has a number, which it may share. It is read-only once finished.
type crowd struct {
	// members are sorted by trapezoid, and so by region.
	members []member
	// arrivals are sorted by height.
	arrivals []arrival
	// sightings lists, for each slot of G, the arrivals whose sight lines pass it, from the
	// bottom. Those under one slot have trivial paths to each other.
	sightings groups.Set[int32]
}

// A member is a place of one point of a crowd.
type member struct {
	x, y, cost int64
	trap       space.TrapID
	point      int32
}

func (m *member) place() space.Place { return space.Place{X: m.x, Y: m.y, Cost: m.cost, Trap: m.trap} }

// An arrival is an entry of one point of a crowd.
type arrival struct {
	x, y, cost int64
	junction   space.JunctionID
	point      int32
}

func (a *arrival) entry() core.Entry { return core.Entry{Y: a.y, Cost: a.cost, Junction: a.junction} }

// straight returns the length of the trivial path from a sight's point to the arrival's.
func (a *arrival) straight(from *core.Sight) int64 {
	return from.Cost + space.Abs(from.X()-a.x) + space.Abs(from.Y-a.y) + a.cost
}

// bytesPerPoint is what a point of a crowd costs at most, with what a matrix or nearest
// sites keep beside it. bytesPerStanding is what snapping adds.
const bytesPerPoint, bytesPerStanding = 200, 80

// newCrowd makes room for so many points.
func (s *Solver) newCrowd(points int) (*crowd, error) {
	each := int64(bytesPerPoint)
	if s.snap > 0 {
		each += bytesPerStanding
	}
	if err := memory.Check(each * int64(points)); err != nil {
		return nil, err
	}
	s.core.ExpectPoints(points)
	// Most points have one place, with two entries.
	places := points + points/16
	return &crowd{members: make([]member, 0, places), arrivals: make([]arrival, 0, 2*places)}, nil
}

// add adds a located point under a number.
func (s *Solver) add(c *crowd, at *locatedPoint, number int) {
	for _, p := range at.places {
		c.members = append(c.members, member{p.X, p.Y, p.Cost, p.Trap, int32(number)})
	}
	for _, e := range at.entries {
		c.arrivals = append(c.arrivals, arrival{s.core.X[e.Junction], e.Y, e.Cost, e.Junction, int32(number)})
	}
}

// finish makes a crowd ready for use, once all its points are added.
func (s *Solver) finish(c *crowd) {
	slices.SortFunc(c.members, func(a, b member) int { return cmp.Compare(a.trap, b.trap) })
	slices.SortFunc(c.arrivals, func(a, b arrival) int { return cmp.Compare(a.y, b.y) })
	slots := s.core.Slots()
	var sight core.Sight
	c.sightings = groups.New(len(slots.All), func(add func(int, int32)) {
		for i := range c.arrivals {
			sight.Look(slots, c.arrivals[i].entry())
			for _, stop := range sight.Stops {
				add(int(stop.Slot), int32(i))
			}
		}
	})
}

// span returns the positions of the members that lie in a region: the first, and the one after the last.
func (c *crowd) span(in *space.Space, r space.RegionID) (first, after int) {
	from := func(t space.TrapID) int {
		return sort.Search(len(c.members), func(i int) bool { return c.members[i].trap >= t })
	}
	return from(in.Regions[r].First), from(in.End(r))
}

// look follows the sight lines of some entries, and returns their gateways in G. Both
// stay in s.many until the next call.
func (s *Solver) look(entries []core.Entry) []core.Gateway {
	s.many.sights = s.core.LookAll(s.many.sights, entries)
	s.many.gateways = core.GatewaysOf(s.many.gateways, s.many.sights)
	return s.many.gateways
}
