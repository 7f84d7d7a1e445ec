package draw

import (
	"image/color"
	"math"
	"slices"

	"l1sp/internal/geom"
)

// A caption is a text that belongs beside a pixel.
type caption struct {
	text  string
	pixel geom.Point
	// clear is the radius, in units, of the mark that it must not hide.
	clear float64
	edge  color.NRGBA
}

// fewCaptions is the most captions of one kind on a panel. If there are more, none is shown.
const fewCaptions = 24

// veil lets the map show faintly through a name.
var veil = color.NRGBA{R: 255, G: 255, B: 255, A: 205}

// captions returns where routes go to and come from, and the names of links, areas and catchments.
func (p *panel) captions() (all []caption) {
	for _, kind := range [][]caption{p.transferCaptions(), p.linkCaptions(), p.areaCaptions(), p.catchmentCaptions()} {
		seen := map[caption]bool{}
		kind = slices.DeleteFunc(kind, func(c caption) bool {
			isRepeated := seen[c]
			seen[c] = true
			return isRepeated || c.text == "" || !p.view.frame().Contains(c.pixel)
		})
		if len(kind) <= fewCaptions {
			all = append(all, kind...)
		}
	}
	return all
}

func (p *panel) transferCaptions() (all []caption) {
	for i := 0; i < len(p.Routes) && len(p.Routes) <= fewRoutes; i++ {
		for _, t := range p.transfers(p.Routes[i].Paths) {
			text := "to "
			if t.arrives {
				text = "from "
			}
			all = append(all, caption{text + p.Storeys[t.other].Name, t.pixel, transferRadius + 5, p.routeInk(i)})
		}
	}
	return all
}

func (p *panel) linkCaptions() (all []caption) {
	for _, e := range p.linkEnds() {
		all = append(all, caption{text: e.name, pixel: e.pixel, clear: transferRadius + 4})
	}
	for _, l := range p.levelLinks() {
		all = append(all, caption{text: l.Name, pixel: l.middle(), clear: 10})
	}
	return all
}

func (p *panel) areaCaptions() (all []caption) {
	for _, a := range p.traceAreas() {
		c := caption{text: a.Name, pixel: a.middle()}
		if a.Closed {
			c.clear = 10
		}
		all = append(all, c)
	}
	return all
}

// signs returns the pixels of the marks that links and closures have.
func (p *panel) signs() []geom.Point {
	pixels := p.closedPixels()
	for _, e := range p.linkEnds() {
		pixels = append(pixels, e.pixel)
	}
	for _, l := range p.levelLinks() {
		pixels = append(pixels, l.line...)
	}
	return distinct(pixels)
}

// placeCaption returns its label, in the place round its pixel that costs least.
func (c *clutter) placeCaption(asked caption) label {
	const noRoute, costOfStep = -1, 20
	best := label{text: c.fitted(textSize, 140*c.unit, asked.text), edge: asked.edge}
	half := xy(c.width(textSize, best.text)/2+3*c.unit, 7.5*c.unit)
	least := math.Inf(1)
	try := func(shift geom.Point, penalty float64) {
		box := around(asked.pixel.Add(shift), half.X, half.Y)
		if cost := c.hidden(box, noRoute, nil) + penalty; cost < least {
			best.box, least = box, cost
		}
	}
	if asked.clear == 0 {
		try(geom.Point{}, 0)
	}
	for step := range 3 {
		gap := (asked.clear + 14*float64(step)) * c.unit
		for _, side := range [...]geom.Point{{Y: 1}, {Y: -1}, {X: 1}, {X: -1}, {X: 1, Y: 1}, {X: -1, Y: 1}, {X: 1, Y: -1}, {X: -1, Y: -1}} {
			away := gap / math.Hypot(side.X, side.Y)
			try(side.Scaled(half.Add(xy(away, away))), costOfStep*(float64(step)+0.5))
		}
	}
	return best
}
