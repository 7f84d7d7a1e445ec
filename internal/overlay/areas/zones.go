package areas

import (
	"context"
	"math"
	"slices"

	"l1sp/internal/geom"
	"l1sp/internal/overlay/floor"
	"l1sp/internal/query"
	"l1sp/internal/query/reach"
)

// A costMap knows the cost of each open point, as far as some limit.
type costMap interface {
	zone(ctx context.Context, limit float64, beyond bool, threads int) (reach.Zone, error)
	// catchments shares out the open points among the sites from all of which this is the costMap.
	catchments(ctx context.Context, asked contest, threads int) ([]reach.Zone, error)
	// farthest returns the dearest point that a way reaches, and one that none does. Either may be nil.
	farthest(ctx context.Context) (summit, cutOff *peak, err error)
}

type peak struct {
	at   vec
	cost float64
}

// Zones implements floor.Solver.
func (s *solver) Zones(ctx context.Context, from floor.Sources, limits []float64, beyond bool, threads int) ([]reach.Zone, error) {
	if beyond && s.info.Open {
		return nil, query.ErrUnbounded
	}
	if len(limits) == 0 {
		return nil, nil
	}
	costs, err := s.costMap(from, slices.Max(limits), beyond)
	if err != nil {
		return nil, err
	}
	zones := make([]reach.Zone, len(limits))
	for i, limit := range limits {
		if zones[i], err = costs.zone(ctx, limit/s.unit, beyond, threads); err != nil {
			return nil, err
		}
	}
	return zones, nil
}

// Farthest implements floor.Solver.
func (s *solver) Farthest(ctx context.Context, from floor.Sources) (reach.Farthest, error) {
	if s.info.Open {
		return reach.Farthest{}, query.ErrUnbounded
	}
	costs, err := s.costMap(from, inf, true)
	if err != nil {
		return reach.Farthest{}, err
	}
	summit, cutOff, err := costs.farthest(ctx)
	result := reach.Farthest{JoinedAt: geom.Point{X: math.NaN(), Y: math.NaN()}, JoinedDistance: math.NaN()}
	if summit != nil {
		result.JoinedAt, result.JoinedDistance = s.user(summit.at), max(summit.cost, 0)*s.unit
		result.At, result.Distance = result.JoinedAt, result.JoinedDistance
	}
	if cutOff != nil {
		result.At, result.Distance = s.user(cutOff.at), inf
	}
	return result, err
}

// costMap returns the costs up to a limit in the user's units: of all pieces, or of those that may be within it.
func (s *solver) costMap(from floor.Sources, limit float64, all bool) (costMap, error) {
	r, err := s.zoneRouter(from, limit, all)
	if err != nil {
		return nil, err
	}
	return r.costMap(s.storey, newSearch(r.graph), from, limit/s.unit), nil
}

// zoneRouter returns the router on which costMap searches.
func (s *solver) zoneRouter(from floor.Sources, limit float64, all bool) (*router, error) {
	sources := geom.NoBox()
	for _, source := range from.Points {
		if s.locate(&s.from, source.At) {
			sources = sources.With(s.from.given.point())
		}
	}
	limit /= s.unit
	makeRouter := s.whole
	if s.info.Open || s.outer != nil && !all && !s.info.Cells {
		frame := s.frame.Union(sources).Grown(min(math.Ceil(max(limit, 0)/s.plain.rate), maxSteps))
		crop := sources.Grown(min(max(limit, 0)/s.leastRate, maxSteps) + s.tolerance)
		makeRouter = func() (*router, error) { return s.newRouter(nil, frame, &crop) }
	}
	return makeRouter()
}

// A patch is a convex part of a piece, with the facets that matter in it.
type patch struct {
	ring   geom.Ring
	facets []facet
	// tie is by how much the costs from two sites may differ and count as equal.
	tie float64
}

// prune clips the facets to the patch, and drops those that are nowhere the cheapest. It returns
// costs between which those of the patch lie.
func (p *patch) prune(box geom.Box) (least, most float64) {
	least, most = inf, inf
	var best facet
	kept := p.facets[:0]
	for _, f := range p.facets {
		if f.box = f.box.Intersection(box); f.box.Min.X >= f.box.Max.X || f.box.Min.Y >= f.box.Max.Y {
			continue
		}
		if _, top := f.bounds(); f.box == box && top < most {
			best, most = f, top
		}
		kept = append(kept, f)
	}
	if most < inf {
		kept = slices.DeleteFunc(kept, func(f facet) bool {
			over := facet{f.box, f.cost - best.at(f.origin.point()), f.origin, vec{f.slope[0] - best.slope[0], f.slope[1] - best.slope[1]}, f.site}
			bottom, _ := over.bounds()
			return bottom >= -costNoise && f.site >= best.site || bottom > p.tie
		})
		kept = append(kept, best)
	}
	for i := range kept {
		bottom, _ := kept[i].bounds()
		least = min(least, bottom)
	}
	p.facets = kept
	return least, most
}

// bounds returns the least and the greatest cost in the facet's box.
func (f *facet) bounds() (least, most float64) {
	low, high := vecOf(f.box.Min), vecOf(f.box.Max)
	for axis, slope := range f.slope {
		if slope < 0 {
			low[axis], high[axis] = high[axis], low[axis]
		}
	}
	return f.at(low.point()), f.at(high.point())
}

// flatten cuts the patch until each facet covers its part, and hands each part to visit. It first
// shows each part to settled, with bounds of its costs, which returns true to be spared its parts.
func (p patch) flatten(settled func(ring geom.Ring, least, most float64) bool, visit func(patch)) {
	if len(p.ring) < 3 || reach.Area(p.ring) <= 0 {
		return
	}
	box := geom.BoxOf(p.ring)
	if least, most := p.prune(box); settled(p.ring, least, most) {
		return
	}
	var borders [2][]float64
	for _, f := range p.facets {
		for _, corner := range [...]vec{vecOf(f.box.Min), vecOf(f.box.Max)} {
			for axis, v := range corner {
				if vecOf(box.Min)[axis] < v && v < vecOf(box.Max)[axis] {
					borders[axis] = append(borders[axis], v)
				}
			}
		}
	}
	axis := 0
	if size := box.Max.Sub(box.Min); len(borders[0]) == 0 || len(borders[1]) > 0 && size.Y > size.X {
		axis = 1
	}
	if len(borders[axis]) == 0 {
		visit(p)
		return
	}
	slices.Sort(borders[axis])
	low, high := reach.SplitAt(p.ring, axis == 0, borders[axis][len(borders[axis])/2])
	patch{low, slices.Clone(p.facets), p.tie}.flatten(settled, visit)
	patch{high, p.facets, p.tie}.flatten(settled, visit)
}

// eachPatch visits each piece as a patch, until ctx ends.
func (c *pieceCosts) eachPatch(ctx context.Context, visit func(patch)) error {
	for id := range pieceID(len(c.pieces)) {
		const checkEvery = 1 << 10
		if id%checkEvery == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		visit(patch{ring: c.pieces[id].ring(), facets: c.facets(id)})
	}
	return nil
}

func (c *pieceCosts) zone(ctx context.Context, limit float64, beyond bool, threads int) (reach.Zone, error) {
	var rings []geom.Ring
	keep := func(ring geom.Ring, isBeyond bool) {
		if isBeyond == beyond && reach.Area(ring) > 0 {
			rings = append(rings, ring)
		}
	}
	settled := func(ring geom.Ring, least, most float64) bool {
		if least < limit && (most > limit || most == inf) {
			return false
		}
		keep(ring, least >= limit)
		return true
	}
	divide := func(flat patch) {
		rest := flat.ring
		for _, f := range flat.facets {
			var within geom.Ring
			within, rest = reach.Split(rest, func(p geom.Point) float64 { return f.at(p) - limit })
			keep(within, false)
		}
		keep(rest, true)
	}
	if err := c.eachPatch(ctx, func(p patch) { p.flatten(settled, divide) }); err != nil {
		return reach.Zone{}, err
	}
	return reach.Map{Space: c.storey.space, Frame: c.storey.info.Frame}.ZoneOf(ctx, rings, threads)
}

func (c *pieceCosts) farthest(ctx context.Context) (summit, cutOff *peak, err error) {
	var inward geom.Point // a point inside the part in which the summit was found
	largest := 0.0
	settled := func(ring geom.Ring, least, most float64) bool {
		area := reach.Area(ring)
		isSliver := area <= c.tolerance*geom.BoxOf(ring).Extent()
		if least == inf && !isSliver && area > largest {
			cutOff, largest = &peak{vecOf(reach.Middle(ring)), inf}, area
		}
		return least == inf || isSliver || summit != nil && most <= summit.cost
	}
	climb := func(flat patch) {
		// Where one facet is the cheapest the cost is linear, and greatest at a corner.
		for _, f := range flat.facets {
			served := flat.ring
			for _, other := range flat.facets {
				served, _ = reach.Split(served, func(p geom.Point) float64 { return f.at(p) - other.at(p) })
			}
			for _, corner := range served {
				if cost := f.at(corner); summit == nil || cost > summit.cost {
					summit, inward = &peak{vecOf(corner), cost}, reach.Middle(flat.ring)
				}
			}
		}
	}
	if err = c.eachPatch(ctx, func(p patch) { p.flatten(settled, climb) }); summit != nil {
		c.moveOffJump(summit, inward)
	}
	return summit, cutOff, err
}

// moveOffJump moves the summit a few tolerances inward if the cost jumps there, as it may at a
// contact or in a one-way area. A point on the jump has the lower cost.
func (c *pieceCosts) moveOffJump(summit *peak, inward geom.Point) {
	from, room := summit.at.point(), inward.L1(summit.at.point())
	for move := 0.0; move < room; move = max(2*move, 4*c.tolerance) {
		p := between(from, inward, move/room)
		cost, rate := inf, 0.0
		for _, at := range c.appendPlaces(nil, vecOf(p)) {
			rate = max(rate, c.pieces[at.piece].rate)
			for _, f := range c.facets(at.piece) {
				if f.box.Grown(c.tolerance).Contains(p) {
					cost = min(cost, f.at(p))
				}
			}
		}
		if cost < inf && cost >= summit.cost-rate*(move+4*c.tolerance) {
			summit.at = vecOf(p)
			return
		}
	}
}
