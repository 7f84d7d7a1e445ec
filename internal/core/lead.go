package core

import (
	"l1sp/internal/graph"
	"l1sp/internal/space"
)

// A Lead is the way from a query point to one of its gateways: through a door, and along
// the sight line of that door's entry.
type Lead struct {
	End *End
	// The gateway lies on this junction, at this height.
	Junction space.JunctionID
	Y        int64

	// Door is -1 if no sight line leads there.
	Door int
	Hops []Hop
}

// A Hop is the part of a sight line from one stop to the next. All lines of a slot take the
// same way there.
type Hop struct {
	Above graph.NodeID // of the slot at the first stop
	To    space.JunctionID
}

// A follower is a lead on its way.
type follower struct {
	*Lead
	side space.Side
	// lastDoor says that the other door has been tried.
	lastDoor bool
}

// A Tracker completes leads, on one goroutine.
type Tracker struct {
	slots *Slots
	// Each follower has the probe at the same position, for the junction that it has reached.
	followers []follower
	heads     []probe
}

// NewTracker returns a new tracker.
func (c *Core) NewTracker() *Tracker { return &Tracker{slots: c.Slots()} }

// Follow sets the door and the hops of each lead, in the memory of its old hops. Of two doors
// that lead to the gateway it takes the one that costs less. Like Scout.Look, it moves all sight
// lines together.
func (t *Tracker) Follow(leads []Lead) {
	c := t.slots.core
	t.followers, t.heads = t.followers[:0], t.heads[:0]
	for i := range leads {
		l := &leads[i]
		cost := func(e *Entry) int64 { return e.Cost + space.Abs(c.X[l.Junction]-c.X[e.Junction]) + space.Abs(l.Y-e.Y) }
		t.setOut(l, bit(cost(&l.End[1]) < cost(&l.End[0])), false)
	}
	for len(t.followers) > 0 {
		t.slots.findAll(t.heads)
		followers, heads := t.followers, t.heads
		t.followers, t.heads = followers[:0], heads[:0]
		for i, f := range followers {
			at := &t.slots.All[heads[i].slot]
			next := at.onward[f.side&1]
			f.Hops = append(f.Hops, Hop{at.Above, next})
			switch {
			case next == f.Junction:
			case next >= 0 && int64(f.Junction-next)*sign(uint8(f.side)) > 0:
				t.followers, t.heads = append(t.followers, f), append(t.heads, probe{y: heads[i].y, junction: next})
			case f.lastDoor:
				f.Door = -1
			default:
				t.setOut(f.Lead, 1-f.Door, true)
			}
		}
	}
}

// setOut starts a lead anew through a door.
func (t *Tracker) setOut(l *Lead, door int, lastDoor bool) {
	e := &l.End[door]
	if l.Door, l.Hops = door, l.Hops[:0]; e.Junction != l.Junction {
		t.followers = append(t.followers, follower{l, space.Side(bit(l.Junction > e.Junction)), lastDoor})
		t.heads = append(t.heads, probe{y: e.Y, junction: e.Junction})
	}
}
