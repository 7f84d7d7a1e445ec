package answers

import (
	"math"

	"l1sp/internal/accel"
	"l1sp/internal/geom"
)

// Each kernel in assembly runs if the processor has its instructions, and it is not turned off.
var (
	useDistanceKernel = hasKernel && accel.Enabled(accel.DistanceKernel)
	usePointKernel    = hasKernel && accel.Enabled(accel.PointKernel)
)

// kernelDecimals is the most decimals that printKernel prints.
const kernelDecimals = 8

// appendByKernel is appendEach with the vector kernel, which takes distances in fours,
// and leaves the rest and any four that it cannot print.
func (n *Numbers) appendByKernel(dst []byte, distances []float64, end byte) []byte {
	for len(distances) > 0 {
		var done int
		dst, done = printKernel(dst, distances, &n.distance, end)
		next := min(done+4, len(distances))
		dst = n.appendEach(dst, distances[done:next], end)
		distances = distances[next:]
	}
	return dst
}

// appendPointsByKernel is appendEachPoint with the vector kernel, which takes points in
// twos, and leaves any two that it cannot print.
func (n *Numbers) appendPointsByKernel(dst []byte, points []geom.Point, sep byte, end string) []byte {
	for len(points) > 0 {
		var done int
		dst, done = printPointsKernel(dst, points, n.kernelRoundings, sep, end)
		next := min(done+2, len(points))
		dst = n.appendEachPoint(dst, points[done:next], sep, end)
		points = points[next:]
	}
	return dst
}

// kernelLimit keeps the whole part of a rounded number within the eight digits
// that the vector kernels have for it.
const kernelLimit = 1e8 - 1

// pointRoundings holds the constants of both axes as the vector kernel loads them:
// for the x, y, x and y of two points.
type pointRoundings struct {
	coarseScale, coarseSlack, coarseLimit [4]float64
	fineScale, fineLimit                  [4]float64
	// A fraction in fine steps, times padHigh and divided by lowRange, gives the
	// first eight decimals. The remainder times padLow gives the next eight.
	padHigh, lowRange, padLow [4]float64
}

// newPointRoundings returns nil if the kernel cannot print in the axes' roundings.
func newPointRoundings(x, y axis) *pointRoundings {
	g := new(pointRoundings)
	for lane, a := range [4]axis{x, y, x, y} {
		decimals := a.fine.decimals
		if decimals < 1 || decimals > significant {
			return nil
		}
		g.coarseScale[lane] = a.coarse.scale
		g.coarseSlack[lane] = a.slack * a.coarse.scale
		g.coarseLimit[lane] = min(a.coarse.limit, kernelLimit)
		g.fineScale[lane] = a.fine.scale
		g.fineLimit[lane] = min(a.fine.limit, kernelLimit)
		g.padHigh[lane] = math.Pow10(max(8-decimals, 0))
		g.lowRange[lane] = math.Pow10(max(decimals-8, 0))
		g.padLow[lane] = math.Pow10(16 - decimals)
	}
	return g
}
