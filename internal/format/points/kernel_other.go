//go:build !amd64 || purego

package points

import "l1sp/internal/geom"

const hasKernel = false

// scanKernel leaves every line to the portable code.
func scanKernel([]byte, []geom.Pair, dialect) (rows, size int) { return 0, 0 }

// scanLongKernel does so too.
func scanLongKernel([]byte, []geom.Pair, dialect) (rows, size int) { return 0, 0 }

// So does a shapeCache.
type shapeCache struct{}

func (*shapeCache) scan([]byte, []geom.Pair, dialect) (rows, size int) { return 0, 0 }
