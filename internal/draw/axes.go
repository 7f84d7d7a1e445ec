package draw

import (
	"l1sp/internal/geom"
)

// Lengths round the frame, in units.
const (
	tickLength = 4
	tickGap    = 7  // from the frame to a number
	axisHeight = 26 // of the x axis with its numbers
)

// axisTicks returns the ticks of one axis, as dense as their numbers allow. The
// axis is so many pixels long, and room tells how many a number needs.
func (p *picture) axisTicks(lo, hi, pixels float64, room func(text string) float64) []tick {
	perPixel := (hi - lo) / pixels
	densest := max(min(60*p.unit, pixels/2)*perPixel, p.leastStep())
	for step := roundStep(densest); ; step = roundStep(1.5 * step) {
		all, need := ticks(lo, hi, step), 0.0
		for i := range all {
			if p.LonLat {
				all[i].text += "°"
			}
			need = max(need, room(all[i].text))
		}
		if len(all) < 2 || need*perPixel <= step {
			return all
		}
	}
}

func (p *picture) chooseTicks() {
	box := p.view.box
	p.xTicks = p.axisTicks(box.Min.X, box.Max.X, p.view.size.X, func(text string) float64 { return p.width(textSize, text) + 24*p.unit })
	p.yTicks = p.axisTicks(box.Min.Y, box.Max.Y, p.view.size.Y, func(string) float64 { return 2 * textSize * p.unit })
}

func (p *picture) widest(all []tick) (width float64) {
	for _, t := range all {
		width = max(width, p.width(textSize, t.text))
	}
	return width
}

func (p *panel) paintAxes() {
	lines := [][]geom.Point{corners(p.view.frame())}
	for _, t := range p.xTicks {
		x := p.view.at(xy(t.value, 0)).X
		lines = append(lines, []geom.Point{xy(x, 0), xy(x, -tickLength*p.unit)})
		if p.isLowest {
			p.write(faintInk, textSize, xy(x, -(tickGap+textSize/2)*p.unit), centred, t.text)
		}
	}
	for _, t := range p.yTicks {
		y := p.view.at(xy(0, t.value)).Y
		lines = append(lines, []geom.Point{xy(0, y), xy(-tickLength*p.unit, y)})
		if p.origin.X == 0 {
			p.write(faintInk, textSize, xy(-tickGap*p.unit, y), fromRight, t.text)
		}
	}
	p.stroke(faintInk, 0.8, lines...)
}
