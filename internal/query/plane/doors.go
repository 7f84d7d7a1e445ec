package plane

import (
	"l1sp/internal/index"
	"l1sp/internal/memory"
	"l1sp/internal/prefetch"
)

// A Room is what a query needs to know of a trapezoid once it is found.
type Room struct {
	// The first door leads to the region's junction From, the second to To. In a
	// pocket that hangs from a junction they are the same.
	Doors  [2]index.Door
	Region index.RegionID
	// Part is shared by the trapezoids that paths join.
	Part index.JunctionID
}

func newRooms(p *index.Plane, part []index.JunctionID) []Room {
	rooms := memory.Scattered[Room](len(p.Parent))
	// by returns the door out through the wall w, and across the next trapezoid,
	// entered by the wall next, to its door. A negative next is the junction itself.
	by := func(w, next index.WallID, way int, junction index.JunctionID) index.Door {
		d := index.Door{Transfer: p.Walls[w].Clamp(), X: p.Walls[w].X, Junction: junction}
		if next < 0 {
			d.Behind[p.Side(w)] = true
			return d
		}
		onward, entered := &rooms[next.Trap()].Doors[way], p.Walls[next]
		across := index.Transfer{Lo: entered.Lo, Hi: entered.Hi, Cost: index.Abs(onward.X - entered.X)}
		d.Transfer, d.Behind = d.Then(across).Then(onward.Transfer), onward.Behind
		return d
	}
	for r, region := range p.Regions {
		afterSpine := region.First + index.TrapID(region.Spine)
		for t, next := afterSpine-1, index.WallID(-1); t >= region.First; t, next = t-1, t.Inner() {
			rooms[t].Doors[1] = by(t.Outer(), next, 1, region.To)
		}
		for t := region.First; t < p.End(index.RegionID(r)); t++ {
			room, parent := &rooms[t], p.Parent[t]
			room.Region, room.Part = index.RegionID(r), part[region.From]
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
func (p *Plane) Room(t index.TrapID) *Room { return &p.rooms[t] }

// Expect starts fetching the room of a trapezoid, if t is one.
func (p *Plane) Expect(t index.TrapID) { prefetch.Slice(p.rooms[max(t, 0):][:1]) }

// Entry returns where a place in the room reaches the core by one of its two doors.
func (r *Room) Entry(at *Place, way int) index.Entry {
	return r.Doors[way].Entry(at.X, at.Y, at.Cost)
}

// AppendEntries appends the entries of the places, by place and then by door; the
// same door does not count twice.
func (p *Plane) AppendEntries(dst []index.Entry, places []Place) []index.Entry {
	for i := range places {
		room := p.Room(places[i].Trap)
		first, second := room.Entry(&places[i], 0), room.Entry(&places[i], 1)
		if dst = append(dst, first); second != first {
			dst = append(dst, second)
		}
	}
	return dst
}
