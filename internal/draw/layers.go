package draw

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"

	"l1sp/internal/geom"
)

// fewRoutes is the most routes that get a colour and a label each.
const fewRoutes = 12

// routeInks leave out red, which is for blocked points.
var routeInks = [fewRoutes]uint32{
	0x0b63c5, 0xe06c00, 0x0a8a5f, 0xb5309a, 0x6a45c9, 0x8a5a1e, 0x0092b0, 0x22272e, 0x6f8a00, 0xe0609a, 0x1f3a7a, 0xb08f00,
}

// routeInk returns the colour of a route. On a field, it must differ from every band.
func (p *picture) routeInk(i int) color.NRGBA {
	switch {
	case p.shading != nil:
		return rgb(0xc2187a)
	case len(p.Routes) > fewRoutes:
		return rgb(routeInks[0])
	}
	return rgb(routeInks[i])
}

// paintMap paints all that lies within the frame, and may spill over it.
func (p *panel) paintMap() {
	if p.shading != nil {
		p.canvas.DrawImage(vg.Rectangle{Max: vgPoint(p.view.size)}, p.shading.images[p.storey])
	}
	p.paintZones()
	p.paintCatchments()
	p.paintAreas()
	p.paintCells()
	p.paintWalls()
	if p.Graph != nil {
		p.paintGraph()
	}
	p.paintLinkLines()
	p.paintPaths()
	p.paintArrows()
	p.paintTransfers()
	p.paintLinkEnds()
	p.paintClosedSigns()
	p.paintEnds()
	p.paintStops()
	p.paintSites()
	p.paintPins()
}

func (p *panel) paintWalls() {
	rings := p.view.traceRings(p.Walls)
	points := 0
	for _, ring := range rings {
		points += len(ring)
	}
	// Free space has the winding number 0 on the open plane. Otherwise it has 1,
	// which a ring round everything, in the other direction, takes away.
	filled := rings
	if !p.Open {
		all := corners(p.view.frame().Grown(overdraw))
		if !p.view.flipY {
			slices.Reverse(all)
		}
		filled = append(slices.Clip(rings), all)
	}
	p.fill(obstacleFill, filled...)
	p.stroke(wallInk, 0.9*max(thinning(points, 2000), 0.5), rings...)
}

// thinning returns the factor by which n things shrink so as not to hide the map,
// if there is room for so many at full size.
func thinning(n, room int) float64 { return min(math.Pow(float64(room)/float64(max(n, 1)), 0.25), 1) }

func (p *picture) paintGraph() {
	var lines [][]geom.Point
	for _, ends := range p.Graph.CutLines {
		if line := p.view.trace(ends[:]); len(line) > 1 && apart(line[0], line[1]) > 1 {
			lines = append(lines, line)
		}
	}
	p.stroke(cutLineInk, thinning(len(lines), 150), lines...)
	nodes, added := distinct(p.view.visible(p.Graph.Nodes...)), distinct(p.view.visible(p.Graph.Added...))
	m := nodeMark.scaled(max(thinning(len(nodes)+len(added), 800), 0.4))
	p.mark(m, addedInk, added...)
	p.mark(m, nodeInk, nodes...)
}

// distinct keeps one point of each pixel, which bounds the size of the file.
func distinct(pixels []geom.Point) []geom.Point {
	seen := make(map[[2]int32]bool)
	return slices.DeleteFunc(pixels, func(p geom.Point) bool {
		key := [2]int32{int32(p.X), int32(p.Y)}
		known := seen[key]
		seen[key] = true
		return known
	})
}

// lines returns what is drawn for a route, in pixels: its path, or straight lines if
// none joins its ends, or nothing if one is blocked.
func (p *panel) lines(r Route) [][]geom.Point {
	if !math.IsInf(r.Distance, 1) {
		return p.traceWalks(slices.Concat(r.Paths...))
	}
	straight := Walk{Storey: p.storey}
	for _, e := range p.onStorey(r.ends()) {
		straight.Points = append(straight.Points, e.At)
	}
	return p.traceWalks([]Walk{straight})
}

const (
	routeWidth = 2.4
	noPathDash = 5
	snapDash   = 1.5
	rideDash   = 3
)

func (p *panel) paintPaths() {
	thin := max(min(thinning(len(p.Routes), fewRoutes), p.pinScale()), 0.3)
	for i, r := range p.Routes {
		lines, c := p.lines(r), p.routeInk(i)
		if len(p.Routes) > fewRoutes {
			c.A = uint8(200 * thin) // so that busy ways show darker
		} else if p.shading != nil || p.Graph != nil {
			// A white edge lifts a route from a busy ground. On a plain map it would only hide walls.
			p.stroke(paper, routeWidth+1.6, lines...)
		}
		if len(r.Paths) > 0 {
			p.stroke(c, routeWidth*thin, lines...)
			p.dashed(c, routeWidth*thin, rideDash, p.rides(r.Paths)...)
		} else {
			p.dashed(c, routeWidth*thin/2, noPathDash, lines...)
		}
	}
}

// moved reports whether an end snapped far enough to show.
func (p *picture) moved(e End) bool { return apart(p.view.at(e.Given), p.view.at(e.At)) > 1 }

func (p *panel) paintEnds() {
	var moves [][]geom.Point
	var blocked []geom.Point
	for _, e := range p.onStorey(p.ends()) {
		if e.Blocked {
			blocked = append(blocked, e.Given)
		} else if p.moved(e) {
			moves = append(moves, p.view.trace([]geom.Point{e.Given, e.At}))
		}
	}
	p.dashed(ink, 1.5, snapDash, moves...)

	thin := max(thinning(len(p.Routes), fewRoutes), 0.35)
	each := func(m mark, points func(Route) []geom.Point) {
		// Marks of one colour share their paths.
		var run []geom.Point
		for i, r := range p.Routes {
			run = append(run, p.view.visible(points(r)...)...)
			if i+1 == len(p.Routes) || p.routeInk(i+1) != p.routeInk(i) {
				p.mark(m.scaled(thin), p.routeInk(i), distinct(run)...)
				run = nil
			}
		}
	}
	each(gatewayTMark, func(r Route) []geom.Point { return r.GatewaysT })
	each(gatewaySMark, func(r Route) []geom.Point { return r.GatewaysS })
	if p.hasPairs() {
		each(targetMark, func(r Route) []geom.Point { return p.free(r.T) })
		each(startMark, func(r Route) []geom.Point { return p.free(r.S) })
	}
	if p.Field != nil {
		p.mark(sourceMark, ink, p.view.visible(p.free(p.Field.Source)...)...)
	}
	p.mark(blockedMark.scaled(max(thin, 0.6)), blockedInk, p.view.visible(blocked...)...)
}

// free returns the place of an end, unless it is blocked or on another storey.
func (p *panel) free(e End) []geom.Point {
	if e.Blocked || e.Storey != p.storey {
		return nil
	}
	return []geom.Point{e.At}
}
