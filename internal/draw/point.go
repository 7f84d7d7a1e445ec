package draw

import (
	"math"

	"l1sp/internal/geom"
)

func xy(x, y float64) geom.Point { return geom.Point{X: x, Y: y} }

// between returns the point that lies a share of the way from a to b.
func between(a, b geom.Point, share float64) geom.Point {
	return xy(a.X+share*(b.X-a.X), a.Y+share*(b.Y-a.Y))
}

// apart returns the distance of two pixels as the eye sees it, which is Euclidean.
func apart(a, b geom.Point) float64 { return math.Hypot(a.X-b.X, a.Y-b.Y) }

// around returns the box that reaches dx and dy from its centre.
func around(centre geom.Point, dx, dy float64) geom.Box {
	return geom.Box{Min: centre, Max: centre}.Padded(xy(dx, dy))
}

// corners returns a box as a closed line, counter-clockwise.
func corners(b geom.Box) []geom.Point { return append(b.Ring(), b.Min) }
