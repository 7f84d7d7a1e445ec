package draw

import (
	"image/color"
	"math"

	"l1sp/internal/geom"
)

// Zones within reach are green and those beyond it orange, both from pale to strong.
var (
	withinPale, withinStrong = rgb(0xd9f0dc), rgb(0x4fb286)
	beyondPale, beyondStrong = rgb(0xfde3bd), rgb(0xee8448)
	farthestInk              = rgb(0xb5309a)
)

func (s *Scene) zones() []Zone {
	if s.Reach == nil {
		return nil
	}
	return s.Reach.Zones
}

// zoneFill returns the colour of a zone: the smaller it is, the stronger.
func (s *Scene) zoneFill(i int) color.NRGBA {
	share := (float64(i) + 0.5) / float64(len(s.Reach.Zones))
	if s.Reach.Beyond {
		return mix(beyondPale, beyondStrong, share)
	}
	return mix(withinStrong, withinPale, share)
}

func (s *Scene) zoneText(z Zone) string {
	if s.Reach.Beyond {
		return "beyond " + s.withUnit(givenText(z.Distance))
	}
	return "within " + s.withUnit(givenText(z.Distance))
}

func (s *Scene) farthestText() string {
	if math.IsInf(s.Reach.FarthestDistance, 1) {
		return "a point that is cut off"
	}
	return "farthest point: " + s.withUnit(distanceText(s.Reach.FarthestDistance))
}

// paintZones paints the largest zone first, since each holds the smaller ones.
func (p *panel) paintZones() {
	zones := p.zones()
	for i := range zones {
		if !p.Reach.Beyond {
			i = len(zones) - 1 - i
		}
		rings := p.traceRegions(zones[i].Regions)
		p.fill(p.zoneFill(i), rings...)
		p.stroke(mix(p.zoneFill(i), ink, 0.4), 0.8, rings...)
	}
}

// fewSites is the most sites whose marks have their full size.
const fewSites = 30

func (p *panel) paintSites() {
	if p.Reach == nil {
		return
	}
	var sites []geom.Point
	for _, site := range p.Reach.Sites {
		sites = append(sites, p.view.visible(p.free(site)...)...)
	}
	p.mark(sourceMark.scaled(max(thinning(len(sites), fewSites), 0.3)), ink, distinct(sites)...)
	if p.Reach.Farthest != nil && p.Reach.Farthest.Storey == p.storey {
		p.mark(farthestMark, farthestInk, p.view.visible(p.Reach.Farthest.Point)...)
	}
}
