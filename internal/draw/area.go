package draw

import (
	"image/color"
	"math"
	"slices"

	"l1sp/internal/geom"
)

// Slow areas are amber and fast ones blue, both from pale to strong.
var (
	slowPale, slowStrong = rgb(0xfff3cf), rgb(0xf7c566)
	fastPale, fastStrong = rgb(0xe2f1fd), rgb(0x9ccbf2)
	evenFill             = rgb(0xf3f1fa)
	areaInk              = rgb(0x8b86a6)
	closedHatchInk       = rgb(0xec7f8c)
)

// A factorScale holds the factors other than 1 of a picture's areas, in order.
type factorScale []float64

func newFactorScale(areas []Area) (factors factorScale) {
	for _, a := range areas {
		if a.Factor != 1 {
			factors = append(factors, a.Factor)
		}
	}
	slices.Sort(factors)
	return slices.Compact(factors)
}

// fill returns the colour of a factor: the farther from 1 by ratio, the stronger.
func (s factorScale) fill(factor float64) color.NRGBA {
	switch {
	case factor > 1:
		return mix(slowPale, slowStrong, math.Log(factor)/math.Log(max(s[len(s)-1], 3)))
	case factor < 1:
		return mix(fastPale, fastStrong, math.Log(factor)/math.Log(min(s[0], 1.0/3)))
	}
	return evenFill
}

// samples returns the factors that the key lists: all if they are few, and else some from end to end.
func (s factorScale) samples() []float64 {
	const most = 8
	some := make([]float64, min(len(s), most))
	for i := range some {
		some[i] = s[i*(len(s)-1)/max(len(some)-1, 1)]
	}
	return some
}

func (a Area) isOneWay() bool { return a.Heading != geom.Point{} }

// hasRules is false for an area that is only there to be closed.
func (a Area) hasRules() bool { return a.Factor != 1 || a.isOneWay() }

func (p *picture) shownAreas() (areas []Area) {
	for _, each := range p.panels {
		areas = append(areas, each.Areas...)
	}
	return areas
}

// isColoured reports whether the colours of free space tell something other than factors.
func (s *Scene) isColoured() bool {
	return s.Field != nil && !s.Field.Source.Blocked || len(s.zones()) > 0 || len(s.catchments()) > 0
}

// A tracedArea is an area in pixels.
type tracedArea struct {
	Area
	rings [][]geom.Point
	box   geom.Box
}

// traceAreas returns the areas that are in view.
func (p *panel) traceAreas() (traced []tracedArea) {
	for _, a := range p.Areas {
		rings := p.view.traceRings(oriented(a.Polygons))
		if box := boxOfRings(rings); !box.Intersection(p.view.frame()).Empty() {
			traced = append(traced, tracedArea{a, rings, box})
		}
	}
	return traced
}

// middle returns a pixel in the area, for a sign or a name.
func (a tracedArea) middle() geom.Point {
	at, longest := a.box.Centre(), 0.0
	if encloses(a.rings, at) {
		return at
	}
	for _, s := range hatching(a.rings, xy(1, 0), max(a.box.Max.Y-a.box.Min.Y, 1)/5) {
		if s.length() > longest {
			at, longest = between(s[0], s[1], 0.5), s.length()
		}
	}
	return at
}

// paintAreas paints later areas over earlier ones, whose rules they replace.
func (p *panel) paintAreas() {
	areas := p.traceAreas()
	for _, a := range areas {
		if a.hasRules() {
			p.shade(a.Factor, a.rings...)
		} else if !p.isColoured() {
			p.fill(paper, a.rings...)
		}
	}
	for i, a := range areas {
		if a.isOneWay() {
			p.paintHeadings(a, areas[i+1:])
		} else if !a.hasRules() {
			p.dashed(areaInk, 1, 3, a.rings...)
		}
	}
	for _, a := range areas {
		if a.Closed {
			p.hatch(a.rings...)
		}
	}
}

// shade shows a factor by a fill or, where free space has other colours, by an outline.
func (p *picture) shade(factor float64, rings ...[]geom.Point) {
	fill := p.factors.fill(factor)
	if p.isColoured() {
		p.stroke(mix(fill, ink, 0.6), 3.6, rings...)
		p.stroke(fill, 2.4, rings...)
		return
	}
	p.fill(fill, rings...)
	p.stroke(mix(fill, ink, 0.2), 0.7, rings...)
}

// hatch marks an area as closed.
func (p *picture) hatch(rings ...[]geom.Point) {
	var lines [][]geom.Point
	for _, s := range hatching(rings, xy(math.Sqrt2/2, math.Sqrt2/2), 6*p.unit) {
		lines = append(lines, s[:])
	}
	p.fill(cutOffFill, rings...)
	p.stroke(closedHatchInk, 1, lines...)
	p.stroke(blockedInk, 1, rings...)
}

// paintHeadings paints the arrows of a one-way area, except where a later area's rules hold.
func (p *panel) paintHeadings(a tracedArea, later []tracedArea) {
	const gapAcross, gapAlong = 60, 52 // in units
	heading := a.Heading
	if p.view.flipY {
		heading.Y = -heading.Y
	}
	var over []tracedArea
	for _, b := range later {
		if !b.box.Intersection(a.box).Empty() {
			over = append(over, b)
		}
	}
	var pixels []geom.Point
	for _, lane := range hatching(a.rings, heading, gapAcross*p.unit) {
		for _, at := range spread(lane, gapAlong*p.unit) {
			if !slices.ContainsFunc(over, func(b tracedArea) bool { return b.box.Contains(at) && encloses(b.rings, at) }) {
				pixels = append(pixels, at)
			}
		}
	}
	m := chevronMark(heading)
	room := min(a.box.Max.X-a.box.Min.X, a.box.Max.Y-a.box.Min.Y) / (2 * m.radius * p.unit)
	p.mark(m.scaled(min(max(room, 0.35), 1)), p.chevronInk(), pixels...)
}

func (s *Scene) chevronInk() color.NRGBA {
	if s.isColoured() {
		return ink
	}
	return areaInk
}

// chevronMark returns an open arrowhead, which is wide enough to show on both sides of a route.
func chevronMark(heading geom.Point) mark {
	m := mark{radius: 9, bare: true}
	for _, p := range []geom.Point{xy(0.55, 0), xy(-0.25, 0.85), xy(-0.55, 0.85), xy(0.25, 0), xy(-0.55, -0.85), xy(-0.25, -0.85)} {
		m.outline = append(m.outline, turned(p, heading))
	}
	return m
}

func (k *keyList) addAreas() {
	for _, factor := range k.factors.samples() {
		k.add("factor "+distanceText(factor), 16, func(b geom.Box) { k.shade(factor, corners(b)) })
	}
	areas := k.shownAreas()
	if slices.ContainsFunc(areas, func(a Area) bool { return a.isOneWay() && !a.Closed }) {
		k.add("one-way area", 16, func(b geom.Box) {
			k.shade(1, corners(b))
			k.mark(chevronMark(xy(1, 0)).scaled(0.6), k.chevronInk(), b.Centre())
		})
	}
	if slices.ContainsFunc(areas, func(a Area) bool { return !a.hasRules() && !a.Closed }) {
		k.add("area that can close", 16, func(b geom.Box) { k.dashed(areaInk, 1, 3, corners(b)) })
	}
}
