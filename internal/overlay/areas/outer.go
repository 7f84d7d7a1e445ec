package areas

import (
	"context"
	"errors"
	"math"
	"slices"

	"l1sp/internal/build"
	"l1sp/internal/geom"
	"l1sp/internal/index"
	"l1sp/internal/memory"
	"l1sp/internal/overlay/floor"
	"l1sp/internal/space/grid"
	"l1sp/internal/space/repair"
)

// On a large map with few areas, the trapezoids or cells that no area comes near are outer ones.
// They get a plain index of their own, and the graph keeps of them only the portals: the nodes
// that they share with the inner ones. Each two portals are joined at their distance in that index.

// An outerPolicy says whether so many outer trapezoids or cells, with so many portals, get an index.
type outerPolicy func(outer, portals int) bool

// outerPays holds where the arcs between the portals are fewer than those that they replace.
func outerPays(outer, portals int) bool {
	const leastOuter, mostPortals, arcsPerOuter = 2000, 1000, 40
	return outer >= leastOuter && portals <= mostPortals && portals*portals <= arcsPerOuter*outer
}

// buildOuter returns the sections of the outer index, or none if it would not pay.
func (st *storey) buildOuter(ctx context.Context, opt build.Options, pays outerPolicy) ([]index.Section, error) {
	inner := build.Options{
		Options: repair.Options{Threads: opt.Threads},
		Engine:  opt.Engine, Budget: opt.Budget, MaxMemory: opt.MaxMemory,
	}
	var d geom.Domain
	var err error
	if st.info.Cells {
		inner.Columns, inner.Rows, inner.CellSize = st.info.Columns, st.info.Rows, 1
		if inner.Cells, err = st.outerCells(pays); inner.Cells == nil {
			return nil, err
		}
	} else if d.Polygons, err = st.outerTrapezoids(pays); len(d.Polygons) == 0 {
		return nil, err
	}
	file, _, err := build.Build(ctx, d, inner)
	if err != nil {
		return nil, err
	}
	return index.Nest(outerPrefix, file), nil
}

// outerTrapezoids sets the inner ones and returns the others, unless they are not worth an index.
func (st *storey) outerTrapezoids(pays outerPolicy) ([]geom.Polygon, error) {
	trapezoids, err := st.trapezoids(st.frame)
	if err != nil || !pays(len(trapezoids), 0) {
		return nil, err
	}
	trapezoids = st.splitNearAreas(trapezoids)
	newLayout(trapezoids, st.scale).takeInContacts()

	var inner []int32
	var polygons []geom.Polygon
	for id, p := range trapezoids {
		if !p.outer {
			inner = append(inner, int32(id))
			continue
		}
		ring := slices.Compact(p.ring())
		for i := range ring {
			ring[i] = st.unscaled(vecOf(ring[i]))
		}
		polygons = append(polygons, geom.Polygon{Rings: []geom.Ring{ring}})
	}
	if len(polygons) == 0 || !pays(len(polygons), 0) {
		return nil, nil
	}
	pieces, err := cut(trapezoids, st.shapes(nil), st.noise)
	if err != nil {
		return nil, err
	}
	m := &networkMaker{layout: newLayout(pieces, st.scale), nodes: map[place]nodeID{}}
	if err := m.addRays(); err != nil || !pays(len(polygons), len(m.portals)) {
		return nil, err
	}
	st.inner = inner
	return polygons, nil
}

// splitNearAreas marks as outer what no area comes near. A tall trapezoid keeps only a level band
// round its areas, since each corner that sees an inner piece adds a portal.
func (st *storey) splitNearAreas(trapezoids []piece) []piece {
	var boxes []geom.Box
	for _, a := range st.areas {
		if box := newShape(a.exact, shut).box.Union(newShape(a.ruled, shut).box); !box.Empty() {
			boxes = append(boxes, roundedOut(box, box.Extent()/64+16*st.tolerance))
		}
	}
	grid := newBoxGrid(len(boxes), func(i int) geom.Box { return boxes[i] })
	split := make([]piece, 0, len(trapezoids)+len(boxes))
	var near []int32
	for _, p := range trapezoids {
		band := geom.NoBox()
		near = grid.near(near, p.box())
		for _, i := range near {
			if meet(boxes[i], p.box()) {
				band = band.Union(boxes[i])
			}
		}
		canCutAt := func(y float64) bool {
			return max(p.lo[0], p.lo[1])+st.tolerance < y && y < min(p.hi[0], p.hi[1])-st.tolerance
		}
		if y := band.Min.Y; canCutAt(y) {
			split = append(split, piece{x: p.x, lo: p.lo, hi: [2]float64{y, y}, rule: p.rule, outer: true})
			p.lo = [2]float64{y, y}
		}
		if y := band.Max.Y; canCutAt(y) {
			split = append(split, piece{x: p.x, lo: [2]float64{y, y}, hi: p.hi, rule: p.rule, outer: true})
			p.hi = [2]float64{y, y}
		}
		p.outer = band.Empty()
		split = append(split, p)
	}
	return split
}

// roundedOut grows a box by at least a margin, to multiples of a power of two, which any index holds exactly.
func roundedOut(box geom.Box, margin float64) geom.Box {
	_, exponent := math.Frexp(margin)
	unit := math.Ldexp(1, exponent)
	down := func(v float64) float64 { return (math.Floor(v/unit) - 1) * unit }
	return geom.Box{Min: geom.Point{X: down(box.Min.X), Y: down(box.Min.Y)}, Max: geom.Point{X: -down(-box.Max.X), Y: -down(-box.Max.Y)}}
}

// takeInContacts makes inner all pieces at a contact that is a corner of an inner one. The outer
// index would lead from a portal there to both sides of the contact.
func (l *layout) takeInContacts() {
	var waiting []pieceID
	for id := range l.pieces {
		if !l.pieces[id].outer {
			waiting = append(waiting, pieceID(id))
		}
	}
	for i := 0; i < len(waiting); i++ {
		corners := l.pieces[waiting[i]].corners()
		ends := corners[:]
		for _, s := range [...]side{west, east} {
			w, _ := l.pieces[waiting[i]].span(s)
			for _, way := range l.passages.Of(sideKey(waiting[i], s)) {
				ends = append(ends, w.on(s, way.lo), w.on(s, way.hi))
			}
		}
		for _, v := range ends {
			places := l.appendPlaces(nil, v)
			if !l.areApart(places) {
				continue
			}
			for _, at := range places {
				if p := &l.pieces[at.piece]; p.outer {
					p.outer, waiting = false, append(waiting, at.piece)
				}
			}
		}
	}
}

// areApart reports whether the places of a point are not all joined by passages among themselves.
func (l *layout) areApart(places []place) bool {
	if len(places) < 2 {
		return false
	}
	joined := []place{places[0]}
	for i := 0; i < len(joined); i++ {
		from := joined[i]
		for s := range sides {
			across := from.at[s.across()]
			for _, way := range l.passagesFrom(from.piece, s, across-l.tolerance) {
				if way.lo > across+l.tolerance {
					break
				}
				isThere := func(at place) bool { return at.piece == way.piece }
				if k := slices.IndexFunc(places, isThere); k >= 0 && !slices.ContainsFunc(joined, isThere) {
					joined = append(joined, places[k])
				}
			}
		}
	}
	return len(joined) < len(places)
}

// outerCells returns the free cells in no area, unless they are not worth an index.
func (st *storey) outerCells(pays outerPolicy) (*grid.Grid, error) {
	c, err := st.newCellGrid(nil, true)
	if err != nil {
		return nil, err
	}
	g := &grid.Grid{Width: c.columns, Height: c.rows, Free: make([]bool, len(c.rules))}
	outer, portals := 0, 0
	for id := range pieceID(len(c.rules)) {
		if g.Free[id] = c.isOuter(place{piece: id}); g.Free[id] {
			outer++
			if c.isPortal(id) {
				portals++
			}
		}
	}
	if outer == 0 || !pays(outer, portals) {
		return nil, nil
	}
	return g, nil
}

var errOuter = index.Damaged(errors.New("its areas do not fit its outer index"))

// joinPortals returns the arcs between all portals, and the portals as targets of the outer index.
func (st *storey) joinPortals(outer floor.Floor, points []vec, portals []nodeID) ([]tailArc, floor.Targets, error) {
	const bytesPerArc = 100
	if err := memory.Check(int64(len(portals)) * int64(len(portals)) * bytesPerArc); err != nil {
		return nil, nil, err
	}
	solver, err := outer.Solver(floor.Options{})
	if err != nil {
		return nil, nil, err
	}
	at := make([]geom.Point, len(portals))
	for i, node := range portals {
		at[i] = st.unscaled(points[node])
	}
	targets, err := solver.Targets(at, floor.Outward)
	if err != nil {
		return nil, nil, err
	}
	var arcs []tailArc
	row := make([]float64, len(portals))
	for i, tail := range portals {
		if solver.Row(at[i], targets, row); row[i] != 0 {
			return nil, nil, errOuter
		}
		for k, head := range portals {
			if cost := st.costOf(row[k]); k != i && cost < inf {
				arcs = append(arcs, tailArc{arc{cost, head, noPiece}, tail})
			}
		}
	}
	return arcs, targets, solver.Err()
}
