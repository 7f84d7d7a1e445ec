package core

import (
	"l1sp/internal/graph"
	"l1sp/internal/memory"
	"l1sp/internal/prefetch"
	"l1sp/internal/space"
)

// An Entry is where a query point reaches the core, and at what cost.
type Entry struct {
	Y, Cost  int64
	Junction space.JunctionID
	// Behind marks the side of the junction from which the point comes. None of the
	// point's shortest paths needs to turn back that way at this height.
	Behind [2]bool
}

// A Door is a trapezoid's way to a junction: to its wall at X, and on by a transfer.
type Door struct {
	space.Transfer
	X        int64
	Junction space.JunctionID
	Behind   [2]bool
}

// Entry returns the entry of a point in the door's trapezoid, to which the way has cost so much.
func (d *Door) Entry(x, y, cost int64) Entry {
	exit, through := d.Apply(y)
	return Entry{Y: exit, Cost: cost + space.Abs(x-d.X) + through, Junction: d.Junction, Behind: d.Behind}
}

// An End is a query point that lies in one trapezoid, and so has one or two entries.
// One entry is given twice.
type End [2]Entry

// Entries returns the distinct entries.
func (e *End) Entries() []Entry {
	if e[0] == e[1] {
		return e[:1]
	}
	return e[:]
}

// Straight returns the distance through two entries that a monotone path joins. Such a
// path is called trivial, and no other can beat it.
func (c *Core) Straight(a, b *Entry) int64 {
	return a.Cost + space.Abs(c.X[a.Junction]-c.X[b.Junction]) + space.Abs(a.Y-b.Y) + b.Cost
}

// A Room is what a query needs to know of a trapezoid once it is found.
type Room struct {
	// The first door leads to the region's junction From, the second to To. In a
	// pocket that hangs from a junction they are the same.
	Doors  [2]Door
	Region space.RegionID
	// Part is shared by the trapezoids that paths join.
	Part space.JunctionID
}

func newRooms(p *space.Space, part []space.JunctionID) []Room {
	rooms := memory.Scattered[Room](len(p.Parent))
	// by returns the door out through the wall w, and across the next trapezoid,
	// entered by the wall next, to its door. A negative next is the junction itself.
	by := func(w, next space.WallID, way int, junction space.JunctionID) Door {
		d := Door{Transfer: p.Walls[w].Clamp(), X: p.Walls[w].X, Junction: junction}
		if next < 0 {
			d.Behind[p.Side(w)] = true
			return d
		}
		onward, entered := &rooms[next.Trap()].Doors[way], p.Walls[next]
		across := space.Transfer{Lo: entered.Lo, Hi: entered.Hi, Cost: space.Abs(onward.X - entered.X)}
		d.Transfer, d.Behind = d.Then(across).Then(onward.Transfer), onward.Behind
		return d
	}
	for r, region := range p.Regions {
		afterSpine := region.First + space.TrapID(region.Spine)
		for t, next := afterSpine-1, space.WallID(-1); t >= region.First; t, next = t-1, t.Inner() {
			rooms[t].Doors[1] = by(t.Outer(), next, 1, region.To)
		}
		for t := region.First; t < p.End(space.RegionID(r)); t++ {
			room, parent := &rooms[t], p.Parent[t]
			room.Region, room.Part = space.RegionID(r), part[region.From]
			switch room.Doors[0] = by(t.Inner(), parent.Outer(), 0, region.From); {
			case region.Spine == 0:
				room.Doors[1] = room.Doors[0]
			case parent >= afterSpine:
				room.Doors[1] = by(t.Inner(), parent.Outer(), 1, region.To)
			case t >= afterSpine:
				room.Doors[1] = by(t.Inner(), (parent + 1).Inner(), 1, region.To)
			}
		}
	}
	return rooms
}

// Room returns the room of a trapezoid.
func (c *Core) Room(t space.TrapID) *Room { return &c.rooms[t] }

// Expect starts fetching the room of a trapezoid, if t is one.
func (c *Core) Expect(t space.TrapID) { prefetch.Slice(c.rooms[max(t, 0):][:1]) }

// Entry returns where a place in the room reaches the core by one of its two doors.
func (r *Room) Entry(at *space.Place, way int) Entry {
	return r.Doors[way].Entry(at.X, at.Y, at.Cost)
}

// AppendEntries appends the entries of the places, by place and then by door; the
// same door does not count twice.
func (c *Core) AppendEntries(dst []Entry, places []space.Place) []Entry {
	for i := range places {
		room := c.Room(places[i].Trap)
		first, second := room.Entry(&places[i], 0), room.Entry(&places[i], 1)
		if dst = append(dst, first); second != first {
			dst = append(dst, second)
		}
	}
	return dst
}

// Direct returns the length of the way between two places within their region, or Far
// if they share none.
func (c *Core) Direct(a, b space.Place) int64 {
	if c.Room(a.Trap).Region != c.Room(b.Trap).Region {
		return graph.Far
	}
	return c.Space.Direct(a, b)
}
