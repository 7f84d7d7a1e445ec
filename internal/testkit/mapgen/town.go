package mapgen

import (
	"math"
	"math/rand/v2"

	"l1sp/internal/geom"
)

// The plan of a town, in metres. A footprint reaches at most 9 by 12 from its
// centre, and 10.5 by 13.1 once turned. Its centre strays 0.7 from the lot's,
// and bending the streets shifts neighbours by at most 0.9 against each other,
// so footprints on neighbouring lots never meet.
const (
	lotWidth, lotDepth = 24.0, 30.0
	lotsAlong          = 6 // between two streets stand two rows of this many lots
	streetWidth        = 14.0
	bendSize, bendRun  = 12.0, 400.0
	maxTurn            = 0.12 // radians
)

// Town returns building footprints along gently bent streets, as obstacles in
// the open plane. Each is slightly turned, and no two touch. The place, size
// and turn of a building do not depend on verticesPerBuilding, which is at
// least 4: more vertices only roughen its walls.
func Town(seed uint64, buildings, verticesPerBuilding int) geom.Domain {
	plan, detail := rand.New(rand.NewPCG(seed, 0)), rand.New(rand.NewPCG(seed, 1))
	between := func(lo, hi float64) float64 { return lo + (hi-lo)*plan.Float64() }
	columns := int(math.Ceil(math.Sqrt(float64(buildings) * 1.5)))
	rings := make([]geom.Ring, 0, buildings)
	for lot := 0; len(rings) < buildings; lot++ {
		if plan.IntN(12) == 0 {
			continue // a yard or a square
		}
		column, row := lot%columns, lot/columns
		x := float64(column)*lotWidth + float64(column/lotsAlong)*streetWidth
		y := float64(row)*lotDepth + float64(row/2)*streetWidth
		centre := geom.Point{
			X: x + bendSize*math.Sin(y/bendRun) + between(-0.7, 0.7),
			Y: y + bendSize*math.Sin(x/bendRun) + between(-0.7, 0.7),
		}
		ring := footprint(detail, between(5, 9), between(6, 12), verticesPerBuilding)
		sin, cos := math.Sincos(between(-maxTurn, maxTurn))
		for i, p := range ring {
			ring[i] = geom.Point{X: millimetres(centre.X + p.X*cos - p.Y*sin), Y: millimetres(centre.Y + p.X*sin + p.Y*cos)}
		}
		rings = append(rings, ring)
	}
	return geom.Domain{Polygons: polygonEach(rings), Obstacles: true}
}

// footprint returns a rectangle around the origin whose vertices beyond the
// four corners are recesses. They move straight towards the origin, so the
// ring is star-shaped and cannot cross itself.
func footprint(rng *rand.Rand, halfWidth, halfDepth float64, vertices int) geom.Ring {
	corners := Rectangle(-halfWidth, -halfDepth, halfWidth, halfDepth)
	ring := make(geom.Ring, 0, vertices)
	for side, a := range corners {
		b := corners[(side+1)%4]
		ring = append(ring, a)
		steps := (vertices + side) / 4
		for k := 1; k < steps; k++ {
			along, recess := float64(k)/float64(steps), 1-0.08*rng.Float64()
			ring = append(ring, geom.Point{X: (a.X + along*(b.X-a.X)) * recess, Y: (a.Y + along*(b.Y-a.Y)) * recess})
		}
	}
	return ring
}

func millimetres(v float64) float64 { return math.Round(v*1000) / 1000 }
