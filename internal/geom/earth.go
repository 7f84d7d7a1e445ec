package geom

import "math"

// MaxProjectionError bounds the relative error of a length on a map in degrees.
const MaxProjectionError = 0.01

// The WGS84 ellipsoid.
const (
	equatorRadius = 6378137.0
	flattening    = 1 / 298.257223563
	eccentricity2 = flattening * (2 - flattening)
)

// Earth returns the box of all longitudes and latitudes. Longitudes past 180 let
// a map lie across that meridian in one piece.
func Earth() Box { return Box{Point{-360, -90}, Point{360, 90}} }

// MetresPerDegree gives the lengths of a degree of longitude and of latitude.
func MetresPerDegree(latitude float64) Point {
	sin, cos := Sincos(latitude)
	w2 := 1 - float64(eccentricity2*sin*sin)
	normal := equatorRadius / math.Sqrt(w2) * radiansPerDegree
	return Point{normal * cos, normal * (1 - eccentricity2) / w2}
}

// ProjectionError returns the worst relative error of a length that the frame
// measures within a box of degrees.
func (f Frame) ProjectionError(b Box) float64 {
	// Both true scales are monotonic on either side of the equator.
	nearestEquator := min(max(0, b.Min.Y), b.Max.Y)
	worst := 0.0
	for _, latitude := range [...]float64{b.Min.Y, b.Max.Y, nearestEquator} {
		local := MetresPerDegree(latitude)
		worst = max(worst, math.Abs(f.Scale.X/local.X-1), math.Abs(f.Scale.Y/local.Y-1))
	}
	// A parallel is straight in the projection, but longer than the geodesic.
	_, cos := Sincos(max(-b.Min.Y, b.Max.Y))
	halfWidth := (b.Max.X - b.Min.X) / 2
	if parallel := halfWidth * radiansPerDegree * cos; parallel > 0 {
		sin, _ := Sincos(halfWidth)
		detour := parallel / arcsine(cos*math.Abs(sin))
		worst = float64((1+worst)*max(detour, 1)) - 1
	}
	return worst
}

// A Fit says whether the projection of a map in degrees serves a point.
type Fit uint8

// The fits.
const (
	// Fits means that lengths between the point and the map are within MaxProjectionError.
	Fits Fit = iota
	// OffEarth means that the numbers are no longitude and latitude.
	OffEarth
	// TooFar means that lengths would be off by more than MaxProjectionError.
	TooFar
	// Swapped is OffEarth or TooFar for numbers that fit the other way round.
	Swapped
)

// A Coverage is the part of the earth that the projection of a map serves.
type Coverage struct {
	frame   Frame
	bounds  Box // of the map, in the metric
	degrees Box // the same in degrees
	// sure is a box of degrees that fits as a whole. It spares most points the
	// trigonometry.
	sure Box
}

// NewCoverage returns the coverage of a map in degrees, given its frame and its
// bounding box in the metric.
func NewCoverage(f Frame, bounds Box) *Coverage {
	c := &Coverage{frame: f.Uncut(), bounds: bounds, degrees: NoBox(), sure: NoBox()}
	for _, corner := range bounds.Ring() {
		c.degrees = c.degrees.With(c.frame.ToUser(corner))
	}
	for margin := 8.0; margin > 1e-3 && c.sure.Empty(); margin /= 2 {
		if b := c.degrees.Grown(margin).Intersection(Earth()); f.ProjectionError(b) <= MaxProjectionError {
			c.sure = b
		}
	}
	return c
}

// Fit judges a point in the user's coordinates. Those in the map's bounding box
// always fit.
func (c *Coverage) Fit(p Point) Fit {
	switch {
	case c.sure.Contains(p) || c.serves(p):
		return Fits
	case c.serves(Point{p.Y, p.X}):
		return Swapped
	case Earth().Contains(p):
		return TooFar
	}
	return OffEarth
}

func (c *Coverage) serves(p Point) bool {
	if !Earth().Contains(p) {
		return false
	}
	if c.bounds.Contains(c.frame.ToMetric(p)) {
		return true
	}
	// Paths from p run to all of the map's longitudes. The map's own latitudes were
	// judged when it was built, and the corners of a turned box would overstate them.
	p.X = LongitudeNear(p.X, c.frame.Origin.X)
	centre := c.frame.Origin.Y
	span := Box{Point{c.degrees.Min.X, centre}, Point{c.degrees.Max.X, centre}}.With(p)
	return c.frame.ProjectionError(span) <= MaxProjectionError
}
