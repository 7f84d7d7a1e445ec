//go:build !amd64

package answers

const hasKernel = false

// printKernel leaves every distance to the portable code.
func printKernel(dst []byte, _ []float64, _ *grain, _ byte) (_ []byte, done int) { return dst, 0 }
