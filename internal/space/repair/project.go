package repair

import (
	"errors"
	"fmt"
	"math"

	"l1sp/internal/geom"
)

// The WGS84 ellipsoid.
const (
	equatorRadius = 6378137.0
	flattening    = 1 / 298.257223563
	eccentricity2 = flattening * (2 - flattening)
)

const radiansPerDegree = math.Pi / 180

// sincos takes degrees, and is exact at multiples of 90.
func sincos(degrees float64) (sin, cos float64) {
	degrees = math.Mod(degrees, 360)
	quarters := math.Round(degrees / 90)
	sin, cos = math.Sincos((degrees - 90*quarters) * radiansPerDegree)
	for range int(quarters) & 3 {
		sin, cos = cos, 0-sin
	}
	return sin, cos
}

// metresPerDegree gives the lengths of a degree of longitude and of latitude.
func metresPerDegree(lat float64) geom.Point {
	sin, cos := sincos(lat)
	w2 := 1 - eccentricity2*sin*sin
	normal := equatorRadius / math.Sqrt(w2) * radiansPerDegree
	return geom.Point{normal * cos, normal * (1 - eccentricity2) / w2}
}

func checkDegrees(b geom.Box) error {
	// Longitudes past 180 let a map lie across the antimeridian in one piece.
	if b.Min.X < -360 || b.Max.X > 360 || b.Min.Y < -90 || b.Max.Y > 90 {
		return fmt.Errorf("x runs from %g to %g and y from %g to %g, which are no longitudes and latitudes; "+
			"drop --lonlat for a projected map, or put longitude first", b.Min.X, b.Max.X, b.Min.Y, b.Max.Y)
	}
	return nil
}

// project sets the frame's origin and scale for paths within a box of degrees,
// and returns the worst relative error of a length there.
func project(f *geom.Frame, b geom.Box) (float64, error) {
	if b.Empty() {
		return 0, errors.New("the map has no polygon on which to centre the projection; add one, or drop --lonlat")
	}
	f.Origin = geom.Point{(b.Min.X + b.Max.X) / 2, (b.Min.Y + b.Max.Y) / 2}
	f.Scale = metresPerDegree(f.Origin.Y)
	// Both true scales are monotonic on either side of the equator.
	worst := 0.0
	for _, lat := range []float64{b.Min.Y, b.Max.Y, min(max(0, b.Min.Y), b.Max.Y)} {
		local := metresPerDegree(lat)
		worst = max(worst, math.Abs(f.Scale.X/local.X-1), math.Abs(f.Scale.Y/local.Y-1))
	}
	// A parallel is straight in the projection, but longer than the geodesic.
	_, cos := sincos(max(-b.Min.Y, b.Max.Y))
	if half := (b.Max.X - b.Min.X) / 2 * radiansPerDegree; half*cos > 0 {
		detour := half * cos / math.Asin(cos*math.Abs(math.Sin(half)))
		worst = (1+worst)*max(detour, 1) - 1
	}
	if worst <= MaxProjectionError {
		return worst, nil
	}
	size := fmt.Sprintf("up to %.3g%%", 100*worst)
	if worst > 9 {
		size = "over 900%"
	}
	return worst, fmt.Errorf("the map spans %.4g by %.4g degrees, too wide for a local projection: lengths would be off by %s "+
		"and the limit is %g%%; cut it with --within, or project it first (ogr2ogr -t_srs) and drop --lonlat",
		b.Max.X-b.Min.X, b.Max.Y-b.Min.Y, size, 100*MaxProjectionError)
}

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
					} else if math.Abs(math.Remainder(v*1000, 1)) > 1e-6 {
						fine++
					}
				}
			}
		}
	}
	town := b.Extent() <= 2 && b.Largest() > 4*b.Extent()
	return whole < all && (town || 2*fine > all)
}
