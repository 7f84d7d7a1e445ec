package draw

import (
	"cmp"
	"image/color"
	"math"
	"slices"

	"l1sp/internal/geom"
)

// A label is a text in a box of pixels, such as the name and distance of a route.
type label struct {
	text string
	box  geom.Box
	// edge is the colour of its route. A name of the map has none.
	edge color.NRGBA
}

// labelStations is into how many parts the places tried for a label cut its route.
const labelStations = 60

// labelLines is how many of a route's lines, the longest first, are tried for its label.
const labelLines = 20

// labels places the captions, and a label on or beside each route in view, if the routes
// are few. Each goes where it hides the least of the marks, its route's bends, the other
// routes and the labels so far.
func (p *panel) labels() []label {
	c := &clutter{panel: p, marks: p.signs()}
	for _, e := range p.onStorey(p.ends()) {
		c.marks = append(c.marks, p.view.visible(e.At)...)
	}
	if len(p.Routes) <= fewRoutes {
		c.addRoutes()
	}
	c.addCaptions(p.transferCaptions())
	c.addCaptions(p.catchmentCaptions())
	for i, along := range c.along {
		if len(along) > 0 && p.labelsRoute(p.Routes[i]) {
			c.placed = append(c.placed, c.place(i))
		}
	}
	c.addCaptions(p.linkCaptions())
	c.addCaptions(p.areaCaptions())
	return c.placed
}

// labelsRoute reports whether a route's longest walk in view is on this panel, or it has none.
func (p *panel) labelsRoute(r Route) bool {
	storey, longest := p.storey, -1.0
	for _, walk := range slices.Concat(r.Paths...) {
		if length := lineLength(p.view.trace(walk.Points)); length > longest && p.shows(walk.Storey) {
			storey, longest = walk.Storey, length
		}
	}
	return storey == p.storey
}

func (c *clutter) addRoutes() {
	c.along = make([][]geom.Point, len(c.Routes))
	outOfView := func(at geom.Point) bool { return !c.view.frame().Contains(at) }
	for i, r := range c.Routes {
		c.marks = append(c.marks, c.view.visible(slices.Concat(r.GatewaysS, r.GatewaysT)...)...)
		lines := c.lines(r)
		slices.SortStableFunc(lines, func(a, b []geom.Point) int { return cmp.Compare(lineLength(b), lineLength(a)) })
		for _, line := range lines[:min(len(lines), labelLines)] {
			parts := labelStations * 2 / min(len(lines)+1, labelLines/2)
			c.along[i] = append(c.along[i], slices.DeleteFunc(stations(line, parts), outOfView)...)
		}
	}
}

// A clutter is what a label should not hide, in pixels.
type clutter struct {
	*panel
	marks  []geom.Point
	along  [][]geom.Point // points evenly spaced along each route
	placed []label
}

// What it costs to put a label in a place.
const (
	costOfBend    = 2 // of its own route; at most two count
	costOfRoute   = 3 // for each point along another route
	costOffCentre = 4 // for the whole length of its route
	costBeside    = 12
	costOfMark    = 30
	costOfLabel   = 200
	costOutOfView = 500 // for each of two opposite corners
)

// place returns the label of a route, in the place that costs least.
func (c *clutter) place(route int) label {
	best := label{edge: c.routeInk(route), text: c.labelText(c.Routes[route])}
	half := xy(c.width(textSize, best.text)/2+4*c.unit, 8.5*c.unit)
	dx, dy := half.X+10*c.unit, half.Y+10*c.unit
	bends := slices.Concat(c.lines(c.Routes[route])...)
	least := math.Inf(1)
	for k, at := range c.along[route] {
		offCentre := math.Abs(float64(k)/float64(len(c.along[route])) - 0.5)
		for _, shift := range [...]geom.Point{{}, {Y: dy}, {Y: -dy}, {X: dx}, {X: -dx}} {
			box := around(at.Add(shift), half.X, half.Y)
			cost := c.hidden(box, route, bends) + costOffCentre*offCentre
			if shift != (geom.Point{}) {
				cost += costBeside
			}
			if cost < least {
				best.box, least = box, cost
			}
		}
	}
	return best
}

// hidden returns the cost of what a route's label in a box would hide.
func (c *clutter) hidden(box geom.Box, route int, bends []geom.Point) float64 {
	cost := costOfMark * count(c.marks, box.Grown(9*c.unit))
	cost += costOfBend * min(count(bends, box.Grown(10*c.unit)), 2)
	for other, points := range c.along {
		if other != route {
			cost += costOfRoute * count(points, box.Grown(8*c.unit))
		}
	}
	for _, l := range c.placed {
		if !l.box.Intersection(box.Grown(2 * c.unit)).Empty() {
			cost += costOfLabel
		}
	}
	return cost + costOutOfView*(2-count([]geom.Point{box.Min, box.Max}, c.view.frame()))
}

func count(points []geom.Point, within geom.Box) (n float64) {
	for _, p := range points {
		if within.Contains(p) {
			n++
		}
	}
	return n
}

func (p *picture) labelText(r Route) string {
	text := p.withUnit(distanceText(r.Distance))
	if math.IsInf(r.Distance, 1) {
		text = "no path"
	}
	if name := p.fitted(textSize, 140*p.unit, r.Name); name != "" {
		return name + ": " + text
	}
	return text
}

func (p *panel) paintLabels() {
	for _, l := range p.labels() {
		if l.edge.A == 0 {
			p.fill(veil, corners(l.box))
			p.write(ink, textSize, l.box.Centre(), centred, l.text)
			continue
		}
		p.fill(l.edge, corners(l.box.Grown(p.unit)))
		p.fill(paper, corners(l.box))
		p.write(ink, textSize, l.box.Centre(), centred, l.text)
	}
}
