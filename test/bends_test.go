package test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"l1sp/internal/geom"
	"l1sp/internal/query"
	"l1sp/internal/space/repair"
	"l1sp/internal/testkit/mapgen"
	"l1sp/internal/testkit/oracle"
)

// scatteredBoxes stand apart more often than those of the other families, so that many
// ways round them tie.
var scatteredBoxes = []family{
	{"scattered-boxes", func(rng *rand.Rand) geom.Domain {
		d := geom.Domain{Obstacles: true}
		for range 10 + rng.IntN(30) {
			x, y := float64(rng.IntN(20)), float64(rng.IntN(20))
			box := mapgen.Rectangle(x, y, x+float64(1+rng.IntN(3)), y+float64(1+rng.IntN(3)))
			d.Polygons = append(d.Polygons, geom.Polygon{Rings: []geom.Ring{box}})
		}
		return d
	}},
	{"large-grid", func(rng *rand.Rand) geom.Domain { return mapgen.Grid(rng, 18, 18, 0.1+0.2*rng.Float64()).Domain() }},
}

// bendsAreFewest says that the changed scene, built under s, has paths with as many bends
// as the brute force finds in the original.
func bendsAreFewest(s setup, change func(scene) scene) property {
	return withOracle(func(sc scene, space *oracle.Space) error {
		grid, changed := newHanan(sc, space), change(sc)
		var want []int // by pair; -1 without a path
		for _, from := range sc.points {
			scores := grid.scores(from)
			for _, to := range sc.points {
				best, reached := scores[grid.crossingAt(to)]
				if !reached || !space.Free(from) {
					best.bends = -1
				}
				want = append(want, best.bends)
			}
		}
		return s.each(changed, func(sub subject) error {
			for i, pair := range mapgen.AllPairs(changed.points) {
				if _, path := sub.Path(pair, query.FewestBends, nil); max(len(path)-2, -1) != want[i] {
					return fmt.Errorf("%v to %v takes %v, want %d bends", pair.S, pair.T, path, want[i])
				}
			}
			return nil
		})
	})
}

func movedBy(move func(geom.Point) geom.Point) func(scene) scene {
	return func(sc scene) scene { return sc.moved(move) }
}

var unmoved = movedBy(shift(geom.Point{}))

func TestFewestBendsPathsAreTrue(t *testing.T) {
	holdsOn(t, slices.Concat(everyFamily, scatteredBoxes), 3, 14, pathsAreTrue(query.FewestBends, (*oracle.Space).CheckAxis))
}

func TestFewestBendsMatchBruteForce(t *testing.T) {
	holdsOn(t, slices.Concat(rectilinear, scatteredBoxes), 8, 16, bendsAreFewest(setup{}, unmoved))
}

func TestFewestBendsBeyondTheObstacles(t *testing.T) {
	forScenes(t, []family{boxes[mapgen.Plane], scatteredBoxes[0]}, 5, 6, func(t *testing.T, rng *rand.Rand, sc scene) {
		sc.points = append(sc.points, mapgen.FarPoints(rng, sc.domain, 8)...)
		holds(t, sc, bendsAreFewest(setup{}, unmoved))
		holds(t, sc, pathsAreTrue(query.FewestBends, (*oracle.Space).CheckAxis))
	})
}

// Rounding must neither break a tie between two ways, nor put a step into a straight line.
func TestFewestBendsSurviveRounding(t *testing.T) {
	const lon, lat, degreesPerUnit = 24.9, 60.1, 1e-4
	for name, p := range map[string]property{
		"decimal": bendsAreFewest(setup{}, movedBy(func(p geom.Point) geom.Point {
			return geom.Point{X: p.X/10 + 7.3, Y: p.Y/10 - 0.7}
		})),
		"far-from-the-origin": bendsAreFewest(setup{}, movedBy(func(p geom.Point) geom.Point {
			return geom.Point{X: p.X*1.1 + 385851.134, Y: p.Y*1.1 + 6672100.7}
		})),
		"turned": bendsAreFewest(setup{Options: repair.Options{Rotate: 29}}, movedBy(turn(29))),
		// A degree of longitude is shorter than one of latitude, which would change the
		// shortest way. The map is drawn wider to make up for it.
		"degrees": func(sc scene) error {
			box := mapgen.Bounds(sc.domain)
			centre := geom.Point{X: (box.Min.X + box.Max.X) / 2, Y: (box.Min.Y + box.Max.Y) / 2}
			wider := metresPerDegreeRatio(lat)
			return bendsAreFewest(setup{Options: repair.Options{LonLat: true}}, movedBy(func(p geom.Point) geom.Point {
				return geom.Point{X: lon + (p.X-centre.X)*degreesPerUnit*wider, Y: lat + (p.Y-centre.Y)*degreesPerUnit}
			}))(sc)
		},
	} {
		t.Run(name, func(t *testing.T) { holdsOn(t, scatteredBoxes, 2, 16, p) })
	}
}

// metresPerDegreeRatio returns the length of a degree of latitude over that of a degree
// of longitude, on the WGS 84 ellipsoid.
func metresPerDegreeRatio(lat float64) float64 {
	const flattening = 1 / 298.257223563
	const e2 = flattening * (2 - flattening)
	sin, cos := math.Sincos(lat * math.Pi / 180)
	return (1 - e2) / (1 - e2*sin*sin) / cos
}

func TestFewestBendsWithClearance(t *testing.T) {
	const clearance = 0.5
	// The brute force gets the boxes as they are, and the index gets them shrunk.
	shrunk := func(sc scene) scene {
		sc = unmoved(sc)
		for _, polygon := range sc.domain.Polygons {
			box := mapgen.Bounds(geom.Domain{Polygons: []geom.Polygon{polygon}})
			polygon.Rings[0] = mapgen.Rectangle(box.Min.X+clearance, box.Min.Y+clearance, box.Max.X-clearance, box.Max.Y-clearance)
		}
		return sc
	}
	forScenes(t, scatteredBoxes[:1], 3, 16, func(t *testing.T, _ *rand.Rand, sc scene) {
		sc = sc.moved(func(p geom.Point) geom.Point { return geom.Point{X: 2 * p.X, Y: 2 * p.Y} })
		holds(t, sc, bendsAreFewest(setup{Options: repair.Options{Reach: geom.Point{X: clearance, Y: clearance}}}, shrunk))
	})
}

func TestFewestBendsNeverExceedAxis(t *testing.T) {
	holdsOn(t, slices.Concat(diamonds, triangles, towns), 3, 16, withOracle(func(sc scene, _ *oracle.Space) error {
		return setup{}.each(sc, func(sub subject) error {
			for _, pair := range mapgen.AllPairs(sc.points) {
				_, axis := sub.Path(pair, query.Axis, nil)
				if _, fewest := sub.Path(pair, query.FewestBends, nil); len(fewest) > len(axis) {
					return fmt.Errorf("%v has more bends than %v", fewest, axis)
				}
			}
			return nil
		})
	}))
}
