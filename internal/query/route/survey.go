package route

import (
	"l1sp/internal/core"
	"l1sp/internal/graph"
)

// A survey holds what the core says of some pairs of ends: their distances, and the
// gateways of each door. It costs far less for each pair if there are many.
type survey struct {
	ends    []core.End // two for each pair
	lengths []int64    // by pair
	// doors has an end for each entry alone, since a path must know by which door it leaves.
	// Those of ends[i] begin at firstDoor[i].
	doors     []core.End
	firstDoor []int
	scout     *core.Scout
	// next is the pair after the one last found.
	next int
}

// take surveys pairs of ends, given the distance between each two.
func (s *survey) take(c *core.Core, ends []core.End, lengths []int64) {
	s.ends, s.lengths = append(s.ends[:0], ends...), append(s.lengths[:0], lengths...)
	s.doors, s.firstDoor, s.next = s.doors[:0], s.firstDoor[:0], 0
	for i := range ends {
		s.firstDoor = append(s.firstDoor, len(s.doors))
		for _, e := range ends[i].Entries() {
			s.doors = append(s.doors, core.End{e, e})
		}
	}
	s.firstDoor = append(s.firstDoor, len(s.doors))
	if s.scout == nil {
		s.scout = c.NewScout()
	}
	s.scout.Look(s.doors)
}

// find returns the doors of a pair of ends and its distance, if it comes after the pair last found.
func (s *survey) find(ends *[2]core.End) (d doors, length int64, found bool) {
	for pair := s.next; pair < len(s.lengths); pair++ {
		if [2]core.End(s.ends[2*pair:]) == *ends {
			s.next = pair + 1
			return doors{s.scout, [3]int(s.firstDoor[2*pair:])}, s.lengths[pair], true
		}
	}
	return doors{}, 0, false
}

// The doors of a pair are ends of a scout: those of the start are numbered from first[0] up
// to first[1], and those of the target from there up to first[2].
type doors struct {
	scout *core.Scout
	first [3]int
}

// trivial reports whether a trivial path of the given length joins two of the doors.
func (d *doors) trivial(length int64) bool {
	for from := d.first[0]; from < d.first[1]; from++ {
		for to := d.first[1]; to < d.first[2]; to++ {
			if d.scout.Trivial(from, to) == length {
				return true
			}
		}
	}
	return false
}

// appendGateways appends those of all doors of one end of the path.
func (d *doors) appendGateways(dst []core.Gateway, end int) []core.Gateway {
	for door := d.first[end]; door < d.first[end+1]; door++ {
		dst = append(dst, d.scout.Gateways(door)...)
	}
	return dst
}

// nearestTo returns the door by which one end reaches a node at the least cost, and the
// node as its gateway. That is nil if there is no such door.
func (d *doors) nearestTo(end int, node graph.NodeID) (door int, nearest *core.Gateway) {
	for k := range d.first[end+1] - d.first[end] {
		gateways := d.scout.Gateways(d.first[end] + k)
		for i := range gateways {
			if g := &gateways[i]; g.Node == node && (nearest == nil || g.Cost < nearest.Cost) {
				door, nearest = k, g
			}
		}
	}
	return door, nearest
}
