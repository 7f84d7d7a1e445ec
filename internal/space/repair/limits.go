package repair

import (
	"fmt"
	"math"

	"l1sp/internal/geom"
)

// The limits of Decompose. Input past one is refused.
const (
	// MaxVertices bounds the vertices of the map and of Options.Within together.
	MaxVertices = 5_000_000
	// MaxCrossings bounds the crossings of their edges.
	MaxCrossings = 2_000_000
	// MinExtent bounds the longer side of the map's bounding box from below.
	MinExtent = 1e-100
	// MinRelativeExtent does so as a fraction of the largest coordinate. There
	// the tolerance has grown to a hundredth of the map.
	MinRelativeExtent = 1e-12
	// MaxProjectionError bounds the relative error of a length under LonLat.
	MaxProjectionError = 0.01
)

var errCrossings = fmt.Errorf("edges cross or graze each other more often than the limit of %d; "+
	"dissolve overlapping polygons first, or split the map", MaxCrossings)

func (opt Options) check() error {
	if !(opt.Clearance >= 0 && opt.Clearance <= geom.MaxCoordinate) {
		return fmt.Errorf("the clearance is %v; give --clearance a number from 0 to %g", opt.Clearance, geom.MaxCoordinate)
	}
	if !geom.Finite(opt.Rotate) {
		return fmt.Errorf("the rotation is %v; give --rotate a finite number of degrees", opt.Rotate)
	}
	return nil
}

// checkPolygons returns the number of vertices. Its errors start with prefix.
func checkPolygons(polygons []geom.Polygon, prefix string) (int, error) {
	vertices := 0
	for i, polygon := range polygons {
		for j, ring := range polygon.Rings {
			vertices += len(ring.Open())
			for k, p := range ring {
				if math.Abs(p.X) <= geom.MaxCoordinate && math.Abs(p.Y) <= geom.MaxCoordinate {
					continue
				}
				cause := fmt.Sprintf("is beyond the limit of %g; move or scale the map", geom.MaxCoordinate)
				if !p.Finite() {
					cause = "is not finite; mend or remove it"
				}
				return 0, fmt.Errorf("%spolygon %d, ring %d, point %d: (%v, %v) %s", prefix, i+1, j+1, k+1, p.X, p.Y, cause)
			}
		}
	}
	return vertices, nil
}

func checkExtent(b geom.Box) error {
	switch extent := b.Extent(); {
	case extent < MinExtent:
		return fmt.Errorf("the map is %g across, below the limit of %g; scale it up", extent, MinExtent)
	case extent < MinRelativeExtent*b.Largest():
		return fmt.Errorf("the map is %g across, too small to resolve at coordinates of %g; move it nearer to the origin",
			extent, b.Largest())
	}
	return nil
}
