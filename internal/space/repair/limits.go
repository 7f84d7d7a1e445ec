package repair

import (
	"fmt"
	"math"

	"l1sp/internal/geom"
)

// The limits of Cut. Input past one is refused.
const (
	// MaxVertices bounds the vertices of the map and of Options.Within together.
	MaxVertices = 20_000_000
	// MaxCrossings bounds the crossings of their edges.
	MaxCrossings = 8_000_000
	// MinExtent bounds the longer side of the map's bounding box from below.
	MinExtent = 1e-100
	// MinRelativeExtent does so as a fraction of the largest coordinate. There
	// the tolerance has grown to a hundredth of the map.
	MinRelativeExtent = 1e-12
)

// checkInput refuses options and coordinates that are out of range, and counts
// the vertices.
func (j *job) checkInput() error {
	for _, r := range [...]float64{j.Reach.X, j.Reach.Y} {
		if !(r >= 0 && r <= geom.MaxCoordinate) {
			return fmt.Errorf("%w: it is %v, and must be from 0 to %g", ErrClearance, r, geom.MaxCoordinate)
		}
	}
	if !geom.Finite(j.Rotate) {
		return fmt.Errorf("%w: it is %v", ErrRotation, j.Rotate)
	}
	j.report.Vertices, _ = count(j.Polygons, j.Blocked, j.Opened)
	vertices, rings := count(j.byRole()...)
	if vertices > MaxVertices {
		return fmt.Errorf("the map has %d vertices, more than the limit of %d; simplify or split it", vertices, MaxVertices)
	}
	if n := max(rings, len(j.Polygons), len(j.Blocked), len(j.Opened), len(j.Within)); n > MaxVertices {
		return fmt.Errorf("the map has %d rings or polygons, more than the limit of %d; drop the empty ones", n, MaxVertices)
	}
	names := [...]string{"", "the blocked polygons: ", "the opened polygons: ", "the polygons to stay within: "}
	for i, polygons := range j.byRole() {
		if err := checkCoordinates(polygons); err != nil {
			return fmt.Errorf("%s%w", names[i], err)
		}
	}
	return nil
}

func checkCoordinates(polygons []geom.Polygon) error {
	for i, polygon := range polygons {
		for j, ring := range polygon.Rings {
			for k, p := range ring {
				if math.Abs(p.X) <= geom.MaxCoordinate && math.Abs(p.Y) <= geom.MaxCoordinate {
					continue
				}
				cause := fmt.Sprintf("is beyond the limit of %g; move or scale the map", geom.MaxCoordinate)
				if !p.Finite() {
					cause = "is not finite; mend or remove it"
				}
				return fmt.Errorf("polygon %d, ring %d, point %d: (%v, %v) %s", i+1, j+1, k+1, p.X, p.Y, cause)
			}
		}
	}
	return nil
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
