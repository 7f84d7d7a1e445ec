package draw

import (
	"math"

	"l1sp/internal/geom"
)

// hasLegend reports whether any distance has a colour.
func (p *picture) hasLegend() bool { return p.shading != nil && len(p.shading.bands) > 0 }

// legendTitle says what the colours mean.
func (p *picture) legendTitle() string {
	from := p.Field.Source.Given
	text := "Distance from (" + givenText(from.X) + ", " + givenText(from.Y) + ")"
	if len(p.Storeys) > 1 {
		text += " on storey " + p.Storeys[p.Field.Source.Storey].Name
	}
	if p.LonLat {
		text += ", in metres"
	}
	return text
}

// paintLegend paints the bands as a bar, with the distances at which they meet.
func (p *picture) paintLegend(top, width float64) {
	s, u := p.shading, p.unit
	p.write(ink, textSize, xy(0, top-9*u), fromLeft, p.fitted(textSize, width, p.legendTitle()))
	each := math.Floor(min(width, 620*u) / float64(len(s.bands)))
	upper, lower := math.Round(top-19*u), math.Round(top-30*u)
	for i, c := range s.bands {
		// Each band runs on under the next, so no seam shows.
		p.fill(c, corners(geom.Box{Min: xy(float64(i)*each, lower), Max: xy(float64(len(s.bands))*each, upper)}))
	}
	last := s.first + float64(len(s.bands))
	every := roundStep(max((p.width(textSize, stepText(last*s.step, s.step))+14*u)/each, 1) * s.step)
	for math.Abs(math.Remainder(every/s.step, 1)) > 0.1 { // 5 is no multiple of 2
		every = roundStep(1.5 * every)
	}
	for _, t := range ticks((s.first-0.1)*s.step, (last+0.1)*s.step, every) {
		x := (t.value/s.step - s.first) * each
		p.stroke(faintInk, 0.8, []geom.Point{xy(x, upper), xy(x, lower-3*u)})
		p.write(faintInk, textSize, xy(x, lower-11*u), centred, t.text)
	}
}
