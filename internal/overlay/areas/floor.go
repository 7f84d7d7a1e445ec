package areas

import (
	"cmp"
	"context"
	"iter"
	"slices"
	"sync"

	"l1sp/internal/accel"
	"l1sp/internal/geom"
	"l1sp/internal/index"
	"l1sp/internal/overlay/floor"
	"l1sp/internal/query"
)

// A view is a storey with some of its areas closed.
type view struct {
	// Floor is that of the map without its areas.
	floor.Floor
	*storey
	// outer is nil unless the file has an outer index.
	outer        floor.Floor
	accelerators *accel.Set
	closed       []bool
	// ready is made on first use, and whole, which has no outer index, for zones.
	ready, whole func() (*router, error)
}

// Open returns the floor in a file that Build has made.
func Open(f *index.File, off accel.IDs) (floor.Floor, error) {
	plain, err := floor.OpenPlain(f, off)
	if err != nil {
		return nil, err
	}
	st, err := newStorey(f)
	if err != nil {
		return nil, err
	}
	if err := f.Decode(areaSection, st.code); err != nil {
		return nil, err
	}
	if err := st.check(); err != nil {
		return nil, err
	}
	st.measure()
	v := &view{Floor: plain, storey: st, accelerators: accel.NewSet(off)}
	if f.Has(outerPrefix + "info") {
		inner, err := f.Nested(outerPrefix)
		if err != nil {
			return nil, err
		}
		if v.outer, err = floor.OpenPlain(inner, off); err != nil {
			return nil, err
		}
	}
	return v.Closing(nil)
}

// Closing implements floor.Floor.
func (v *view) Closing(closed []bool) (floor.Floor, error) {
	if len(closed) > len(v.areas) {
		return nil, index.Invalid("the number of areas")
	}
	next := &view{Floor: v.Floor, storey: v.storey, outer: v.outer, accelerators: v.accelerators.Local(), closed: slices.Clone(closed)}
	next.ready = sync.OnceValues(func() (*router, error) { return next.newRouter(next.outer, next.frame, nil) })
	if next.whole = next.ready; next.outer != nil {
		next.whole = sync.OnceValues(func() (*router, error) { return next.newRouter(nil, next.frame, nil) })
	}
	return next, nil
}

func (v *view) hasClosures() bool { return slices.Contains(v.closed, true) }

// isPlain reports whether the areas change nothing, as doors that are all open do not.
func (v *view) isPlain() bool {
	return !v.hasClosures() && !slices.ContainsFunc(v.areas, func(a storedArea) bool { return len(a.ruled) > 0 })
}

// Solver implements floor.Floor.
func (v *view) Solver(opt floor.Options) (floor.Solver, error) {
	plain, err := v.Floor.Solver(opt)
	if err != nil || v.isPlain() {
		return plain, err
	}
	r, err := v.ready()
	if err != nil {
		return nil, err
	}
	s := &solver{view: v, router: r, plainSolver: plain}
	if v.outer != nil {
		s.outerSolver, err = v.outer.Solver(floor.Options{Stats: opt.Stats})
	}
	return s, err
}

// Sample implements floor.Floor.
func (v *view) Sample(seed uint64) (iter.Seq[geom.Point], float64, error) {
	if !v.hasClosures() {
		return v.Floor.Sample(seed)
	}
	r, err := v.ready()
	if err != nil {
		return nil, 0, err
	}
	return r.sample(v.storey, seed)
}

// Prepare implements floor.Floor.
func (v *view) Prepare(ctx context.Context) error {
	if v.isPlain() {
		return v.Floor.Prepare(ctx)
	}
	if v.outer != nil {
		if err := v.outer.Prepare(ctx); err != nil {
			return err
		}
	}
	_, err := v.ready()
	return cmp.Or(err, v.accelerators.Prepare(ctx))
}

// A terrain is open space as a graph: a network of pieces, or a grid of cells. Any number of
// goroutines may share it.
type terrain interface {
	take() draft
	// locate appends the places of a point to an end.
	locate(e *end, v vec)
	isOuter(at place) bool
	isContact(e *end) bool
	// findGateways adds those that need no outer index. t is its memory.
	findGateways(e *end, way floor.Way, t *turn)
	direct(s, t *end) directWay
	// path returns the points of a way, given the paths of the outer index.
	path(w *cheapestWay, style query.PathStyle, outer func(from, to vec) []vec) []vec
	// parts returns each piece's part of open space, and the largest part.
	parts() (of []int32, main int32)
	// eachNearest visits the nearest points to v, from first to last, of the pieces that may be within a radius.
	eachNearest(v vec, radius float64, visit func(first, last vec, id pieceID))
	sample(st *storey, seed uint64) (iter.Seq[geom.Point], float64, error)
	// costMap returns the costs from some sources, as far as a limit. It needs a terrain with no outer index.
	costMap(st *storey, s *search, from floor.Sources, limit float64) costMap
}

// A router is a terrain with its whole graph.
type router struct {
	terrain
	graph   *digraph
	portals []nodeID
	// portalTargets are the portals in the outer index.
	portalTargets floor.Targets
	partsOnce     func() ([]int32, int32)
	table         *accel.Accelerator[costTable]
	landmarks     *accel.Accelerator[landmarks]
}

// newRouter returns that of the view. On the open plane it fills a frame. Unless it is nil, only
// the trapezoids that meet crop take part.
func (v *view) newRouter(outer floor.Floor, frame geom.Box, crop *geom.Box) (*router, error) {
	t, err := v.newTerrain(outer != nil, frame, crop)
	if err != nil {
		return nil, err
	}
	d := t.take()
	r := &router{terrain: t, portals: d.portals, partsOnce: sync.OnceValues(t.parts)}
	if len(d.portals) > 0 {
		arcs, targets, err := v.joinPortals(outer, d.points, d.portals)
		if err != nil {
			return nil, err
		}
		d.arcs, r.portalTargets = append(d.arcs, arcs...), targets
	}
	r.graph = newDigraph(d.points, d.arcs, v.leastRate)
	if outer == v.outer && frame == v.frame && crop == nil {
		r.table, r.landmarks = addTable(v.accelerators, r.graph), addLandmarks(v.accelerators, r.graph)
	}
	return r, nil
}

func (v *view) newTerrain(hasOuter bool, frame geom.Box, crop *geom.Box) (terrain, error) {
	if v.info.Cells {
		c, err := v.newCellGrid(v.closed, hasOuter)
		if err != nil {
			return nil, err
		}
		return c, c.connect()
	}
	trapezoids, err := v.trapezoids(frame)
	if err != nil {
		return nil, err
	}
	if hasOuter {
		trapezoids = v.splitNearAreas(trapezoids)
		for id := range trapezoids {
			_, isInner := slices.BinarySearch(v.inner, int32(id))
			trapezoids[id].outer = !isInner
		}
	}
	if crop != nil {
		trapezoids = slices.DeleteFunc(trapezoids, func(p piece) bool { return !meet(p.box(), *crop) })
	}
	pieces, err := cut(trapezoids, v.shapes(v.closed), v.noise)
	if err != nil {
		return nil, err
	}
	return newNetwork(newLayout(pieces, v.scale))
}
