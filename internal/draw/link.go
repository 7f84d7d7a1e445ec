package draw

import (
	"cmp"
	"image/color"
	"slices"

	"l1sp/internal/geom"
)

var (
	linkInk, oneWayLinkInk = rgb(0x2b6f73), rgb(0x8f4bb8)

	upMark   = mark{outline: []geom.Point{xy(0, 0.6), xy(-0.9, -0.6), xy(0.9, -0.6)}, radius: 7}
	downMark = mark{outline: []geom.Point{xy(0, -0.6), xy(0.9, 0.6), xy(-0.9, 0.6)}, radius: 7}
	pierMark = mark{outline: repeated(4, xy(0, 1)), radius: 5}
)

const (
	linkWidth = 1.4
	// linkShift is how far above or below its spot the end of a link is marked, in units.
	linkShift = 6
)

func (l Link) isLevel() bool { return l.From.Storey == l.To.Storey }

func (l Link) ink() color.NRGBA {
	if l.OneWay {
		return oneWayLinkInk
	}
	return linkInk
}

func (p *picture) shownLinks() []Link {
	return slices.DeleteFunc(slices.Clone(p.Links), func(l Link) bool { return !p.shows(l.From.Storey) && !p.shows(l.To.Storey) })
}

// A levelLink is a link within one storey, with its line in pixels.
type levelLink struct {
	Link
	line []geom.Point
}

func (l levelLink) middle() geom.Point { return stations(l.line, 2)[1] }

// levelLinks returns those in view.
func (p *panel) levelLinks() (links []levelLink) {
	for _, l := range p.Links {
		if !l.isLevel() || l.From.Storey != p.storey {
			continue
		}
		if line := p.view.trace([]geom.Point{l.From.Point, l.To.Point}); len(line) > 1 {
			links = append(links, levelLink{l, line})
		}
	}
	return links
}

func (p *panel) paintLinkLines() {
	links := p.levelLinks()
	for _, l := range links {
		p.linkLine(l.Link, max(thinning(len(links), fewSigns), 0.4), l.line)
	}
}

// linkLine paints a link within a storey. An arrow stands off the middle, which is for the sign of a closure.
func (p *pen) linkLine(l Link, scale float64, line []geom.Point) {
	from, to := line[0], line[len(line)-1]
	p.stroke(l.ink(), linkWidth*scale, line)
	if l.OneWay && from != to {
		p.mark(pierMark.scaled(scale), l.ink(), from)
		p.mark(arrowMark(direction(from, to)).scaled(scale), l.ink(), between(from, to, 0.75))
		p.mark(pierMark.scaled(scale/2), l.ink(), to)
		return
	}
	p.mark(pierMark.scaled(scale), l.ink(), from, to)
}

// A landing is how the end of a link between two storeys looks.
type landing struct {
	// leadsUp says that the other end is higher.
	leadsUp bool
	// isExit says that a one-way link ends here.
	isExit         bool
	oneWay, closed bool
}

// rank is the greater the more a landing allows.
func (l landing) rank() int {
	switch {
	case l.closed:
		return 0
	case l.isExit:
		return 1
	case l.oneWay:
		return 2
	}
	return 3
}

// A linkEnd is a landing in view.
type linkEnd struct {
	landing
	name  string
	pixel geom.Point
}

func (p *panel) linkEnds() (ends []linkEnd) {
	for _, l := range p.Links {
		here, there, isExit := l.From, l.To, false
		if there.Storey == p.storey {
			here, there, isExit = there, here, l.OneWay
		}
		if here.Storey != p.storey || l.isLevel() {
			continue
		}
		for _, pixel := range p.view.visible(here.Point) {
			ends = append(ends, linkEnd{landing{there.Storey > here.Storey, isExit, l.OneWay, l.Closed}, l.Name, pixel})
		}
	}
	return ends
}

// paintLinkEnds marks a link to a higher storey above its spot and one to a lower below, so a
// lift shows both.
func (p *panel) paintLinkEnds() {
	ends := p.linkEnds()
	scale := max(thinning(len(ends), fewSigns), 0.4)
	isServed := map[geom.Point]bool{}
	for _, e := range ends {
		isServed[e.pixel] = isServed[e.pixel] || !e.closed
	}
	// Of two links between the same spots, an open one shows.
	slices.SortStableFunc(ends, func(a, b linkEnd) int { return cmp.Compare(a.rank(), b.rank()) })
	for _, e := range ends {
		shift := linkShift * scale * p.unit
		if !isServed[e.pixel] {
			shift = 0 // one sign stands for all
		} else if !e.leadsUp {
			shift = -shift
		}
		p.paintLanding(e.landing, scale, e.pixel.Add(xy(0, shift)))
	}
}

// paintLanding paints a triangle that points the way that the link is taken.
func (p *pen) paintLanding(l landing, scale float64, at geom.Point) {
	if l.closed {
		p.closedSign(scale, at)
		return
	}
	m := downMark
	if l.leadsUp != l.isExit {
		m = upMark
	}
	m.hollow = l.isExit
	p.mark(m.scaled(scale), Link{OneWay: l.oneWay}.ink(), at)
}

func (k *keyList) addLinks() {
	landings, levels := map[landing]bool{}, map[Link]bool{}
	for _, each := range k.panels {
		for _, e := range each.linkEnds() {
			landings[e.landing] = true
		}
		for _, l := range each.levelLinks() {
			levels[Link{OneWay: l.OneWay}] = true
		}
	}
	addLanding := func(text string, l landing) {
		if landings[l] {
			k.add(text, 14, func(b geom.Box) { k.paintLanding(l, 1, b.Centre()) })
		}
	}
	addLanding("link up", landing{leadsUp: true})
	addLanding("link down", landing{})
	addLanding("one-way link up", landing{leadsUp: true, oneWay: true})
	addLanding("end of a one-way link up", landing{isExit: true, oneWay: true})
	addLanding("one-way link down", landing{oneWay: true})
	addLanding("end of a one-way link down", landing{leadsUp: true, isExit: true, oneWay: true})
	addLevel := func(text string, l Link) {
		if levels[l] {
			k.addLine(text, func(line []geom.Point) { k.linkLine(l, 0.8, line) })
		}
	}
	addLevel("link", Link{})
	addLevel("one-way link", Link{OneWay: true})
}
