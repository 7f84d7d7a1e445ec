package draw

import (
	"slices"

	"l1sp/internal/geom"
)

// The sign for what is closed is that of "no entry": a red disc with a white bar.
var (
	closedMark    = mark{radius: 6.5}
	closedBarMark = mark{outline: corners(around(geom.Point{}, 0.68, 0.2)), radius: 6.5, bare: true}
)

// fewSigns is the most signs of one kind on a panel that have their full size.
const fewSigns = 40

func (p *pen) closedSign(scale float64, pixels ...geom.Point) {
	p.mark(closedMark.scaled(scale), blockedInk, pixels...)
	p.mark(closedBarMark.scaled(scale), paper, pixels...)
}

// closedPixels returns the middles of the closed areas, and of the closed links within the storey.
func (p *panel) closedPixels() (pixels []geom.Point) {
	for _, a := range p.traceAreas() {
		if a.Closed {
			pixels = append(pixels, a.middle())
		}
	}
	for _, l := range p.levelLinks() {
		if l.Closed {
			pixels = append(pixels, l.middle())
		}
	}
	return distinct(pixels)
}

func (p *panel) paintClosedSigns() {
	pixels := p.closedPixels()
	p.closedSign(max(thinning(len(pixels), fewSigns), 0.4), pixels...)
}

func (k *keyList) addClosed() {
	if slices.ContainsFunc(k.shownLinks(), func(l Link) bool { return l.Closed }) {
		k.add("closed link", 14, func(b geom.Box) { k.closedSign(1, b.Centre()) })
	}
	if slices.ContainsFunc(k.shownAreas(), func(a Area) bool { return a.Closed }) {
		k.add("closed area", 30, func(b geom.Box) {
			k.hatch(corners(b))
			k.closedSign(0.8, b.Centre())
		})
	}
}
