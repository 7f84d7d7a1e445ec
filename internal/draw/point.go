package draw

import (
	"math"

	"l1sp/internal/geom"
)

// noBox holds no point.
var noBox = geom.Box{Min: geom.Point{X: math.MaxFloat64, Y: math.MaxFloat64}, Max: geom.Point{X: -math.MaxFloat64, Y: -math.MaxFloat64}}

func xy(x, y float64) geom.Point { return geom.Point{X: x, Y: y} }

func between(a, b geom.Point, share float64) geom.Point {
	return xy(a.X+share*(b.X-a.X), a.Y+share*(b.Y-a.Y))
}

func apart(a, b geom.Point) float64 { return math.Hypot(a.X-b.X, a.Y-b.Y) }

func including(b geom.Box, points ...geom.Point) geom.Box {
	for _, p := range points {
		b = geom.Box{Min: xy(min(b.Min.X, p.X), min(b.Min.Y, p.Y)), Max: xy(max(b.Max.X, p.X), max(b.Max.Y, p.Y))}
	}
	return b
}

func grown(b geom.Box, dx, dy float64) geom.Box {
	return geom.Box{Min: xy(b.Min.X-dx, b.Min.Y-dy), Max: xy(b.Max.X+dx, b.Max.Y+dy)}
}

func around(p geom.Point, dx, dy float64) geom.Box { return grown(geom.Box{Min: p, Max: p}, dx, dy) }

func contains(b geom.Box, p geom.Point) bool {
	return b.Min.X <= p.X && p.X <= b.Max.X && b.Min.Y <= p.Y && p.Y <= b.Max.Y
}

func overlap(a, b geom.Box) bool {
	return a.Min.X < b.Max.X && b.Min.X < a.Max.X && a.Min.Y < b.Max.Y && b.Min.Y < a.Max.Y
}

// largest returns the greatest magnitude of a coordinate in a box.
func largest(b geom.Box) float64 { return max(-b.Min.X, -b.Min.Y, b.Max.X, b.Max.Y) }

// corners returns a box as a closed ring, counter-clockwise.
func corners(b geom.Box) []geom.Point {
	return []geom.Point{b.Min, xy(b.Max.X, b.Min.Y), b.Max, xy(b.Min.X, b.Max.Y), b.Min}
}
