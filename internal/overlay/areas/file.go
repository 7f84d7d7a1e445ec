package areas

import (
	"math"

	"l1sp/internal/geom"
	"l1sp/internal/index"
	"l1sp/internal/overlay/floor"
)

// The file of a floor is the plain index of its whole map, with two additions: a section with the
// contents below, and on a large map the outer index, nested under a prefix.
const (
	areaSection = "areas"
	outerPrefix = "outer/"
)

// contents are all that a build stores of the areas. Their coordinates are steps.
type contents struct {
	areas []storedArea
	// inner lists, in rising order, the trapezoids of splitNearAreas that the outer index lacks, if there is one.
	inner []int32
}

type storedArea struct {
	factor float64
	oneWay floor.Direction
	// exact is what a closure blocks.
	exact []geom.Polygon
	// ruled is where the factor and the direction hold. It has no slanted border in free space,
	// and is empty if the area changes no cost.
	ruled []geom.Polygon
}

func (c *contents) code(codec *index.Codec) {
	const numbersPerArea = 4
	index.Length(codec, &c.areas, numbersPerArea)
	for i := range c.areas {
		a := &c.areas[i]
		codec.Floats(&a.factor)
		index.Number(codec, &a.oneWay)
		codePolygons(codec, &a.exact)
		codePolygons(codec, &a.ruled)
	}
	index.Array(codec, &c.inner)
}

func codePolygons(codec *index.Codec, polygons *[]geom.Polygon) {
	index.Length(codec, polygons, 1)
	for i := range *polygons {
		rings := &(*polygons)[i].Rings
		index.Length(codec, rings, 1)
		for k := range *rings {
			ring := &(*rings)[k]
			index.Length(codec, (*[]geom.Point)(ring), 2)
			for j := range *ring {
				codec.Floats(&(*ring)[j].X, &(*ring)[j].Y)
			}
		}
	}
}

// maxSteps bounds the coordinates of areas, so that no product of two overflows.
const maxSteps = 1e100

func isFactor(f float64) bool { return f >= 1/maxFactor && f <= maxFactor }

func isInRange(p geom.Point) bool { return math.Abs(p.X) <= maxSteps && math.Abs(p.Y) <= maxSteps }

// check returns an error unless the contents are safe to compute with.
func (c *contents) check() error {
	valid := len(c.areas) <= Max
	for _, a := range c.areas {
		valid = valid && isFactor(a.factor) && int(a.oneWay) < len(barredBy)
		for _, polygons := range [...][]geom.Polygon{a.exact, a.ruled} {
			eachPoint(polygons, func(p *geom.Point) { valid = valid && isInRange(*p) })
		}
	}
	if !valid {
		return index.Invalid("an area")
	}
	return nil
}

func eachPoint(polygons []geom.Polygon, visit func(*geom.Point)) {
	for _, polygon := range polygons {
		for _, ring := range polygon.Rings {
			for i := range ring {
				visit(&ring[i])
			}
		}
	}
}
