package trees

import "math/rand/v2"

// trapHall returns a hall that only the run tests get right, or nil where the seed's
// wires do not fit. Chance alone meets such a hall less than once in thousands.
//
// The staircase is flat. The best way leaves by p_i, to a gateway B of t. But p_m, the
// middle, does at least as well by running down through the room to a corner below s,
// whose wire joins that of p_1 behind t, at A. Taken for a dividing path, that would
// leave p_i with A alone.
//
//	p_1 *-------------------------+
//	p_i      *------------- B     |
//	p_m           *----+      t   A
//	p_k                  *+ C     |
//	  s           *---------------+
//
// Seeds choose the quadrant, whether the picture is transposed, and whether p_m ties.
func trapHall(seed uint64) *hall {
	const radius, long = 8, 24
	rng := rand.New(rand.NewPCG(seed, 4))
	h := newHall(rng, [2]int{radius, 3}, 0)
	r, transposed := h.rooms[0], rng.IntN(2) == 0
	across, along := 1-2*rng.IntN(2), 1-2*rng.IntN(2)
	corner := func(step, across, along int) cell {
		return cell{r.column + across*step, r.row + along*r.reach(r.column+step)}
	}
	// The way out by corner i passes the gateways on columns i-1 and i.
	s := cell{r.column + across, r.row}
	// rise is how far p_m must run to be level with s.
	stretched, rise, behind := h.x, int64(r.reach(r.column+5)), corner(4, across, -along)
	exit := func(i int) cell { return corner(i, across, along) }
	if transposed {
		stretched, rise, behind = h.y, 3, corner(5, -across, along)
		exit = func(i int) cell { return corner(radius+1-i, across, along) }
	}
	for i := range stretched {
		stretched[i] *= long
	}

	const a, b, c = 1, 2, 3
	owner := map[cell]int{}
	for i, goal := range h.exits(h.rooms[1])[:3] {
		h.link(goal[0], goal[1])
		owner[goal[0]] = i + 1
	}
	wires := []struct {
		corner cell
		goal   int
		excess int64
	}{{exit(3), b, 0}, {exit(5), c, 1 + 2*rise + rng.Int64N(2)}, {exit(8), c, 3 + 2*rise}, {exit(1), a, 1}, {behind, a, 1}}
	excess := map[cell]int64{}
	for _, w := range wires {
		outside := cell{w.corner.column + min(max(w.corner.column-r.column, -1), 1), w.corner.row}
		if !h.layWire(outside, w.goal, owner) {
			return nil
		}
		h.link(outside, w.corner)
		excess[w.corner] = w.excess
	}
	h.finish(0)
	h.pairs = [][2]cell{{s, h.rooms[1].cell}}
	h.level(0, s, func(corner cell) int64 { return excess[corner] })
	return h
}
