package draw

import (
	"slices"

	"l1sp/internal/geom"
)

var networkInk = rgb(routeInks[0])

// fewPins is the most pins whose marks and lines have their full size.
const fewPins = 100

func (n *Network) scale() float64 { return max(thinning(len(n.Pins), fewPins), 0.35) }

func (p *panel) paintNetwork() {
	if p.Network == nil {
		return
	}
	width := routeWidth * p.Network.scale()
	p.stroke(networkInk, width, p.traceWalks(slices.Concat(p.Network.Lines...))...)
	for _, line := range p.Network.Lines {
		p.dashed(networkInk, width, rideDash, p.rides(line)...)
		for _, t := range p.transfers(line) {
			p.transferRing(t, networkInk, transferRadius)
		}
	}
}

func (p *panel) paintPins() {
	if p.Network == nil {
		return
	}
	var pins []geom.Point
	for _, pin := range p.Network.Pins {
		pins = append(pins, p.view.visible(p.free(pin)...)...)
	}
	p.mark(startMark.scaled(p.Network.scale()), ink, distinct(pins)...)
}

func (k *keyList) addNetwork() {
	if k.Network == nil {
		return
	}
	k.addMark("pin", startMark, ink)
	text := "network"
	if geom.Finite(k.Network.Length) {
		text += ": " + k.withUnit(distanceText(k.Network.Length))
	}
	if len(k.Network.Lines) > 0 {
		k.addLine(text, func(line []geom.Point) { k.stroke(networkInk, routeWidth, line) })
	}
}
