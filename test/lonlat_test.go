package test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"l1sp/internal/geom"
	"l1sp/internal/query"
	"l1sp/internal/space/repair"
	"l1sp/internal/testkit/mapgen"
)

// geodesic returns the length in metres of the shortest line on the WGS 84
// ellipsoid between two positions at most 100 km apart: the chord through
// space, bent to a radius of 6,371 km. The true radius differs by under 0.6%,
// which changes such a length by less than 2e-7 of it.
func geodesic(p, q geom.Point) float64 {
	const radius, flattening = 6378137, 1 / 298.257223563
	const e2 = flattening * (2 - flattening)
	inSpace := func(p geom.Point) (x, y, z float64) {
		sinLon, cosLon := math.Sincos(p.X * math.Pi / 180)
		sinLat, cosLat := math.Sincos(p.Y * math.Pi / 180)
		n := radius / math.Sqrt(1-e2*sinLat*sinLat)
		return n * cosLat * cosLon, n * cosLat * sinLon, n * (1 - e2) * sinLat
	}
	px, py, pz := inSpace(p)
	qx, qy, qz := inSpace(q)
	return 2 * 6371e3 * math.Asin(math.Hypot(math.Hypot(px-qx, py-qy), pz-qz)/(2*6371e3))
}

func TestGeodesicMatchesTheEquator(t *testing.T) {
	assert.InEpsilon(t, 6378137*math.Pi/360, geodesic(geom.Point{}, geom.Point{X: 0.5}), 2e-7)
}

func TestLonLatAgreesWithGeodesics(t *testing.T) {
	t.Parallel()
	forSeeds(t, 20, func(t *testing.T, rng *rand.Rand) {
		cells := smallGrid(rng)
		origin := geom.Point{X: 340*rng.Float64() - 170, Y: 130*rng.Float64() - 65}
		cell := 0.0002 + 0.006*rng.Float64()
		sc := scene{domain: cells.Domain(), points: mapgen.Points(rng, cells.Domain(), 16)}
		onGrid := gridOracle(cells).Distances(sc.points)
		sc = sc.moved(func(p geom.Point) geom.Point { return geom.Point{X: origin.X + p.X*cell, Y: origin.Y + p.Y*cell} })

		err := setup{Options: repair.Options{LonLat: true}}.each(sc, func(sub subject) error {
			reported := sub.report.ProjectionError
			if !(reported > 0 && reported < 0.002) {
				return fmt.Errorf("the reported error is %v on a map under 8 km wide", reported)
			}
			for i, pair := range mapgen.AllPairs(sc.points) {
				got, path := sub.Path(pair, query.Axis, nil)
				want := onGrid[i] // stands if it is NaN or infinite
				if want < math.Inf(1) {
					want = 0
					for k := 1; k < len(path); k++ {
						want += geodesic(path[k-1], path[k])
					}
				}
				// The floor of 0.01 mm is the tolerance of such a map.
				if !agree(got, want, reported*min(want, 1e9)+1e-5) {
					return fmt.Errorf("%v to %v is %v m, want %v within %v of it", pair.S, pair.T, got, want, reported)
				}
			}
			return nil
		})
		require.NoError(t, err, "%v", sc)
	})
}
