package draw

import (
	"fmt"
	"image/color"
	"math"
	"slices"

	"l1sp/internal/geom"
)

// An entry of the key is a symbol and its meaning.
type entry struct {
	text string
	// symbol paints into a box that is width pixels wide.
	symbol func(geom.Box)
	width  float64
	// at is the left end of the entry, from the top left of the key.
	at geom.Point
}

// Heights, in units.
const (
	keyRowHeight = 22
	legendHeight = 44
)

// A keyList gathers the entries of a picture's key.
type keyList struct {
	*picture
	all []entry
}

// add takes the width of the symbol in units.
func (k *keyList) add(text string, width float64, symbol func(geom.Box)) {
	k.all = append(k.all, entry{text: text, symbol: symbol, width: width * k.unit})
}

func (k *keyList) addMark(text string, m mark, c color.NRGBA) {
	k.add(text, 14, func(b geom.Box) { k.mark(m, c, b.Centre()) })
}

func (k *keyList) addLine(text string, paint func(line []geom.Point)) {
	k.add(text, 25, func(b geom.Box) { paint([]geom.Point{xy(b.Min.X, b.Centre().Y), xy(b.Max.X, b.Centre().Y)}) })
}

// entries returns the key to what the picture holds.
func (p *picture) entries() []entry {
	k := &keyList{picture: p}
	add, addMark, addLine := k.add, k.addMark, k.addLine
	anyRoute := func(has func(Route) bool) bool { return slices.ContainsFunc(p.Routes, has) }

	add("obstacle", 16, func(b geom.Box) { p.swatch(obstacleFill, b) })
	k.addAreas()
	k.addLinks()
	k.addClosed()
	k.addCatchments()
	if p.shading != nil && p.shading.cutOff {
		add("unreachable", 16, p.cutOffSwatch)
	}
	if p.Field != nil && !p.Field.Source.Blocked {
		addMark("source", sourceMark.scaled(0.8), ink)
	}
	for i, zone := range p.zones() {
		add(p.zoneText(zone), 16, func(b geom.Box) { p.swatch(p.zoneFill(i), b) })
	}
	if p.Reach != nil {
		addMark("site", sourceMark.scaled(0.8), ink)
	}
	if p.Reach != nil && p.Reach.Farthest != nil {
		addMark(p.farthestText(), farthestMark.scaled(0.8), farthestInk)
	}
	c := faintInk
	if len(p.Routes) > 0 && p.routeInk(0) == p.routeInk(len(p.Routes)-1) {
		c = p.routeInk(0)
	}
	pathText := "shortest path"
	if p.hasTours() {
		pathText = "tour"
		addMark("start", sourceMark.scaled(0.8), ink)
		addMark(p.stopText(), stopMark.scaled(1.5), c)
	} else if p.hasNetworks() {
		pathText = "network"
		addMark("pin", startMark, c)
	} else if p.hasPairs() {
		addMark("start", startMark, c)
		addMark("target", targetMark, c)
	}
	if anyRoute(func(r Route) bool { return len(r.Paths) > 0 }) {
		addLine(pathText, func(line []geom.Point) { p.stroke(c, routeWidth, line) })
	}
	k.addTransfers(c)
	if anyRoute(func(r Route) bool { return math.IsInf(r.Distance, 1) }) {
		addLine("no path", func(line []geom.Point) { p.dashed(c, routeWidth/2, noPathDash, line) })
	}
	if slices.ContainsFunc(p.ends(), p.moved) {
		addLine("snapped", func(line []geom.Point) { p.dashed(ink, 1.5, snapDash, line) })
	}
	if text := p.blockedText(); text != "" {
		addMark(text, blockedMark.scaled(0.9), blockedInk)
	}
	if p.Graph != nil {
		addLine("junction", func(line []geom.Point) { p.stroke(cutLineInk, 1.5, line) })
		addMark("node of G", nodeMark.scaled(1.4), nodeInk)
		if len(p.Graph.Added) > 0 {
			addMark("node of G1 only", nodeMark.scaled(1.4), addedInk)
		}
		if p.hasPairs() {
			addMark("gateway of a start", gatewaySMark, c)
			addMark("gateway of a target", gatewayTMark, c)
		}
	}
	if p.LonLat {
		k.all = append(k.all, p.scaleBar())
	}
	return k.all
}

// blockedText is empty if no point is blocked.
func (p *picture) blockedText() (text string) {
	beyond := 0
	for _, e := range p.ends() {
		if !e.Blocked {
			continue
		}
		text = "blocked point"
		if len(p.view.visible(e.Given)) == 0 || !p.shows(e.Storey) {
			beyond++
		}
	}
	if beyond > 0 {
		text += fmt.Sprintf(" (%d out of view)", beyond)
	}
	return text
}

func (p *picture) swatch(c color.NRGBA, b geom.Box) {
	p.fill(c, corners(b))
	p.stroke(wallInk, 0.8, corners(b))
}

func (p *picture) cutOffSwatch(b geom.Box) {
	p.fill(cutOffFill, corners(b))
	m := b.Centre()
	p.stroke(cutOffInk, 1.4, []geom.Point{b.Min, b.Max},
		[]geom.Point{xy(b.Min.X, m.Y), xy(m.X, b.Max.Y)}, []geom.Point{xy(m.X, b.Min.Y), xy(b.Max.X, m.Y)})
	p.stroke(wallInk, 0.8, corners(b))
}

// scaleBar gives metres to a map whose axes are degrees.
func (p *picture) scaleBar() entry {
	metres := roundStep(50 * p.unit * p.view.pixel)
	text := stepText(metres, metres) + " m"
	if metres >= 1000 {
		text = stepText(metres/1000, metres/1000) + " km"
	}
	return entry{text: text, width: metres / p.view.pixel, symbol: func(b geom.Box) {
		top, bottom := between(b.Min, b.Max, 0.75).Y, between(b.Min, b.Max, 0.25).Y
		p.stroke(ink, 1.4, []geom.Point{xy(b.Min.X, top), xy(b.Min.X, bottom), xy(b.Max.X, bottom), xy(b.Max.X, top)})
	}}
}

// arrangeKey sets the entries in rows of the given width, and returns their height.
func (p *picture) arrangeKey(width float64) float64 {
	p.key = p.entries()
	at := xy(0, -keyRowHeight*p.unit/2)
	for i, e := range p.key {
		w := e.width + 6*p.unit + p.width(textSize, e.text)
		if at.X > 0 && at.X+w > width {
			at = xy(0, at.Y-keyRowHeight*p.unit)
		}
		p.key[i].at = at
		at.X += w + 18*p.unit
	}
	return keyRowHeight*p.unit/2 - at.Y
}

func (p *picture) paintKey(top float64) {
	for _, e := range p.key {
		y := top + e.at.Y
		e.symbol(around(xy(e.at.X+e.width/2, y), e.width/2, 6*p.unit))
		p.write(ink, textSize, xy(e.at.X+e.width+6*p.unit, y), fromLeft, e.text)
	}
}
