package answers

import (
	"math"
	"strconv"

	"l1sp/internal/geom"
)

// Numbers prints the distances and coordinates of one map without rounding noise.
type Numbers struct {
	// LonLat says that x is a longitude, so that GeoJSON cuts lines at the 180th meridian.
	LonLat bool

	distance, micro rounding
	x, y            axis
	// kernelRoundings is nil if the vector kernel is off, or cannot print this map's points.
	kernelRoundings *pointRoundings
}

// NewNumbers returns the printer for a map. Tolerance and bounds are in the
// units of the metric.
func NewNumbers(tolerance float64, frame geom.Frame, bounds geom.Box) *Numbers {
	var largest float64
	for _, x := range []float64{bounds.Min.X, bounds.Max.X} {
		for _, y := range []float64{bounds.Min.Y, bounds.Max.Y} {
			p := frame.ToUser(geom.Point{X: x, Y: y})
			largest = max(largest, math.Abs(p.X), math.Abs(p.Y))
		}
	}
	// On a small map far from the origin, a hundredth of the tolerance is finer
	// than float64, and the noise of two units in the last place is let through.
	noise := 2 * (math.Nextafter(largest, math.Inf(1)) - largest)
	n := &Numbers{
		distance: newRounding(decimalsFor(tolerance)),
		micro:    newRounding(6),
		x:        newAxis(max(tolerance/100/math.Abs(frame.Scale.X), noise)),
		y:        newAxis(max(tolerance/100/math.Abs(frame.Scale.Y), noise)),
	}
	if usePointKernel {
		n.kernelRoundings = newPointRoundings(n.x, n.y)
	}
	return n
}

// AppendDistance appends d, rounded to the largest power of ten not above the
// tolerance, or "inf" or "nan".
func (n *Numbers) AppendDistance(dst []byte, d float64) []byte {
	return n.distance.append(dst, d, significant)
}

// AppendDistances appends each distance, and end after each.
func (n *Numbers) AppendDistances(dst []byte, distances []float64, end byte) []byte {
	if useDistanceKernel && n.distance.decimals <= kernelDecimals {
		return n.appendByKernel(dst, distances, end)
	}
	return n.appendEach(dst, distances, end)
}

func (n *Numbers) appendEach(dst []byte, distances []float64, end byte) []byte {
	for _, d := range distances {
		dst = append(n.AppendDistance(dst, d), end)
	}
	return dst
}

// AppendPoint appends a point of the map as x, sep and y.
func (n *Numbers) AppendPoint(dst []byte, p geom.Point, sep byte) []byte {
	return n.y.append(append(n.x.append(dst, p.X), sep), p.Y)
}

// appendPoints appends each point as x, sep, y and end.
func (n *Numbers) appendPoints(dst []byte, points []geom.Point, sep byte, end string) []byte {
	if n.kernelRoundings != nil {
		return n.appendPointsByKernel(dst, points, sep, end)
	}
	return n.appendEachPoint(dst, points, sep, end)
}

func (n *Numbers) appendEachPoint(dst []byte, points []geom.Point, sep byte, end string) []byte {
	for _, p := range points {
		dst = append(n.AppendPoint(dst, p, sep), end...)
	}
	return dst
}

// AppendExact appends the shortest decimal that reads back as v. It is for the
// user's own numbers, which have no noise to drop.
func (n *Numbers) AppendExact(dst []byte, v float64) []byte {
	if g := &n.micro; math.Abs(v) < g.limit && math.RoundToEven(v*g.scale)/g.scale == v {
		return g.append(dst, v, significant)
	}
	return strconv.AppendFloat(dst, v, 'f', -1, 64)
}
