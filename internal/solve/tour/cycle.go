package tour

// A cycle is a closed order of stops that can be changed, and changed back.
// Which way round it runs means nothing, except to a directedSearch.
type cycle struct {
	order    []int32
	position []int32 // of each stop in order
	// reversals holds the changes since the last call of keep.
	reversals []stretch
}

// A stretch is some positions in a row. It may run over the end of the order.
type stretch struct{ first, count int32 }

func newCycle(order []int32) cycle {
	c := cycle{order: order, position: make([]int32, len(order))}
	for i, stop := range order {
		c.position[stop] = int32(i)
	}
	return c
}

func (c *cycle) size() int32 { return int32(len(c.order)) }

// wrap brings a position that is less than one turn outside the order into it.
func (c *cycle) wrap(position int32) int32 {
	if position < 0 {
		position += c.size()
	}
	if position >= c.size() {
		position -= c.size()
	}
	return position
}

// beside returns the stop after the given one, or before it if direction is -1.
func (c *cycle) beside(stop, direction int32) int32 {
	return c.order[c.wrap(c.position[stop]+direction)]
}

// exchange is the 2-opt move. Going one way round, q follows p and v follows u:
//
//	p → q … u → v    becomes    p → u … q → v
func (c *cycle) exchange(p, q, u, v int32) {
	if q == u || p == v {
		return
	}
	if c.beside(p, 1) != q {
		q, u = u, q
	}
	s := stretch{c.position[q], c.wrap(c.position[u]-c.position[q]) + 1}
	if 2*s.count > c.size() {
		// Reversing all the rest gives the same cycle.
		s = stretch{c.wrap(c.position[u] + 1), c.size() - s.count}
	}
	c.turn(s)
}

// turn reverses a stretch, so that undo can take it back.
func (c *cycle) turn(s stretch) {
	c.reverse(s)
	c.reversals = append(c.reversals, s)
}

func (c *cycle) reverse(s stretch) {
	i, j := s.first, c.wrap(s.first+s.count-1)
	for range s.count / 2 {
		a, b := c.order[i], c.order[j]
		c.order[i], c.position[b] = b, i
		c.order[j], c.position[a] = a, j
		if i++; i == c.size() {
			i = 0
		}
		if j == 0 {
			j = c.size()
		}
		j--
	}
}

// keep makes the changes so far final.
func (c *cycle) keep() { c.reversals = c.reversals[:0] }

// undo takes back the changes since keep.
func (c *cycle) undo() {
	for i := len(c.reversals) - 1; i >= 0; i-- {
		c.reverse(c.reversals[i])
	}
	c.keep()
}

// A chain is a cycle with one edge taken out, on which moves are tried without
// changing the cycle. It runs from a loose end, at index 0, to an anchor. Every
// move is made of flips, each of which reverses the chain's first stops:
//
//	loose … u → v … anchor    becomes    u … loose → v … anchor
//
// A look-up replays the flips, so it costs their number and not the chain's length.
type chain struct {
	cycle     *cycle
	anchor    int32
	origin    int32   // the position of the loose end before any flip
	direction int32   // in which the chain leaves it
	flips     []int32 // how many stops each reversed
}

// open takes out the edge between anchor and the stop beside it.
func (h *chain) open(anchor, direction int32) {
	h.anchor, h.direction = anchor, direction
	h.origin = h.cycle.wrap(h.cycle.position[anchor] + direction)
	h.flips = h.flips[:0]
}

func (h *chain) indexOf(stop int32) int32 {
	i := h.cycle.wrap((h.cycle.position[stop] - h.origin) * h.direction)
	for _, count := range h.flips {
		if i < count {
			i = count - 1 - i
		}
	}
	return i
}

func (h *chain) at(i int32) int32 {
	for k := len(h.flips) - 1; k >= 0; k-- {
		if count := h.flips[k]; i < count {
			i = count - 1 - i
		}
	}
	return h.cycle.order[h.cycle.wrap(h.origin+i*h.direction)]
}

// apply makes the first flips of the chain on the cycle, and calls touched with
// each stop that gets another edge.
func (h *chain) apply(flips int, touched func(stop int32)) {
	counts := h.flips[:flips]
	loose := h.cycle.order[h.origin]
	for _, count := range counts {
		h.flips = h.flips[:0]
		u, v := h.at(count-1), h.at(count)
		h.cycle.exchange(h.anchor, loose, u, v)
		touched(loose)
		touched(u)
		touched(v)
		loose = u
		h.origin = h.cycle.position[loose]
		h.direction = 1
		if h.cycle.beside(h.anchor, 1) != loose {
			h.direction = -1
		}
	}
	touched(h.anchor)
}
