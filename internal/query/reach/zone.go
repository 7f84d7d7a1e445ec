package reach

import (
	"context"
	"math"
	"slices"

	"l1sp/internal/geom"
	"l1sp/internal/memory"
	"l1sp/internal/parallel"
	"l1sp/internal/space"
	"l1sp/internal/space/repair"
)

// A Zone is a part of free space, in the user's coordinates and units.
type Zone struct {
	Area float64
	// Polygons are valid as repair.Polygons defines it.
	Polygons []geom.Polygon
}

// Within returns the free space within a distance, at most the path map's limit, of a site.
func (r *PathMap) Within(ctx context.Context, distance float64, threads int) (Zone, error) {
	distance *= r.Space.Scale
	traps := r.reached()
	var outside []patch
	if r.Open {
		var starts outsideStarts
		starts.gather(r, traps)
		outside = starts.patches(r.Map, distance)
	}
	rings, err := collect(ctx, threads, len(traps)+len(outside), func(i int, keep func(geom.Ring)) {
		if i < len(traps) {
			r.patch(traps[i]).divide(distance, keep, discard)
		} else {
			outside[i-len(traps)].divide(distance, keep, discard)
		}
	})
	if err != nil {
		return Zone{}, err
	}
	return r.zone(ctx, rings, threads)
}

// Beyond returns the rest of free space, which must be bounded.
func (r *PathMap) Beyond(ctx context.Context, distance float64, threads int) (Zone, error) {
	if err := r.Space.Unpack(); err != nil {
		return Zone{}, err
	}
	distance *= r.Space.Scale
	rings, err := collect(ctx, threads, len(r.Space.Parent), func(i int, keep func(geom.Ring)) {
		r.patch(space.TrapID(i)).divide(distance, discard, keep)
	})
	if err != nil {
		return Zone{}, err
	}
	return r.zone(ctx, rings, threads)
}

func discard(geom.Ring) {}

// collect returns the rings, or claims, that find keeps for each i below n, in that order.
func collect[R geom.Ring | Claim](ctx context.Context, threads, n int, find func(i int, keep func(R))) ([]R, error) {
	const perChunk, bytesPerRing = 512, 160
	chunks := make([][]R, (n+perChunk-1)/perChunk)
	err := parallel.ForContext(ctx, threads, len(chunks), func(_, c int) error {
		for i := c * perChunk; i < min((c+1)*perChunk, n); i++ {
			find(i, func(ring R) { chunks[c] = append(chunks[c], ring) })
		}
		return memory.Check(int64(len(chunks[c])) * bytesPerRing)
	})
	return slices.Concat(chunks...), err
}

// zone unites convex rings that do not overlap.
func (m Map) zone(ctx context.Context, rings []geom.Ring, threads int) (Zone, error) {
	var z Zone
	for _, ring := range rings {
		z.Area += area(ring)
	}
	z.Area = z.Area / m.Space.Scale / m.Space.Scale
	for _, side := range m.cutAtMeridian(rings) {
		polygons, err := m.polygons(ctx, side, threads)
		if err != nil {
			return Zone{}, err
		}
		z.Polygons = append(z.Polygons, polygons...)
	}
	return z, nil
}

// user returns a point in the user's coordinates, with longitudes that run on past 180.
func (m Map) user(p geom.Point) geom.Point { return m.Frame.Uncut().ToUser(m.Space.Metric(p.X, p.Y)) }

// cutAtMeridian parts convex rings at the 180th meridian, if the map's file did so.
func (m Map) cutAtMeridian(rings []geom.Ring) [][]geom.Ring {
	if !m.Frame.CutAt180 {
		return [][]geom.Ring{rings}
	}
	meridian := math.Copysign(180, m.Frame.Origin.X)
	sides := make([][]geom.Ring, 2)
	for _, ring := range rings {
		west, east := split(ring, func(p geom.Point) float64 { return m.user(p).X - meridian }, nil)
		for i, part := range [...]geom.Ring{west, east} {
			if len(part) >= 3 {
				sides[i] = append(sides[i], part)
			}
		}
	}
	return sides
}

// polygons returns the union of rings in the user's coordinates, rounded to decimals.
func (m Map) polygons(ctx context.Context, rings []geom.Ring, threads int) ([]geom.Polygon, error) {
	// Where walls land on a slanted edge they were rounded to whole steps. The noise
	// of a map with this tolerance covers that, so the edge is straight again.
	const roundedWalls = 1e5
	tolerance := m.Space.Tolerance()
	outline, err := repair.Unite(ctx, rings, max(tolerance, min(roundedWalls, 100*tolerance)), threads)
	if err != nil || len(outline) == 0 {
		return nil, err
	}

	box := geom.NoBox()
	for _, ring := range outline {
		for i, p := range ring {
			ring[i] = m.user(p)
			box = box.With(ring[i])
		}
	}
	var turns geom.Point // of longitude, which bring this side of the meridian between -180 and 180
	if centre := box.Centre().X; m.Frame.CutAt180 {
		turns.X = 360 * math.Round(-centre/360)
	}
	decimals := decimalsFor(tolerance/m.Space.Scale/max(m.Frame.Scale.X, m.Frame.Scale.Y), box.Largest())
	for _, ring := range outline {
		for i, p := range ring {
			ring[i] = shifted(p.Add(turns), decimals)
		}
	}
	polygons, err := repair.Polygons(ctx, outline, threads)
	shiftAll(polygons, -decimals)
	return polygons, err
}

// decimalsFor returns to how many decimals a zone's corners are rounded: enough for a
// tenth of the tolerance, but so few that a last digit spans several floats.
func decimalsFor(tolerance, largest float64) int {
	return int(min(math.Ceil(-math.Log10(tolerance/10)), math.Floor(-math.Log10(2e-15*largest))))
}

// shifted moves the decimal point of both coordinates to the right. It divides for a
// move to the left, which gives a whole number the float nearest to its decimal.
func shifted(p geom.Point, places int) geom.Point {
	if places < 0 {
		return geom.Point{X: p.X / math.Pow10(-places), Y: p.Y / math.Pow10(-places)}
	}
	return p.Scaled(geom.Point{X: math.Pow10(places), Y: math.Pow10(places)})
}

func shiftAll(polygons []geom.Polygon, places int) {
	for _, polygon := range polygons {
		for _, ring := range polygon.Rings {
			for i, p := range ring {
				ring[i] = shifted(p, places)
			}
		}
	}
}
