//go:build !amd64 || purego

package answers

import "l1sp/internal/geom"

const hasKernel = false

// printKernel leaves every distance to the portable code.
func printKernel(dst []byte, _ []float64, _ *rounding, _ byte) (_ []byte, done int) { return dst, 0 }

// printPointsKernel leaves every point to the portable code.
func printPointsKernel(dst []byte, _ []geom.Point, _ *pointRoundings, _ byte, _ string) (_ []byte, done int) {
	return dst, 0
}
