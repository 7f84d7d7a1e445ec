package draw

import "l1sp/internal/geom"

// fewPins is the most pins of all networks together whose marks and lines have their full size.
const fewPins = 100

func (s *Scene) hasNetworks() bool { return len(s.Routes) > 0 && s.Routes[0].Pins != nil }

func (s *Scene) pinScale() float64 {
	pins := 0
	for _, r := range s.Routes {
		pins += len(r.Pins)
	}
	return max(thinning(pins, fewPins), 0.35)
}

func (p *panel) paintPins() {
	m := startMark.scaled(p.pinScale())
	for i, r := range p.Routes {
		var pins []geom.Point
		for _, pin := range r.Pins {
			pins = append(pins, p.view.visible(p.free(pin)...)...)
		}
		if len(pins) > 0 {
			p.mark(m, p.routeInk(i), distinct(pins)...)
		}
	}
}
