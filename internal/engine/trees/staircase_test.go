package trees

import (
	"context"
	"math/rand/v2"
	"sync"

	"l1sp/internal/core"
	"l1sp/internal/engine"
	"l1sp/internal/graph"
	"l1sp/internal/index"
	"l1sp/internal/space"
)

// Real maps give an entry too few gateways to reach the deeper branches of the divide
// and conquer. A hall is a core made for that: two diamond-shaped rooms in a field
// of bands and canals, under a cut-line tree whose levels rise step by step from the
// middle of each room. A point there sees a staircase in every quadrant.
//
//	+------------------------+
//	|   /\-----+      /\     |
//	+--/  \--+ +-----/  \    |
//	   \s /--+-------\t /----+
//	    \/            \/
//
// It is drawn on columns and rows of uneven size. Every other row is left empty, so
// that an entry may lie between two nodes as well as level with one.
type hall struct {
	rng    *rand.Rand
	x, y   []int64 // by column and by row
	rooms  [2]room
	joined map[cell]bool // with the cell above, in one cut-line
	// passages holds those that lead right from a cell: the band's top row, or the
	// cell's own row for a canal.
	passages map[cell]int

	sketch  core.Sketch
	cutLine map[cell]space.CutLineID
	ends    [][2]cell // of each canal
	pairs   [][2]cell // to ask for
}

type cell struct{ column, row int }

type room struct {
	cell
	radius int
}

// reach returns how many rows the room extends above and below its middle in a column.
func (r room) reach(column int) int {
	return 2 * (r.radius + 1 - max(column-r.column, r.column-column, 1))
}

func (r room) holds(c cell) bool {
	return r.reach(c.column) > 0 && max(c.row-r.row, r.row-c.row) <= r.reach(c.column)
}

// newHall returns two rooms with nothing round them. Columns and rows are up to
// 2^uneven wide.
func newHall(rng *rand.Rand, radii [2]int, uneven int) *hall {
	const margin = 3
	h := &hall{rng: rng, joined: map[cell]bool{}, passages: map[cell]int{}, cutLine: map[cell]space.CutLineID{}}
	middle, columns := 2*(max(radii[0], radii[1])+margin), 0
	for i, radius := range radii {
		r := room{cell{columns + margin + radius, middle + 2*rng.IntN(2)}, radius}
		h.rooms[i], columns = r, r.column+radius+margin
		for c := r.column - radius; c < r.column+radius; c++ {
			reach := min(r.reach(c), r.reach(c+1))
			h.addBand(cell{c, r.row - reach}, r.row+reach)
		}
	}
	axis := func(n int) (at []int64) {
		for v, widest := int64(0), uneven*rng.IntN(2); len(at) < n; v += 1 << rng.IntN(widest+1) {
			at = append(at, v)
		}
		return at
	}
	h.x, h.y = axis(columns+1), axis(2*middle+3)
	return h
}

func (h *hall) addBand(from cell, top int) {
	h.passages[from] = top
	for row := from.row; row < top; row++ {
		h.joined[cell{from.column, row}], h.joined[cell{from.column + 1, row}] = true, true
	}
}

func (h *hall) inRoom(c cell) bool { return h.rooms[0].holds(c) || h.rooms[1].holds(c) }

// cells returns the cells of the rows in use.
func (h *hall) cells() (all []cell) {
	for column := range h.x {
		for row := 0; row < len(h.y); row += 2 {
			all = append(all, cell{column, row})
		}
	}
	return all
}

// link opens the way between two neighbouring cells of those rows.
func (h *hall) link(a, b cell) {
	if a.row == b.row {
		h.passages[cell{min(a.column, b.column), a.row}] = a.row
	} else {
		h.joined[cell{a.column, min(a.row, b.row)}], h.joined[cell{a.column, min(a.row, b.row) + 1}] = true, true
	}
}

// addRubble fills the field with passages at random: a share of all possible, of
// which a share are bands.
func (h *hall) addRubble(open, bands float64) {
	taken := cell{-1, -1}
	for _, c := range h.cells() {
		right, above := cell{c.column + 1, c.row}, cell{c.column, c.row + 2}
		if above.row < len(h.y) && h.rng.IntN(5) > 0 {
			h.link(c, above)
		}
		switch {
		case c == taken || right.column == len(h.x) || h.inRoom(c) && h.inRoom(right) || h.rng.Float64() >= open:
		case h.rng.Float64() < bands && above.row < len(h.y) && !h.inRoom(above):
			h.addBand(c, above.row)
			taken = above
		default:
			h.link(c, right)
		}
	}
}

// exits returns, in random order, the cells beside a room's corners, and those corners.
func (h *hall) exits(r room) (exits [][2]cell) {
	for step := 1; step <= r.radius; step++ {
		for _, side := range []int{-1, 1} {
			column := r.column + side*step
			for _, row := range []int{r.row - r.reach(column), r.row + r.reach(column)} {
				exits = append(exits, [2]cell{{column + side, row}, {column, row}})
			}
		}
	}
	h.rng.Shuffle(len(exits), func(i, j int) { exits[i], exits[j] = exits[j], exits[i] })
	return exits
}

// addWires leads a share of the first room's corners, by ways that do not cross, to a
// few corners of the second. Those that come late must wind round the rooms.
func (h *hall) addWires(share float64, goals int) {
	owner := map[cell]int{} // the goal that a cell of a wire leads to, from 1
	ends := h.exits(h.rooms[1])
	for i, exit := range ends[:goals] {
		h.link(exit[0], exit[1])
		owner[exit[0]] = i + 1
	}
	// One more corner on the first goal's wires lets a gateway be coupled with two.
	if spare := ends[goals%len(ends)]; h.rng.IntN(2) == 0 && h.layWire(spare[0], 1, owner) {
		h.link(spare[0], spare[1])
	}
	for _, exit := range h.exits(h.rooms[0]) {
		if h.rng.Float64() >= share {
			continue
		}
		// Mostly the first goal, whose wires then enclose the others'.
		for _, goal := range append([]int{h.rng.IntN(goals) * h.rng.IntN(2)}, h.rng.Perm(goals)...) {
			if h.layWire(exit[0], goal+1, owner) {
				h.link(exit[0], exit[1])
				break
			}
		}
	}
}

func (h *hall) layWire(start cell, goal int, owner map[cell]int) bool {
	before := map[cell]cell{start: start}
	for queue := []cell{start}; len(queue) > 0; queue = queue[1:] {
		c := queue[0]
		if owner[c] == goal {
			for ; c != start; c = before[c] {
				h.link(c, before[c])
				owner[before[c]] = goal
			}
			return true
		}
		for _, next := range []cell{{c.column + 1, c.row}, {c.column - 1, c.row}, {c.column, c.row + 2}, {c.column, c.row - 2}} {
			_, seen := before[next]
			if !seen && owner[c] == 0 && uint(next.column) < uint(len(h.x)) && uint(next.row) < uint(len(h.y)) && !h.inRoom(next) {
				before[next], queue = c, append(queue, next)
			}
		}
	}
	return false
}

// finish makes the sketch. A canal costs up to extra more than its width.
func (h *hall) finish(extra int) {
	s := &h.sketch
	// The root lies between the rooms. In each half the levels close in on the
	// room's middle from both sides in turn.
	root := h.rooms[0].column + h.rooms[0].radius + 1
	for column, x := range h.x {
		depth, middle := 0, h.rooms[min(max(column-root, 0), 1)].column
		if column != root {
			depth = 1000 - 2*max(column-middle, middle-column) - min(max(column-middle, 0), 1)
		}
		for row := range h.y {
			if !h.joined[cell{column, row - 1}] {
				s.X, s.Depth = append(s.X, x), append(s.Depth, int32(depth))
			}
			h.cutLine[cell{column, row}] = space.CutLineID(len(s.X) - 1)
		}
	}
	for _, a := range h.cells() {
		b, y := cell{a.column + 1, a.row}, h.y[a.row]
		switch top, open := h.passages[a]; {
		case !open:
		case top > a.row:
			s.Bands = append(s.Bands, core.Band{Ends: [2]space.CutLineID{h.cutLine[a], h.cutLine[b]}, Lo: y, Hi: h.y[top]})
		default:
			h.ends, s.Canals = append(h.ends, [2]cell{a, b}), append(s.Canals, core.SketchedCanal{
				A:      core.Port{CutLine: h.cutLine[a], Y: y, Side: space.Right, Middle: 2 * y},
				B:      core.Port{CutLine: h.cutLine[b], Y: y, Side: space.Left, Middle: 2 * y},
				Weight: h.x[b.column] - h.x[a.column] + int64(h.rng.IntN(extra+1)),
			})
		}
	}
}

// level weighs the canals that leave a room, so that the way from a cell in it through
// each to the middle of the other room exceeds a common length by what excess says of
// the canal's corner. Any corner can thus be made to win, or to tie.
func (h *hall) level(room int, from cell, excess func(corner cell) int64) {
	const shut = 1 << 20
	type exit struct {
		canal   *core.SketchedCanal
		in, out cell
		length  int64
	}
	var exits []exit
	for i, ends := range h.ends {
		for inner := range ends {
			if h.rooms[room].holds(ends[inner]) {
				exits = append(exits, exit{canal: &h.sketch.Canals[i], in: ends[inner], out: ends[1-inner]})
				h.sketch.Canals[i].Weight += shut
			}
		}
	}
	far, longest := h.distancesFrom(h.rooms[1-room].cell), int64(0)
	for i := range exits {
		e := &exits[i]
		e.canal.Weight -= shut
		e.length = space.Abs(h.x[e.in.column]-h.x[from.column]) + space.Abs(h.y[e.in.row]-h.y[from.row]) + e.canal.Weight + far(e.out)
		if e.length < shut {
			longest = max(longest, e.length)
		}
	}
	for _, e := range exits {
		e.canal.Weight += max(longest-e.length, 0) + excess(e.in)
	}
}

// distancesFrom measures the hall with no graph of the index: every cell is a node.
func (h *hall) distancesFrom(root cell) func(cell) int64 {
	node := func(c cell) graph.NodeID { return graph.NodeID(c.column*len(h.y) + c.row) }
	var edges []graph.Edge
	for c := range h.joined {
		edges = append(edges, graph.Edge{A: node(c), B: node(c) + 1, Weight: h.y[c.row+1] - h.y[c.row]})
	}
	for c, top := range h.passages {
		for row := c.row; row <= top && top > c.row; row++ {
			edges = append(edges, graph.Edge{A: node(cell{c.column, row}), B: node(cell{c.column + 1, row}), Weight: h.x[c.column+1] - h.x[c.column]})
		}
	}
	for i, ends := range h.ends {
		edges = append(edges, graph.Edge{A: node(ends[0]), B: node(ends[1]), Weight: h.sketch.Canals[i].Weight})
	}
	search := graph.NewSearch(graph.New(len(h.x)*len(h.y), edges))
	search.Run(node(root), nil)
	return func(c cell) int64 { return search.Dist[node(c)] }
}

// near returns a cell within so many columns and rows in use of a room's middle.
func (h *hall) near(room, spread int) cell {
	r := h.rooms[room]
	return cell{
		min(max(r.column+h.rng.IntN(2*spread+1)-spread, 0), len(h.x)-1),
		min(max(r.row+h.rng.IntN(4*spread+1)-2*spread, 0), len(h.y)-1),
	}
}

func (h *hall) entry(c cell) core.Entry {
	return core.Entry{CutLine: h.cutLine[c], Y: h.y[c.row]}
}

// index returns an index of the hall's core alone, under the trees engine.
func (h *hall) input() *engine.Input {
	mesh := sync.OnceValue(func() *core.Graph { return h.sketch.Graph(core.OneLevel) })
	return &engine.Input{Sketch: &h.sketch, Core: h.sketch.Graph(1).Core(), Mesh: mesh, Chosen: true, MaxMemory: 1 << 40}
}

// index returns the hall's trees, with distances of their own.
func (h *hall) index(superLevel int32) *Engine {
	in := h.input()
	return must(Open(built(must(planOn(in, h.sketch.Graph(superLevel)))), in.Core, nil))
}

// built runs a plan and returns its sections.
func built(plan *engine.Plan) *index.File {
	return &index.File{Sections: must(plan.Build(context.Background(), engine.Work{Threads: 1, Progress: func(string, int, int) {}}))}
}

// distance returns that between two entries of a hall, or Far if no path joins them.
func distance(c *core.Core, s engine.Searcher, from, to core.Entry) int64 {
	out := []int64{graph.Far}
	if c.Part[from.CutLine] == c.Part[to.CutLine] {
		s.Distances([]core.End{{from, from}, {to, to}}, out)
	}
	return min(out[0], graph.Far)
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// randomHall returns rubble for one seed in sixteen, and wires for the others.
func randomHall(seed uint64) *hall {
	rng := rand.New(rand.NewPCG(seed, 2))
	h := newHall(rng, [2]int{6 + rng.IntN(4), 2 + rng.IntN(2)}, 4+rng.IntN(2))
	for i := range 200 {
		to := h.near(1, 1)
		if i%8 == 0 {
			to = h.near(i/8%2, 8)
		}
		h.pairs = append(h.pairs, [2]cell{h.near(0, 1+i%2), to})
	}
	// From the small room and the field, staircases are short.
	for _, pair := range h.pairs[:24] {
		h.pairs = append(h.pairs, [2]cell{pair[1], pair[0]})
	}
	if seed%16 == 0 {
		h.addRubble(0.4+rng.Float64()/2, rng.Float64())
		h.finish(rng.IntN(8))
		return h
	}
	h.addWires(0.4+rng.Float64()/2, 3+rng.IntN(2))
	h.finish(rng.IntN(2))
	h.level(1, h.rooms[1].cell, func(cell) int64 { return 0 })
	spread := int64(2) << rng.IntN(6)
	h.level(0, h.rooms[0].cell, func(cell) int64 { return rng.Int64N(spread) })
	return h
}
