//go:build !amd64 || purego

package route

// keepNearLineAVX2 is never called, since vector.HasAVX2 is false.
func keepNearLineAVX2([]post, []float64, *slopedLine) int { return 0 }
