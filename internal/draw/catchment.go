package draw

import (
	"image/color"

	"l1sp/internal/geom"
)

func (s *Scene) catchments() []Catchment {
	if s.Reach == nil {
		return nil
	}
	return s.Reach.Catchments
}

// catchmentFill returns a translucent colour, so that overlaps show. The colours repeat, so a
// border always parts two catchments.
func catchmentFill(i int) color.NRGBA {
	c := rgb(routeInks[i%len(routeInks)])
	c.A = 70
	return c
}

func (p *panel) paintCatchments() {
	var borders [][]geom.Point
	for i, c := range p.catchments() {
		rings := p.traceRegions(c.Regions)
		p.fill(catchmentFill(i), rings...)
		borders = append(borders, rings...)
	}
	p.stroke(faintInk, max(thinning(len(p.catchments()), fewSites), 0.4), borders...)
}

func (p *panel) catchmentCaptions() (all []caption) {
	for i, c := range p.catchments() {
		for _, pixel := range p.view.visible(p.free(c.Site)...) {
			all = append(all, caption{c.Name, pixel, 13, rgb(routeInks[i%len(routeInks)])})
		}
	}
	return all
}

func (k *keyList) addCatchments() {
	if len(k.catchments()) == 0 {
		return
	}
	text := "zone of a site"
	if geom.Finite(k.Reach.Limit) {
		text += ", within " + k.withUnit(givenText(k.Reach.Limit))
	}
	k.add(text, 16, func(b geom.Box) { k.swatch(catchmentFill(0), b) })
}
