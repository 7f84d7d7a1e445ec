package test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"l1sp/internal/geom"
	"l1sp/internal/query"
	"l1sp/internal/query/reach"
	"l1sp/internal/space/repair"
	"l1sp/internal/testkit/mapgen"
	"l1sp/internal/testkit/oracle"
)

// inZone tells by the even-odd rule whether a point is in the polygons.
func inZone(z reach.Zone, p geom.Point) bool {
	inside := false
	for _, ring := range mapgen.Rings(geom.Domain{Polygons: z.Polygons}) {
		for i, a := range ring {
			b := ring[(i+1)%len(ring)]
			if (a.Y > p.Y) != (b.Y > p.Y) && (geom.Orient(a, b, p) == geom.Left) == (b.Y > a.Y) {
				inside = !inside
			}
		}
	}
	return inside
}

// checkZone tests that a zone is valid, and that its polygons have its area.
func checkZone(sub subject, z reach.Zone) error {
	var area, perimeter float64
	for _, ring := range mapgen.Rings(geom.Domain{Polygons: z.Polygons}) {
		scale := sub.Info().Frame.Scale
		for i, p := range ring {
			a, b := p.Sub(ring[0]).Scaled(scale), ring[(i+1)%len(ring)].Sub(ring[0]).Scaled(scale)
			area, perimeter = area+(a.X*b.Y-a.Y*b.X)/2, perimeter+a.L1(b)
		}
	}
	if !agree(area, z.Area, sub.Info().Tolerance*(perimeter+1)+1e-12*area) {
		return fmt.Errorf("the area is %v, and that of the polygons %v", z.Area, area)
	}
	return oracle.CheckPolygons(z.Polygons)
}

// nearestSite returns the distance from each probe to its nearest site, or NaN for a
// probe that is not free.
func nearestSite(sub subject, sites, probes []geom.Point) ([]float64, error) {
	prepared, err := sub.Sites(sites, 1)
	if err != nil {
		return nil, err
	}
	// The probes must not snap, even where the sites do.
	plain, err := sub.Index.Solver(query.Options{})
	if err != nil {
		return nil, err
	}
	distances := slices.Repeat([]float64{math.NaN()}, len(probes))
	for i, p := range probes {
		if plain.Check(p) == nil {
			distances[i] = math.Inf(1)
			if found, _ := sub.Nearest(p, prepared); len(found) > 0 {
				distances[i] = found[0].Distance
			}
		}
	}
	return distances, nil
}

// reachMatchesNearest takes the scene's points for the sites. A probe is in a zone just
// when nearest finds a site within its distance.
func reachMatchesNearest(s setup, probes []geom.Point, limits []float64) property {
	return func(sc scene) error {
		err := s.each(sc, func(sub subject) error {
			distances, err := nearestSite(sub, sc.points, probes)
			if err != nil {
				return err
			}
			for _, beyond := range []bool{false, true} {
				zones, err := sub.Zones(context.Background(), sc.points, limits, beyond, 1)
				if beyond && sub.Info().Open && errors.Is(err, query.ErrUnbounded) {
					return nil
				} else if err != nil {
					return err
				}
				for k, z := range zones {
					if err := checkZone(sub, z); err != nil {
						return fmt.Errorf("at %v, beyond %v: %w", limits[k], beyond, err)
					}
					for i, p := range probes {
						if want := !math.IsNaN(distances[i]) && distances[i] > limits[k] == beyond; inZone(z, p) != want {
							return fmt.Errorf("at %v, beyond %v: %v is %v away, but not so in %v", limits[k], beyond, p, distances[i], z)
						}
					}
				}
			}
			return checkFarthest(sub, sc.points, distances)
		})
		if errors.Is(err, repair.ErrNoArea) || errors.Is(err, repair.ErrNoRoom) || errors.Is(err, repair.ErrNoCentre) {
			return nil
		}
		return err
	}
}

// checkFarthest tests that the farthest point is as far as it is said to be, and that
// nothing is left beyond it.
func checkFarthest(sub subject, sites []geom.Point, probed []float64) error {
	far, err := sub.Farthest(context.Background(), sites)
	if err != nil {
		return err
	}
	slack := 100 * sub.Info().Tolerance
	got, err := nearestSite(sub, sites, []geom.Point{far.At, far.JoinedAt})
	if err != nil {
		return err
	}
	if !agree(got[0], far.Distance, slack) || !agree(got[1], far.JoinedDistance, slack) {
		return fmt.Errorf("the farthest is %+v, but those points are %v away", far, got)
	}
	for _, d := range probed {
		if d > far.Distance+slack || d > far.JoinedDistance+slack && geom.Finite(d) {
			return fmt.Errorf("the farthest is %+v, but a point is %v away", far, d)
		}
	}
	if !geom.Finite(far.Distance) {
		return nil
	}
	rest, err := sub.Zones(context.Background(), sites, []float64{far.Distance + slack}, true, 1)
	if err == nil && len(rest[0].Polygons) > 0 {
		return fmt.Errorf("the farthest is %+v, but %v is beyond it", far, rest[0])
	}
	return err
}

func probesIn(rng *rand.Rand, b geom.Box, n int) []geom.Point {
	probes := make([]geom.Point, n)
	for i := range probes {
		probes[i] = b.Min.Add(b.Max.Sub(b.Min).Scaled(geom.Point{X: rng.Float64(), Y: rng.Float64()}))
	}
	return probes
}

func TestReachMatchesNearest(t *testing.T) {
	forScenes(t, slices.Concat(everyFamily, offLattice), 5, 12, func(t *testing.T, rng *rand.Rand, sc scene) {
		box := mapgen.Bounds(sc.domain)
		size := box.Extent()
		sc.points = sc.points[:1+rng.IntN(len(sc.points))]
		if sc.domain.Obstacles {
			sc.points = append(sc.points, probesIn(rng, box.Grown(size), rng.IntN(4))...)
		}
		var s setup
		switch rng.IntN(6) {
		case 0:
			s.Rotate = []float64{45, 17}[rng.IntN(2)]
		case 1:
			s.Reach = geom.Point{X: 0.25, Y: 0.125}
		case 2:
			s.snap = 1.5
		}
		t.Logf("%+v", s)
		// Whole distances put the zone's edges through corners and along walls.
		limits := []float64{float64(1 + rng.IntN(6)), size * rng.Float64(), 1.5 * size}
		probes := append(probesIn(rng, box, 80), probesIn(rng, box.Grown(2*size), 40)...)
		holds(t, sc, reachMatchesNearest(s, probes, limits))
	})
}

func TestReachInDegrees(t *testing.T) {
	forScenes(t, triangles, 4, 4, func(t *testing.T, rng *rand.Rand, sc scene) {
		corner := geom.Point{X: 144.9, Y: -37.8}
		sc = sc.moved(func(p geom.Point) geom.Point { return corner.Add(p.Scaled(geom.Point{X: 1e-4, Y: 1e-4})) })
		s := setup{Options: repair.Options{LonLat: true, Rotate: float64(20 * rng.IntN(2))}}
		holds(t, sc, reachMatchesNearest(s, probesIn(rng, mapgen.Bounds(sc.domain).Grown(3e-4), 100), []float64{30, 100}))
	})
}

// A site inside a diamond is equally near to whole stretches of its walls.
func TestReachOfSnappedSites(t *testing.T) {
	forScenes(t, slices.Concat(diamonds, grids), 6, 6, func(t *testing.T, rng *rand.Rand, sc scene) {
		s := setup{snap: []float64{1, 4}[rng.IntN(2)]}
		s.Reach.X = []float64{0, 0, 0.25}[rng.IntN(3)]
		probes := probesIn(rng, mapgen.Bounds(sc.domain).Grown(2), 300)
		holds(t, sc, reachMatchesNearest(s, probes, []float64{0.7, 2}))
	})
}

// Sites that crowd one trapezoid are the case in which a patch is cut many times.
func TestReachOfManySitesInOneRoom(t *testing.T) {
	forSeeds(t, 2, func(t *testing.T, rng *rand.Rand) {
		room := geom.Ring{{X: 0, Y: 0}, {X: 100, Y: 7}, {X: 100, Y: 90}, {X: 0, Y: 100}}
		box := geom.BoxOf(room)
		sc := scene{domain: geom.Domain{Polygons: []geom.Polygon{{Rings: []geom.Ring{room}}}}, points: probesIn(rng, box, 150)}
		for i := range 40 {
			sc.points = append(sc.points, geom.Point{X: float64(i), Y: float64(50 + i)})
		}
		require.NoError(t, reachMatchesNearest(setup{}, probesIn(rng, box, 300), []float64{2, 7})(sc))
	})
}

// The index's steps cannot count such lengths.
func TestReachFarOutOnTheOpenPlane(t *testing.T) {
	block := geom.Domain{Polygons: []geom.Polygon{{Rings: []geom.Ring{mapgen.Rectangle(0, 0, 1, 1)}}}, Obstacles: true}
	sc := scene{domain: block, points: []geom.Point{{X: -1e6, Y: 0.5}, {X: 3e6, Y: 4e6}}}
	rng := rand.New(rand.NewPCG(1, 2))
	probes := append(probesIn(rng, geom.Box{}.Grown(6e6), 200), probesIn(rng, geom.Box{}.Grown(3), 200)...)
	require.NoError(t, reachMatchesNearest(setup{}, probes, []float64{5, 1e6 + 2.25, 4e6})(sc))
}
