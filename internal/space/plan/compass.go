package plan

import (
	"cmp"
	"math"
	"slices"

	"l1sp/internal/geom"
)

// A Compass finds the direction of most of the walls, by length. Directions that differ by
// right angles are one.
type Compass struct {
	// Scale is the length of one unit of x and of y.
	Scale    geom.Point
	bearings []bearing
}

type bearing struct{ degrees, length float64 }

// AddLine counts the segments of a line.
func (c *Compass) AddLine(line geom.Ring) {
	for s := range segmentsOf(line) {
		c.add(s)
	}
}

// AddPolygons counts the edges of polygons.
func (c *Compass) AddPolygons(polygons []geom.Polygon) {
	for _, p := range polygons {
		for _, ring := range p.Rings {
			for edge := range edgesOf(ring) {
				c.add(edge)
			}
		}
	}
}

func (c *Compass) add(s segment) {
	d := s.direction().Scaled(c.Scale)
	if d == (geom.Point{}) {
		return
	}
	for d.X <= 0 || d.Y < 0 {
		d = geom.Point{X: d.Y, Y: -d.X}
	}
	c.bearings = append(c.bearings, bearing{math.Atan2(d.Y, d.X) * 180 / math.Pi, norm(d)})
}

// Degrees returns the direction, above -45 and up to 45. It takes the span of two degrees
// that holds the most length, and there the median, which is exact if most walls are.
func (c *Compass) Degrees() float64 {
	const span, quarter = 2, 90
	all := c.bearings
	slices.SortFunc(all, func(a, b bearing) int {
		return cmp.Or(cmp.Compare(a.degrees, b.degrees), cmp.Compare(a.length, b.length))
	})
	for _, b := range c.bearings { // a span may run on past a right angle
		if b.degrees <= span {
			all = append(all, bearing{b.degrees + quarter, b.length})
		}
	}
	var best []bearing
	var first int
	var length, most float64
	for last, b := range all {
		for length += b.length; b.degrees-all[first].degrees > span; first++ {
			length -= all[first].length
		}
		if length > most {
			best, most = all[first:last+1], length
		}
	}
	length = 0
	for _, b := range best {
		if length += b.length; length >= most/2 {
			return rounded(b.degrees - quarter*math.Ceil(rounded(b.degrees)/quarter-0.5))
		}
	}
	return 0
}

// rounded drops the last bits of an angle, in which platforms differ. That turns no wall
// by more than a thousandth of the tolerance.
func rounded(degrees float64) float64 { return math.Round(degrees*1e10)/1e10 + 0 }
