package geom

import "math"

// A Frame is the affine map from the user's coordinates to those of the metric,
// in which length is |dx| + |dy|: move Origin to zero, multiply by Scale, then
// turn the axes counter-clockwise by the angle whose cosine and sine are given.
// Being affine, it keeps walls straight and contacts closed.
type Frame struct {
	Origin   Point
	Scale    Point
	Cos, Sin float64
	// LonLat says that the user's coordinates are degrees. ToMetric then reads
	// longitudes that differ by whole turns as the same.
	LonLat bool
	// CutAt180 says that the map's file cut it in two at the 180th meridian.
	// ToUser then keeps longitudes between -180 and 180, as that file does.
	CutAt180 bool
}

// Identity is the frame of a map that is neither turned nor projected.
func Identity() Frame { return Frame{Scale: Point{1, 1}, Cos: 1} }

// Uncut returns the frame whose ToUser lets longitudes run on past 180, so that
// an outline across that meridian stays in one piece.
func (f Frame) Uncut() Frame {
	f.CutAt180 = false
	return f
}

// ToMetric maps a point from the user's coordinates to the metric's.
func (f Frame) ToMetric(p Point) Point {
	if f.LonLat {
		p.X = LongitudeNear(p.X, f.Origin.X)
	}
	// The conversions forbid fused multiply-adds, so every platform rounds alike.
	x := float64((p.X - f.Origin.X) * f.Scale.X)
	y := float64((p.Y - f.Origin.Y) * f.Scale.Y)
	return Point{float64(x*f.Cos) + float64(y*f.Sin), float64(y*f.Cos) - float64(x*f.Sin)}
}

// ToUser is the inverse of ToMetric.
func (f Frame) ToUser(p Point) Point {
	x := float64(p.X*f.Cos) - float64(p.Y*f.Sin)
	y := float64(p.Y*f.Cos) + float64(p.X*f.Sin)
	p = Point{x/f.Scale.X + f.Origin.X, y/f.Scale.Y + f.Origin.Y}
	if f.CutAt180 {
		p.X = LongitudeNear(p.X, 0)
	}
	return p
}

// LongitudeNear adds whole turns to a longitude until it is within 180 degrees
// of another.
func LongitudeNear(longitude, other float64) float64 {
	if math.Abs(longitude-other) <= 180 {
		return longitude
	}
	return longitude - float64(360*math.Round((longitude-other)/360))
}
