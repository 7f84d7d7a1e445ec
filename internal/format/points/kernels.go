package points

import (
	"l1sp/internal/accel"
	"l1sp/internal/geom"
)

// Each kernel in assembly runs if the processor has its instructions, and it is not turned off.
var (
	useShapeKernel    = hasKernel && accel.Enabled(accel.ShapeKernel)
	useScanKernel     = hasKernel && accel.Enabled(accel.ScanKernel)
	useLongScanKernel = hasKernel && accel.Enabled(accel.LongScanKernel)
)

// scanPairs is scanPlain for pairs, with the kernels that are on. They leave some
// plain lines alone, and each such line buys the portable code a longer stretch, so
// a file of them pays little for the tries.
func scanPairs(b []byte, out []geom.Pair, d dialect, shapes *shapeCache) (rows, size int) {
	if useShapeKernel {
		rows, size = shapes.scan(b, out, d)
	}
	for stretch := 1; rows < len(out); stretch *= 2 {
		before := rows
		if useScanKernel {
			n, read := scanKernel(b[size:], out[rows:], d)
			rows, size = rows+n, size+read
		}
		if useLongScanKernel {
			n, read := scanLongKernel(b[size:], out[rows:], d)
			rows, size = rows+n, size+read
		}
		if rows > before {
			stretch = 1
		}
		n, read := scanPlain(b[size:], out[rows:min(rows+stretch, len(out))], 4, d)
		rows, size = rows+n, size+read
		if n < stretch {
			break
		}
	}
	return rows, size
}
