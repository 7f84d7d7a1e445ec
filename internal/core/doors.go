package core

import (
	"l1sp/internal/graph"
	"l1sp/internal/memory"
	"l1sp/internal/prefetch"
	"l1sp/internal/space"
)

// An Entry is where a query point reaches the core, and at what cost.
type Entry struct {
	Y, Cost int64
	CutLine space.CutLineID
	// Behind marks the side of the cut-line from which the point comes. None of the
	// point's shortest paths needs to turn back that way at this height.
	Behind Sides
}

// Sides is a set of sides. An array would keep the compiler from holding an Entry in registers.
type Sides uint8

// has returns 1 if the set has the side, and else 0.
func (s Sides) has(side space.Side) int { return int(s >> side & 1) }

// A Door is a trapezoid's way to a cut-line: to its wall at X, and on by a transfer.
//
//	          X              cut-line
//	+---------+--.               :
//	|  p - - -:- -'.             :
//	|         :     '------------+
//	|         :      - - - - - - e       the entry of the point p
//	+---------+------------------+
type Door struct {
	space.Transfer
	X       int64
	CutLine space.CutLineID
	Behind  Sides
}

// Entry returns the entry of a point in the door's trapezoid, to which the way has cost so much.
func (d *Door) Entry(x, y, cost int64) Entry {
	exit, through := d.Apply(y)
	return Entry{Y: exit, Cost: cost + space.Abs(x-d.X) + through, CutLine: d.CutLine, Behind: d.Behind}
}

// An End is a query point that lies in one trapezoid, and so has one or two entries.
// One entry is given twice.
type End [2]Entry

// Entries returns the distinct entries.
func (e *End) Entries() []Entry { return e[:2-e.repeats(1)] }

// repeats returns 1 if a door's entry is the first one again, and else 0. It has no branch.
func (e *End) repeats(door int) int {
	return door & bit((e[0].Y^e[1].Y)|(e[0].Cost^e[1].Cost)|int64(e[0].CutLine^e[1].CutLine)|int64(e[0].Behind^e[1].Behind) == 0)
}

// Straight returns the distance through two entries that a monotone path joins.
// For any other two it is a lower bound.
func (c *Core) Straight(a, b *Entry) int64 {
	return a.Cost + space.Abs(c.X[a.CutLine]-c.X[b.CutLine]) + space.Abs(a.Y-b.Y) + b.Cost
}

// A Room is what a query needs to know of a trapezoid once it is found.
type Room struct {
	// The first door leads to the region's cut-line From, the second to To. In a
	// pocket that hangs from a cut-line they are the same.
	Doors  [2]Door
	Region space.RegionID
	// Part is shared by the trapezoids that paths join.
	Part space.CutLineID
}

// prepareRooms lets the rooms of each block of the space be made on first use.
func (c *Core) prepareRooms() (err error) {
	c.rooms, err = memory.ReserveSparse[Room](len(c.Space.Parent))
	c.packed.rooms.Init(c.Space.Blocks(), nil, func(block int) error {
		span := c.Space.Span(block)
		c.Space.Need(span.First)
		for r := span.FirstRegion; r < span.EndRegion; r++ {
			c.makeRooms(r)
		}
		return memory.Check(bytesOf(c.rooms[span.First:span.End]))
	})
	return err
}

// makeRooms fills the rooms of a region. Each door leads on to one that is already made.
func (c *Core) makeRooms(r space.RegionID) {
	const towardsFrom, towardsTo = 0, 1
	region := c.Space.Regions[r]
	afterSpine := region.First + space.TrapID(region.Spine)
	next := space.WallID(-1)
	for t := afterSpine - 1; t >= region.First; t-- {
		c.makeDoor(t.Outer(), next, towardsTo, region.To)
		next = t.Inner()
	}
	for t, end := region.First, c.Space.End(r); t < end; t++ {
		room, parent := &c.rooms[t], c.Space.Parent[t]
		room.Region, room.Part = r, c.Part[region.From]
		c.makeDoor(t.Inner(), parent.Outer(), towardsFrom, region.From)
		switch {
		case region.Spine == 0:
			room.Doors[towardsTo] = room.Doors[towardsFrom]
		case parent >= afterSpine:
			c.makeDoor(t.Inner(), parent.Outer(), towardsTo, region.To)
		case t >= afterSpine:
			// This pocket hangs between two trapezoids of the spine, and goes on in the second.
			c.makeDoor(t.Inner(), (parent + 1).Inner(), towardsTo, region.To)
		}
	}
}

// makeDoor sets a door that leaves its trapezoid by the wall w, enters another by the wall
// next, and crosses that to its door. If next is negative, w lies on the cut-line itself.
func (c *Core) makeDoor(w, next space.WallID, way int, cutLine space.CutLineID) {
	wall := c.Space.Walls[w]
	d := &c.rooms[w.Trap()].Doors[way]
	d.X, d.CutLine = wall.X, cutLine
	if next < 0 {
		d.Transfer = wall.Clamp()
		d.Behind = 1 << c.Space.Side(w)
		return
	}
	onward, entered := &c.rooms[next.Trap()].Doors[way], c.Space.Walls[next]
	across := space.Transfer{Lo: entered.Lo, Hi: entered.Hi, Cost: space.Abs(onward.X - entered.X)}
	d.Transfer = wall.Clamp().Then(across).Then(onward.Transfer)
	d.Behind = onward.Behind
}

// Room returns the room of a trapezoid.
func (c *Core) Room(t space.TrapID) *Room {
	if !c.packed.rooms.Complete() {
		c.packed.rooms.Only(c.Space.BlockOf(t))
	}
	return &c.rooms[t]
}

// Expect starts fetching the room of a trapezoid, if t is one.
func (c *Core) Expect(t space.TrapID) { prefetch.Slice(c.rooms[max(t, 0):][:1]) }

// Entry returns where a place in the room reaches the core by one of its two doors.
func (r *Room) Entry(at *space.Place, way int) Entry {
	return r.Doors[way].Entry(at.X, at.Y, at.Cost)
}

// SetEnd sets the two entries of a place in the room.
func (r *Room) SetEnd(end *End, at *space.Place) {
	end[0] = r.Doors[0].Entry(at.X, at.Y, at.Cost)
	end[1] = r.Doors[1].Entry(at.X, at.Y, at.Cost)
}

// AppendEnds appends the end of each place.
func (c *Core) AppendEnds(dst []End, places []space.Place) []End {
	for i := range places {
		dst = append(dst, End{})
		c.Room(places[i].Trap).SetEnd(&dst[len(dst)-1], &places[i])
	}
	return dst
}

// Direct returns the length of the way between two places within their region, or Far
// if they share none.
func (c *Core) Direct(a, b space.Place) int64 {
	length, _ := c.CountedDirect(a, b)
	return length
}

// CountedDirect is Direct, and also returns the steps that it took.
func (c *Core) CountedDirect(a, b space.Place) (length int64, steps int) {
	if c.Room(a.Trap).Region != c.Room(b.Trap).Region {
		return graph.Far, 0
	}
	return c.Space.CountedDirect(a, b)
}
