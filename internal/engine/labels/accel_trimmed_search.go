package labels

import (
	"l1sp/internal/core"
	"l1sp/internal/engine"
	"l1sp/internal/graph"
	"l1sp/internal/prefetch"
)

// A trimmedComparer is a comparer for trimmed labels, which go by the stops of sight lines and
// not by gateways. It lists the groups to read for all pairs together, in short loops without
// branches, so that the cache misses overlap. Only then does it compare them, pair by pair.
type trimmedComparer struct {
	*trimmedLabels
	// Both lists are in the order of the ends. Those of end i start at firstStop[i] and firstRead[i].
	stops                []stopGroups
	reads                []groupRead
	firstStop, firstRead []int32
	// stopAt holds, for each read with which a stop begins, one more than its position. Others have 0.
	stopAt []int32
}

// stopGroups are the groups to read where a sight line passes a slot.
type stopGroups struct {
	y, cost int64 // from the query point
	slot    core.SlotID
	// The groups from first up to middle are of the slot's bottom, and the rest of its top.
	first, middle int32
	firstRead     int32
}

// A groupRead is the position of a group, and what to add to its distances.
type groupRead struct {
	cost  int64
	group int32
}

// compare lowers out[i] to the shortest way through a hub between ends[2i] and ends[2i+1], whose
// sight lines have been followed. It borrows a table, and leaves that empty.
func (c *trimmedComparer) compare(sights *core.Sights, ends []core.End, byHub *hubTable, out []int64, stats *engine.Stats) {
	c.listStops(sights, len(ends))
	prefetch.Picked(c.slots, c.stops, func(s *stopGroups) *core.SlotID { return &s.slot })
	c.findGroups(ends, stats)
	c.listReads()
	prefetch.Picked(c.groups, c.reads, func(r *groupRead) *int32 { return &r.group })
	for i := range out {
		from, to, end := c.firstRead[2*i], c.firstRead[2*i+1], c.firstRead[2*i+2]
		out[i] = min(out[i], c.least(byHub.lessFar, c.reads[from:to], c.reads[to:end]))
	}
}

func (c *trimmedComparer) listStops(sights *core.Sights, ends int) {
	stops := c.stops[:0]
	c.firstStop = append(c.firstStop[:0], 0)
	for end := range ends {
		own := sights.Of(end)
		for i := range own {
			sight := &own[i]
			for k := range sight.Stops {
				at := &sight.Stops[k]
				stops = append(stops, stopGroups{y: sight.Y, cost: sight.CostTo(at), slot: at.Slot})
			}
		}
		c.firstStop = append(c.firstStop, int32(len(stops)))
	}
	c.stops = stops
}

// findGroups finds each stop's prefixes for the cells of the other point, and numbers the reads.
func (c *trimmedComparer) findGroups(ends []core.End, stats *engine.Stats) {
	slots, reads := c.slots, int32(0)
	c.firstRead = append(c.firstRead[:0], 0)
	for end := range ends {
		other, isTarget := &ends[end^1], end&1
		cellA, cellB := c.cellOf(other[0].CutLine), c.cellOf(other[1].CutLine)
		stops, gateways := c.stops[c.firstStop[end]:c.firstStop[end+1]], int32(0)
		for i := range stops {
			s := &stops[i]
			own := &slots[s.slot]
			a, b := int32(own.sizes[cellA]), int32(own.sizes[cellB])
			bottom, top := max(a&allGroups, b&allGroups), max(a, b)>>sizeBits
			if bottom == allGroups {
				bottom = own.middle - own.first
			}
			if top == allGroups {
				top = slots[s.slot+1].first - own.middle
			}
			s.first, s.middle, s.firstRead = own.middle-bottom, own.middle, reads
			reads += bottom + top
			if stats != nil {
				gateways += min(bottom, 1) + min(top, 1)
			}
		}
		stats.Count(int(gateways)*(1-isTarget), int(gateways)*isTarget, groupEntries*int(reads-c.firstRead[end]))
		c.firstRead = append(c.firstRead, reads)
	}
}

// listReads sets each read from the last stop that has begun.
func (c *trimmedComparer) listReads() {
	total := int(c.firstRead[len(c.firstRead)-1])
	// A stop with nothing to read gives way to the next, or begins after the last read.
	c.reads, c.stopAt = resize(c.reads, total), resize(c.stopAt, total+1)
	stops, reads, stopAt := c.stops, c.reads, c.stopAt
	clear(stopAt)
	for i := range stops {
		stopAt[stops[i].firstRead] = int32(i) + 1
	}
	current := int32(0)
	for i, begun := range stopAt[:len(reads)] {
		// Masks choose here, since branches would be coin tosses.
		begins := -begun >> 31
		current ^= (current ^ (begun - 1)) & begins
		s := &stops[current]
		group := s.first + int32(i) - s.firstRead
		ofBottom := int64(group-s.middle) >> 63
		reads[i] = groupRead{s.cost - s.y + (2*s.y)&ofBottom, group}
	}
}

// least returns the least distance through a group of each list. The table is a hubTable.lessFar.
func (c *trimmedComparer) least(table []int64, from, to []groupRead) int64 {
	if len(from) > len(to) {
		from, to = to, from
	}
	groups := c.groups
	for i := range from {
		g, cost := &groups[from[i].group], from[i].cost-graph.Far
		a, b, c, d := &table[g[0].Hub], &table[g[1].Hub], &table[g[2].Hub], &table[g[3].Hub]
		*a, *b, *c, *d = min(*a, cost+g[0].Dist()), min(*b, cost+g[1].Dist()), min(*c, cost+g[2].Dist()), min(*d, cost+g[3].Dist())
	}
	var least int64
	for i := range to {
		g := &groups[to[i].group]
		own := min(table[g[0].Hub]+g[0].Dist(), table[g[1].Hub]+g[1].Dist(), table[g[2].Hub]+g[2].Dist(), table[g[3].Hub]+g[3].Dist())
		least = min(least, own+to[i].cost)
	}
	for i := range from {
		g := &groups[from[i].group]
		table[g[0].Hub], table[g[1].Hub], table[g[2].Hub], table[g[3].Hub] = 0, 0, 0, 0
	}
	return least + graph.Far
}
