package draw

import (
	"image/color"
	"math"
	"slices"

	"l1sp/internal/geom"
)

// A transfer is where a path leaves a storey by a link, or arrives on it.
type transfer struct {
	pixel   geom.Point
	arrives bool
	// other is the storey where the path walks next or, if it arrives, where it walked last.
	other int
}

// transferRadius is that of the ring round a transfer, in units. The ring holds the link's marks.
const transferRadius = 15

func (w Walk) first() geom.Point { return w.Points[0] }

func (w Walk) last() geom.Point { return w.Points[len(w.Points)-1] }

// transfers returns those of some paths that are in view. A network has no direction, so it never arrives.
func (p *panel) transfers(paths []Path) (found []transfer) {
	for _, path := range paths {
		found = p.appendTransfers(found, path)
	}
	for i := 0; i < len(found) && p.hasNetworks(); i++ {
		found[i].arrives = false
	}
	return found
}

// appendTransfers appends none for a lift that only passes the storey.
func (p *panel) appendTransfers(found []transfer, path Path) []transfer {
	var walks []Walk
	for i, walk := range path {
		if len(walk.Points) > 1 || i == 0 || i == len(path)-1 {
			walks = append(walks, walk)
		}
	}
	for i := 1; i < len(walks); i++ {
		from, to := walks[i-1], walks[i]
		at, t := from.last(), transfer{other: to.Storey}
		if to.Storey == p.storey {
			at, t = to.first(), transfer{arrives: true, other: from.Storey}
		}
		if (from.Storey == p.storey) == (to.Storey == p.storey) {
			continue
		}
		for _, pixel := range p.view.visible(at) {
			t.pixel = pixel
			found = append(found, t)
		}
	}
	return found
}

// rides returns the lines, in pixels, of the links within the storey that some paths take.
func (p *panel) rides(paths []Path) (lines [][]geom.Point) {
	for _, path := range paths {
		for i := 1; i < len(path); i++ {
			if from, to := path[i-1], path[i]; from.Storey == p.storey && to.Storey == p.storey {
				lines = append(lines, p.view.trace([]geom.Point{from.last(), to.first()}))
			}
		}
	}
	return lines
}

// paintTransfers paints each ring once, however many routes of one colour share it.
func (p *panel) paintTransfers() {
	type ring struct {
		pixel   geom.Point
		arrives bool
		ink     color.NRGBA
	}
	painted, around := map[ring]bool{}, map[geom.Point]float64{}
	for i, r := range p.Routes {
		for _, t := range p.transfers(r.Paths) {
			if key := (ring{t.pixel, t.arrives, p.routeInk(i)}); !painted[key] {
				// Rings round one spot grow outward, up to a point.
				p.transferRing(t, key.ink, transferRadius+3*min(around[t.pixel], 3))
				painted[key] = true
				around[t.pixel]++
			}
		}
	}
}

// transferRing takes its radius in units.
func (p *pen) transferRing(t transfer, c color.NRGBA, radius float64) {
	const sides, width = 32, 2
	ring := repeated(sides, xy(radius*p.unit, 0))
	for i := range ring {
		ring[i] = ring[i].Add(t.pixel)
	}
	ring = append(ring, ring[0])
	if t.arrives {
		p.dashed(c, width, math.Pi*radius/8, ring)
	} else {
		p.stroke(c, width, ring)
	}
}

func (k *keyList) addTransfers(c color.NRGBA) {
	var leaves, arrives, rides bool
	paths := k.paths()
	for _, each := range k.panels {
		found := each.transfers(paths)
		leaves = leaves || slices.ContainsFunc(found, func(t transfer) bool { return !t.arrives })
		arrives = arrives || slices.ContainsFunc(found, func(t transfer) bool { return t.arrives })
		rides = rides || len(each.rides(paths)) > 0
	}
	if leaves {
		k.add("leaves the storey", 16, func(b geom.Box) { k.transferRing(transfer{pixel: b.Centre()}, c, 7) })
	}
	if arrives {
		k.add("arrives", 16, func(b geom.Box) { k.transferRing(transfer{pixel: b.Centre(), arrives: true}, c, 7) })
	}
	if rides {
		k.addLine("by a link", func(line []geom.Point) { k.dashed(c, routeWidth, rideDash, line) })
	}
}
