package geom

import "math"

// A Box is an axis-parallel rectangle.
type Box struct{ Min, Max Point }

// NoBox returns the box that holds no point, and adds none to a union.
func NoBox() Box { return Box{Point{math.Inf(1), math.Inf(1)}, Point{math.Inf(-1), math.Inf(-1)}} }

// BoxOf returns the least box that holds the points.
func BoxOf(points []Point) Box {
	b := NoBox()
	for _, p := range points {
		b = b.With(p)
	}
	return b
}

// Empty reports whether the box holds no point.
func (b Box) Empty() bool { return b.Min.X > b.Max.X || b.Min.Y > b.Max.Y }

// Contains reports whether p lies in the box or on its border.
func (b Box) Contains(p Point) bool {
	return p.X >= b.Min.X && p.X <= b.Max.X && p.Y >= b.Min.Y && p.Y <= b.Max.Y
}

// Clamp returns the point of the box that is nearest to p.
func (b Box) Clamp(p Point) Point {
	return Point{min(max(p.X, b.Min.X), b.Max.X), min(max(p.Y, b.Min.Y), b.Max.Y)}
}

// With returns the least box that holds b and p.
func (b Box) With(p Point) Box { return b.Union(Box{p, p}) }

// Union returns the least box that holds b and c.
func (b Box) Union(c Box) Box {
	return Box{Point{min(b.Min.X, c.Min.X), min(b.Min.Y, c.Min.Y)}, Point{max(b.Max.X, c.Max.X), max(b.Max.Y, c.Max.Y)}}
}

// Intersection returns the points that b and c share.
func (b Box) Intersection(c Box) Box {
	return Box{Point{max(b.Min.X, c.Min.X), max(b.Min.Y, c.Min.Y)}, Point{min(b.Max.X, c.Max.X), min(b.Max.Y, c.Max.Y)}}
}

// Grown returns the box with each side moved outward.
func (b Box) Grown(by float64) Box { return b.Padded(Point{by, by}) }

// Padded is Grown with one distance for x and another for y.
func (b Box) Padded(by Point) Box { return Box{b.Min.Sub(by), b.Max.Add(by)} }

// Centre returns the middle of the box.
func (b Box) Centre() Point { return b.Min.Add(b.Max).Scaled(Point{0.5, 0.5}) }

// Scaled returns the box with each coordinate multiplied by a positive factor.
func (b Box) Scaled(by Point) Box {
	return Box{b.Min.Scaled(by), b.Max.Scaled(by)}
}

// Extent returns the length of the longer side.
func (b Box) Extent() float64 { return max(b.Max.X-b.Min.X, b.Max.Y-b.Min.Y) }

// Largest returns the greatest magnitude of a coordinate.
func (b Box) Largest() float64 { return max(-b.Min.X, -b.Min.Y, b.Max.X, b.Max.Y) }

// Ring returns the corners, counter-clockwise.
func (b Box) Ring() Ring { return Ring{b.Min, {b.Max.X, b.Min.Y}, b.Max, {b.Min.X, b.Max.Y}} }
