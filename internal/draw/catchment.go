package draw

import (
	"image/color"

	"l1sp/internal/geom"
)

// catchmentFill returns a translucent colour, so that overlaps show. The colours repeat, so a
// border always parts two catchments.
func catchmentFill(i int) color.NRGBA {
	c := rgb(routeInks[i%len(routeInks)])
	c.A = 70
	return c
}

func (p *panel) paintCatchments() {
	var borders [][]geom.Point
	for i, c := range p.Catchments {
		rings := p.traceRegions(c.Regions)
		p.fill(catchmentFill(i), rings...)
		borders = append(borders, rings...)
	}
	p.stroke(faintInk, max(thinning(len(p.Catchments), fewSites), 0.4), borders...)
}

func (p *panel) catchmentCaptions() (all []caption) {
	for i, c := range p.Catchments {
		for _, pixel := range p.view.visible(p.free(c.Site)...) {
			all = append(all, caption{c.Name, pixel, 13, rgb(routeInks[i%len(routeInks)])})
		}
	}
	return all
}

func (k *keyList) addCatchments() {
	if len(k.Catchments) > 0 {
		k.add("catchment", 16, func(b geom.Box) { k.swatch(catchmentFill(0), b) })
	}
}
