package repair

import (
	"math"

	"l1sp/internal/geom"
)

// LooksLikeDegrees guesses whether the coordinates are longitudes and
// latitudes. They must be in range, and not all whole. Then the map must be
// small and away from the origin, as a town is, or have more than three
// decimals in most coordinates, which a plan in metres seldom has.
func LooksLikeDegrees(d geom.Domain) bool {
	b, _ := boxesOf(d.Polygons)
	if b.Empty() || !(b.Min.X >= -180.001 && b.Max.X <= 180.001 && b.Min.Y >= -90.001 && b.Max.Y <= 90.001) {
		return false
	}
	var all, whole, fine int
	for _, polygon := range d.Polygons {
		for _, ring := range polygon.Rings {
			for _, p := range ring {
				for _, v := range [2]float64{p.X, p.Y} {
					all++
					if v == math.Trunc(v) {
						whole++
					} else if math.Abs(math.Remainder(float64(v*1000), 1)) > 1e-6 {
						fine++
					}
				}
			}
		}
	}
	town := b.Extent() <= 2 && b.Largest() > 4*b.Extent()
	return whole < all && (town || 2*fine > all)
}
