package draw

import (
	"slices"
	"strconv"

	"l1sp/internal/geom"
)

// fewStops is the most stops of all tours together that get a number each.
const fewStops = 99

func (s *Scene) hasTours() bool {
	return slices.ContainsFunc(s.Routes, func(r Route) bool { return r.Stops != nil })
}

func (s *Scene) hasPairs() bool { return len(s.Routes) > 0 && !s.hasTours() && !s.hasNetworks() }

func (s *Scene) countStops() (n int) {
	for _, r := range s.Routes {
		n += len(r.Stops)
	}
	return n
}

func (p *picture) numbersStops() bool {
	return p.countStops() <= fewStops && len(p.Routes) <= fewRoutes
}

func (p *picture) stopText() string {
	if p.numbersStops() {
		return "stop, in order of visit"
	}
	return "stop"
}

// paintStops marks where each tour starts, and the stops that follow.
func (p *panel) paintStops() {
	numbered := p.numbersStops()
	dot := stopMark.scaled(max(thinning(p.countStops(), fewStops), 0.35))
	var starts []geom.Point
	for i, r := range p.Routes {
		var dots []geom.Point
		for visit, stop := range r.Stops {
			pixels := p.view.visible(p.free(stop)...)
			switch {
			case visit == 0:
				starts = append(starts, pixels...)
			case numbered && len(r.Paths) > 0 && len(pixels) > 0:
				p.mark(numberMark, p.routeInk(i), pixels...)
				p.write(paper, textSize-1, pixels[0], centred, strconv.Itoa(visit))
			default:
				dots = append(dots, pixels...)
			}
		}
		p.mark(dot, p.routeInk(i), distinct(dots)...)
	}
	p.mark(sourceMark.scaled(max(thinning(len(p.Routes), fewRoutes), 0.35)), ink, distinct(starts)...)
}

// paintArrows shows which way the tours run, if they are few. An arrow stands a
// third of the way along a segment, so two ways along one aisle both show.
func (p *panel) paintArrows() {
	const shortest = 45 // the least length of a segment with an arrow, in units
	if !p.hasTours() || !p.numbersStops() {
		return
	}
	for i, r := range p.Routes {
		for _, line := range p.traceWalks(slices.Concat(r.Paths...)) {
			for k := 1; k < len(line); k++ {
				from, to := line[k-1], line[k]
				if apart(from, to) >= shortest*p.unit {
					p.mark(arrowMark(direction(from, to)), p.routeInk(i), between(from, to, 1.0/3))
				}
			}
		}
	}
}

// arrowMark returns an arrowhead that points along a vector of length 1.
func arrowMark(heading geom.Point) mark {
	m := mark{radius: 7, bare: true}
	for _, p := range []geom.Point{xy(1, 0), xy(-0.7, 0.7), xy(-0.35, 0), xy(-0.7, -0.7)} {
		m.outline = append(m.outline, turned(p, heading))
	}
	return m
}
