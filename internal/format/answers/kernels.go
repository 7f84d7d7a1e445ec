package answers

import "l1sp/internal/accel"

// Each kernel in assembly runs if the processor has its instructions, and it is not turned off.
var (
	useDistanceKernel = hasKernel && accel.Enabled(accel.DistanceKernel)
	usePointKernel    = hasKernel && accel.Enabled(accel.PointKernel)
)
