package number

import (
	"fmt"
	"math"

	"l1sp/internal/geom"
)

// IsCoordinate reports whether a map may have v as an x or a y.
func IsCoordinate(v float64) bool { return math.Abs(v) <= geom.MaxCoordinate }

// BadCoordinate returns the error for a number that is no coordinate.
func BadCoordinate(v float64, written string) error {
	if !geom.Finite(v) {
		return fmt.Errorf("the coordinate %s is not a finite number; mend or remove the point", written)
	}
	return fmt.Errorf("the coordinate %s is beyond the limit of %g in magnitude; shift or scale the map", written, geom.MaxCoordinate)
}
