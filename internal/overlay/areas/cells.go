package areas

import (
	"context"
	"math"
	"slices"

	"l1sp/internal/geom"
	"l1sp/internal/memory"
	"l1sp/internal/overlay/floor"
	"l1sp/internal/query"
	"l1sp/internal/query/reach"
	"l1sp/internal/space/cells"
)

// A cellGrid is the terrain of a floor that steps from cell to cell. Its pieces are the cells, row
// by row. Half of a step lies in each of its two cells, and pays and obeys that cell's rule.
type cellGrid struct {
	draft
	columns, rows int
	// size is the side of a cell, in steps.
	size float64
	// rules holds each cell's position in ruleList, or blockedCell.
	rules    []int32
	ruleList []rule
	// inner marks the cells in some area. It is nil if there is no outer index.
	inner []bool
	// nodes holds each cell's node, or noNode, and cellOf each node's cell.
	nodes  []nodeID
	cellOf []pieceID
}

const blockedCell = -1

// newCellGrid returns the cells with their rules, as yet without a graph.
func (st *storey) newCellGrid(closed []bool, hasOuter bool) (*cellGrid, error) {
	if err := st.space.Unpack(); err != nil {
		return nil, err
	}
	bitmap, err := cells.NewBitmap(st.space, st.info.Columns, st.info.Rows)
	if err != nil {
		return nil, err
	}
	c := &cellGrid{columns: bitmap.Columns, rows: bitmap.Rows, size: st.space.Scale, ruleList: []rule{st.plain}}
	const bytesPerCell = 16
	if err := memory.Check(int64(c.columns) * int64(c.rows) * bytesPerCell); err != nil {
		return nil, err
	}
	c.rules = make([]int32, c.columns*c.rows)
	for id := range c.rules {
		if !bitmap.Free(id%c.columns, id/c.columns) {
			c.rules[id] = blockedCell
		}
	}
	if hasOuter {
		c.inner = make([]bool, len(c.rules))
	}
	for i := range st.areas {
		c.ruleList = append(c.ruleList, st.ruleOf(&st.areas[i]))
		c.eachCellIn(newShape(st.areas[i].exact, shut), func(id pieceID) {
			if hasOuter {
				c.inner[id] = true
			}
			if i < len(closed) && closed[i] {
				c.rules[id] = blockedCell
			} else if c.isOpen(id) {
				c.rules[id] = int32(i + 1)
			}
		})
	}
	return c, nil
}

func (c *cellGrid) isOpen(id pieceID) bool { return c.rules[id] != blockedCell }

func (c *cellGrid) centre(id pieceID) vec {
	return vec{float64(int(id)%c.columns) * c.size, float64(int(id)/c.columns) * c.size}
}

// eachCellNear visits the cells whose centres lie in a box.
func (c *cellGrid) eachCellNear(box geom.Box, visit func(pieceID)) {
	first := func(v float64, n int) int { return int(clamp(math.Ceil(v/c.size), 0, float64(n))) }
	last := func(v float64, n int) int { return int(clamp(math.Floor(v/c.size), -1, float64(n-1))) }
	left, right := first(box.Min.X, c.columns), last(box.Max.X, c.columns)
	for row, top := first(box.Min.Y, c.rows), last(box.Max.Y, c.rows); row <= top; row++ {
		for column := left; column <= right; column++ {
			visit(pieceID(row*c.columns + column))
		}
	}
}

func (c *cellGrid) eachCellIn(s shape, visit func(pieceID)) {
	c.eachCellNear(s.box, func(id pieceID) {
		if s.holds(c.centre(id).point()) {
			visit(id)
		}
	})
}

// eachNeighbour visits the open cells beside an open one.
func (c *cellGrid) eachNeighbour(id pieceID, visit func(pieceID, side)) {
	column, row := int(id)%c.columns, int(id)/c.columns
	onGrid := [sides]bool{column > 0, column < c.columns-1, row > 0, row < c.rows-1}
	for s, offset := range [sides]int{-1, 1, -c.columns, c.columns} {
		if other := id + pieceID(offset); onGrid[s] && c.isOpen(id) && c.isOpen(other) {
			visit(other, side(s))
		}
	}
}

func (c *cellGrid) isOuter(at place) bool {
	return c.inner != nil && !c.inner[at.piece] && c.isOpen(at.piece)
}

// isPortal reports whether an outer cell lies beside an inner one.
func (c *cellGrid) isPortal(id pieceID) (found bool) {
	c.eachNeighbour(id, func(other pieceID, _ side) { found = found || c.inner[other] })
	return found
}

// connect makes the graph.
func (c *cellGrid) connect() error {
	c.nodes = slices.Repeat([]nodeID{noNode}, len(c.rules))
	for id := range pieceID(len(c.rules)) {
		outer := c.isOuter(place{piece: id})
		if !c.isOpen(id) || outer && !c.isPortal(id) {
			continue
		}
		c.nodes[id] = nodeID(len(c.points))
		c.points, c.cellOf = append(c.points, c.centre(id)), append(c.cellOf, id)
		if outer {
			c.portals = append(c.portals, c.nodes[id])
		}
	}
	const bytesPerNode = 400
	if err := memory.Check(int64(len(c.points)) * bytesPerNode); err != nil {
		return err
	}
	c.arcs = make([]tailArc, 0, int(sides)*len(c.points))
	for tail, id := range c.cellOf {
		c.eachNeighbour(id, func(other pieceID, s side) {
			cost := c.ruleList[c.rules[id]].step(s, c.size/2) + c.ruleList[c.rules[other]].step(s, c.size/2)
			if c.nodes[other] != noNode && cost < inf {
				c.arcs = append(c.arcs, tailArc{arc{cost, c.nodes[other], id}, nodeID(tail)})
			}
		})
	}
	return nil
}

func (c *cellGrid) locate(e *end, v vec) {
	c.eachCellNear(geom.Box{Min: v.point(), Max: v.point()}, func(id pieceID) {
		if c.isOpen(id) {
			e.places = append(e.places, place{v, id})
		}
	})
}

func (c *cellGrid) isContact(*end) bool        { return false }
func (c *cellGrid) direct(_, _ *end) directWay { return directWay{cost: inf} }

func (c *cellGrid) findGateways(e *end, _ floor.Way, _ *turn) {
	if id := e.places[0].piece; c.nodes[id] != noNode {
		e.gateways = append(e.gateways, gateway{node: c.nodes[id], piece: id})
	}
}

// path lists the cells at which the way turns, or the cost of its steps changes.
func (c *cellGrid) path(w *cheapestWay, _ query.PathStyle, outer func(from, to vec) []vec) []vec {
	t := tracer{layout: &layout{}}
	plain := c.ruleList[0].rate
	outside := func(from, to vec) {
		for _, p := range outer(from, to) {
			t.add(p, plain)
		}
	}
	t.add(w.from.given, plain)
	if first := c.points[w.walk[0]]; first != w.from.given {
		outside(w.from.given, first)
	}
	for i, head := range w.walk[1:] {
		if tail := w.walk[i]; w.graph.arcBetween(tail, head).piece == noPiece {
			outside(c.points[tail], c.points[head])
		} else {
			t.add(c.points[head], (c.ruleList[c.rules[c.cellOf[tail]]].rate+c.ruleList[c.rules[c.cellOf[head]]].rate)/2)
		}
	}
	if last := c.points[w.walk[len(w.walk)-1]]; last != w.to.given {
		outside(last, w.to.given)
	}
	return t.points
}

func (c *cellGrid) parts() ([]int32, int32) {
	areaOf := func(id pieceID) float64 {
		if c.isOpen(id) {
			return 1
		}
		return 0
	}
	return findParts(len(c.rules), areaOf, func(id pieceID, visit func(pieceID)) {
		c.eachNeighbour(id, func(other pieceID, _ side) { visit(other) })
	})
}

func (c *cellGrid) eachNearest(v vec, radius float64, visit func(first, last vec, id pieceID)) {
	c.eachCellNear(geom.Box{Min: v.point(), Max: v.point()}.Grown(radius), func(id pieceID) {
		if c.isOpen(id) {
			visit(c.centre(id), c.centre(id), id)
		}
	})
}

// cellCosts is the costMap of a grid.
type cellCosts struct {
	*cellGrid
	storey *storey
	search *search
}

func (c *cellGrid) costMap(st *storey, s *search, from floor.Sources, limit float64) costMap {
	var seeds []gateway
	for _, source := range from.Points {
		var e end
		if c.locate(&e, vecOf(st.steps(source.At))); len(e.places) > 0 {
			seeds = append(seeds, gateway{cost: st.costOf(source.Cost), node: c.nodes[e.places[0].piece]})
		}
	}
	s.spread(seeds, from.Way, limit+st.tolerance*st.leastRate)
	return cellCosts{c, st, s}
}

func (c cellCosts) zone(ctx context.Context, limit float64, beyond bool, threads int) (reach.Zone, error) {
	limit += c.storey.tolerance * c.storey.leastRate
	return reach.ZoneOfCells(ctx, c.columns, c.rows, func(column, row int) bool {
		if column < 0 || column >= c.columns {
			return false
		}
		node := c.nodes[row*c.columns+column]
		return node != noNode && beyond != (c.search.costs[node] <= min(limit, math.MaxFloat64))
	}, threads)
}

func (c cellCosts) farthest(context.Context) (summit, cutOff *peak, err error) {
	for node, cost := range c.search.costs {
		switch here := (peak{c.points[node], cost}); {
		case cost == inf && cutOff == nil:
			cutOff = &here
		case cost < inf && (summit == nil || cost > summit.cost):
			summit = &here
		}
	}
	return summit, cutOff, nil
}
