//go:build !purego

package route

// keepNearLineAVX2 is keepNearLine for a positive multiple of four posts.
//
//go:noescape
func keepNearLineAVX2(posts []post, overlaps []float64, l *slopedLine) (n int)
