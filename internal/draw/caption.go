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

const (
	// fewCaptions is the most captions of one kind on a panel. If there are more, none is shown.
	fewCaptions = 24
	// fewNamesakes is the most links or areas of one name on a panel that show it.
	fewNamesakes = 3
	// costOfName is the most that the place of a link's or an area's name may cost. One that finds
	// no such room is left out.
	costOfName = 35
)

// veil lets the map show faintly through a name.
var veil = color.NRGBA{R: 255, G: 255, B: 255, A: 205}

// addCaptions places those of one kind.
func (c *clutter) addCaptions(kind []caption) {
	seen, namesakes := map[caption]bool{}, map[string]int{}
	var shown []caption
	for _, each := range kind {
		if !seen[each] && each.text != "" && c.view.frame().Contains(each.pixel) {
			shown = append(shown, each)
			seen[each] = true
			namesakes[each.text]++
		}
	}
	shown = slices.DeleteFunc(shown, func(each caption) bool { return each.isName() && namesakes[each.text] > fewNamesakes })
	if len(shown) > fewCaptions {
		return
	}
	for _, each := range shown {
		if placed, cost := c.placeCaption(each); cost <= costOfName || !each.isName() {
			c.placed = append(c.placed, placed)
		}
	}
}

// isName reports whether the caption names a link or an area, and is no part of an answer.
func (c caption) isName() bool { return c.edge.A == 0 }

// transferCaptions tell where routes go to and come from.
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

// placeCaption returns its label, in the place round its pixel that costs least, and that cost.
func (c *clutter) placeCaption(asked caption) (label, float64) {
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
	return best, least
}
