// Package reach finds the free space within a distance of some sites, the free
// space beyond it, and the point that is farthest from them. It needs no engine:
//
//  1. A wavefront gives each trapezoid near the sites its starts: the points from
//     which shortest paths run straight on (pathmap.go).
//  2. Each trapezoid is cut into convex parts, each of which is wholly within the
//     distance or wholly beyond it (patch.go).
//  3. Those parts are united and rounded to valid polygons (zone.go).
//
// Catchments cut the parts by their nearest site as well (catchments.go).
// An index that steps from cell to cell has a search of its own (cells.go).
//
// Within the package, points and lengths are in the index's steps, but as floats: a zone's corners fall
// between steps, and on the open plane they may lie at any distance.
package reach

import (
	"context"
	"math"
	"slices"

	"l1sp/internal/geom"
	"l1sp/internal/locate"
	"l1sp/internal/memory"
	"l1sp/internal/space"
	"l1sp/internal/space/wavefront"
)

// A Map is what reach needs of an index.
type Map struct {
	Space *space.Space
	Links *wavefront.Graph
	// Open says that all beyond the trapezoids' bounding box is free.
	Open  bool
	Frame geom.Frame
}

// A PathMap is the distance to the nearest site, as far as some limit.
type PathMap struct {
	Map
	sites  []locate.Source
	fronts []front
	slides map[space.TrapID][]start
	// site and rival are set in the path map of one site among many, which marks its starts with
	// that site and ends where the rival is ahead.
	site  int
	rival wavefront.Rival
}

// A front is a wavefront whose costs count from an offset.
type front struct {
	*wavefront.Front
	offset float64
}

const (
	// maxCost is more than any path among the trapezoids, and twice it fits an int64.
	maxCost = 1 << 61
	// maxOverhang is the most that a site can overhang and start at its true cost.
	maxOverhang = maxCost / 2
)

// NewPathMap spreads from the sites until paths are longer than limit, which is in
// the user's units and may be +Inf.
func NewPathMap(ctx context.Context, m Map, sites []locate.Source, limit float64) (*PathMap, error) {
	r := &PathMap{Map: m, sites: sites}
	if err := r.spreadAll(ctx, limit); err != nil {
		return nil, err
	}
	return r, nil
}

func (r *PathMap) spreadAll(ctx context.Context, limit float64) error {
	sites := r.sites
	r.slides = map[space.TrapID][]start{}
	for _, s := range sites {
		if s.Slide != (space.Point{}) {
			r.slides[s.Trap] = append(r.slides[s.Trap], r.behindWall(s))
		}
	}
	limit *= r.Space.Scale
	// Sites that start so late that their costs would overflow get a front of their own.
	for offset := 0.0; len(sites) > 0; {
		var near, far []locate.Source
		next := math.Inf(1)
		for _, s := range sites {
			if headStart(s)-offset > maxOverhang {
				far, next = append(far, s), min(next, headStart(s))
			} else {
				near = append(near, s)
			}
		}
		if err := r.spread(ctx, near, offset, limit); err != nil {
			return err
		}
		sites, offset = far, next
	}
	return nil
}

// behindWall returns one start that stands for all sites on a stretch of wall at 45
// degrees. It lies at v, and its cost is less than zero by the way to the wall:
//
//	a
//	: \   free
//	:   \
//	v ... b
func (r *PathMap) behindWall(s locate.Source) start {
	a := sitePoint(s)
	b := a.Add(pointOf(s.Slide.X, s.Slide.Y))
	middle := geom.Box{Min: a, Max: b}.Centre()
	left, right := r.Space.Sides(s.Trap)
	floor, ceiling := space.Heights(left, right, middle.X)
	if onFloor := middle.Y-floor < ceiling-middle.Y; onFloor != (b.Y < a.Y) {
		a, b = b, a
	}
	return start{geom.Point{X: a.X, Y: b.Y}, s.Start + float64(s.Cost) - a.L1(b)/2, r.site}
}

// Close frees the path map's memory for the next one.
func (r *PathMap) Close() {
	for _, wave := range r.fronts {
		wave.Release()
	}
	r.fronts = nil
}

// headStart returns what a site has spent on coming to its place, beside the place's own cost.
func headStart(s locate.Source) float64 { return s.Start + s.Overhang.L1(geom.Point{}) }

func sitePoint(s locate.Source) geom.Point { return pointOf(s.X, s.Y).Add(s.Overhang) }

func pointOf(x, y int64) geom.Point { return geom.Point{X: float64(x), Y: float64(y)} }

func (r *PathMap) spread(ctx context.Context, sites []locate.Source, offset, limit float64) error {
	if len(sites) == 0 || offset > limit {
		return nil
	}
	if err := memory.Check(r.Links.FrontBytes()); err != nil {
		return err
	}
	sources := make([]space.Place, len(sites))
	for i, s := range sites {
		sources[i] = s.Place
		sources[i].Cost += space.Round(min(headStart(s)-offset, maxCost))
	}
	wave := front{r.Links.NewFront(), offset}
	r.fronts = append(r.fronts, wave)
	// An offset only makes the rival seem less far ahead than it is.
	return wave.Race(ctx, sources, space.Round(min(limit-offset, maxCost)), r.rival)
}

// reached returns the trapezoids that have a point within the limit.
func (r *PathMap) reached() []space.TrapID {
	var all []space.TrapID
	for i, wave := range r.fronts {
		for _, t := range wave.Reached() {
			if !slices.ContainsFunc(r.fronts[:i], func(earlier front) bool { return earlier.Reaches(t) }) {
				all = append(all, t)
			}
		}
	}
	return all
}

// patch returns a trapezoid with its starts.
func (r *PathMap) patch(t space.TrapID) patch {
	return patch{ring: r.ringOf(t), starts: r.appendStarts(nil, t)}
}

func (m Map) ringOf(t space.TrapID) geom.Ring {
	left, right := m.Space.Sides(t)
	return geom.Ring{
		pointOf(left.X, left.Lo), pointOf(right.X, right.Lo),
		pointOf(right.X, right.Hi), pointOf(left.X, left.Hi),
	}
}

func (r *PathMap) appendStarts(dst []start, t space.TrapID) []start {
	var buffer [8]space.Place
	for _, wave := range r.fronts {
		for _, at := range wave.AppendStarts(buffer[:0], t) {
			dst = append(dst, start{pointOf(at.X, at.Y), float64(at.Cost) + wave.offset, r.site})
		}
	}
	return append(dst, r.slides[t]...)
}
