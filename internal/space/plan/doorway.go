package plan

import (
	"cmp"
	"math"
	"slices"

	"l1sp/internal/geom"
)

// A doorway is a straight door, seen in a frame in which it runs along the x axis from 0
// to its length. It finds its wall by looking along vertical lines.
//
//	       |     |     |
//	=======|=====|=====|=======   the wall
//	    0--+-----+-----+--length  the door, drawn a little off it
type doorway struct {
	*Walls
	frame  geom.Frame
	length float64
	// slack is how far off its wall the door may be drawn.
	slack float64
	// endsAtJambs says that the opening ends with the door, and not a pen's reach beyond as that of a line.
	endsAtJambs bool
	// linesOnly keeps the door from cutting polygons and gaps in the floor.
	linesOnly bool
}

// A section is the wall of a door, along one vertical line.
type section struct {
	run
	// hasLine and hasBulk say that a swept line, or anything else, is part of it.
	hasLine, hasBulk bool
}

// stations are the shares of a door's length at which it looks for its wall. One of them
// may run along another wall that meets it.
var stations = [...]float64{0.5, 0.2, 0.8}

// cut adds to an opening the cuts through the door's wall. It reports whether they stand in
// for the door's own stroke, because the door is a part of a wall's line.
func (d *doorway) cut(o *Opening) (isOnLine bool) {
	var sections []section
	for _, share := range stations {
		if s, ok := d.sectionAt(float64(share * d.length)); ok {
			sections = append(sections, s)
		}
	}
	if len(sections) == 0 || len(sections) == 1 && !sections[0].hasLine {
		return false
	}
	thinnest := slices.MinFunc(sections, func(a, b section) int { return cmp.Compare(a.length(), b.length()) })
	band := thinnest.run
	for _, s := range sections {
		if s.length() <= 2*thinnest.length() { // a thicker one runs through something else too
			band = band.hull(s.run)
		}
	}
	isOnLine = d.cutLines(o, band)
	if thinnest.hasBulk {
		o.add(toUser(d.frame, through(thinnest.run, -d.overhang(), d.length+d.overhang())))
	}
	return isOnLine
}

// overhang is how far the opening reaches past each end of the door.
func (d *doorway) overhang() float64 {
	if d.endsAtJambs {
		return 0
	}
	return d.pen.reach
}

// hasSquareJambs says that the cut ends at right angles to the door, and not in the pen's
// corners. On a wall that just misses an axis, those would leave a sliver beside each end.
func (d *doorway) hasSquareJambs() bool {
	const sin10 = 0.1736
	pen := d.pen.frame
	sin, cos := float64(d.frame.Sin*pen.Cos)-float64(d.frame.Cos*pen.Sin), float64(d.frame.Cos*pen.Cos)+float64(d.frame.Sin*pen.Sin)
	return d.endsAtJambs || min(math.Abs(sin), math.Abs(cos)) < sin10
}

// sectionAt returns the nearest solid that can be the door's wall, with its further layers.
func (d *doorway) sectionAt(x float64) (section, bool) {
	solids := d.solids(d.frame, x, d.slack+2*d.thickest())
	solids = slices.DeleteFunc(solids, func(s solid) bool {
		return s.material == sweptLine && !s.lo.edge.isLevel() || s.material != sweptLine && d.linesOnly
	})
	var seed *solid
	for i, s := range solids {
		if d.mayLieOn(s) && (seed == nil || s.distanceTo(0) < seed.distanceTo(0)) {
			seed = &solids[i]
		}
	}
	if seed == nil {
		return section{}, false
	}
	// A door that is inside something thick has no wall, whatever lies near.
	holdsDoor := func(s solid) bool { return s.material == blockedPolygon && s.distanceTo(0) == 0 }
	if seed.distanceTo(0) > 0 && slices.ContainsFunc(solids, holdsDoor) {
		return section{}, false
	}
	wall := section{run: seed.run}
	for grew := true; grew; {
		grew = false
		for _, s := range solids {
			if wider := wall.hull(s.run); wider.length() > wall.length() && d.isLayer(s, wall.run, seed.run) {
				wall.run, grew = wider, true
			}
		}
	}
	for _, s := range solids {
		if s.lo.y >= wall.lo.y && s.hi.y <= wall.hi.y {
			wall.hasLine = wall.hasLine || s.material == sweptLine
			wall.hasBulk = wall.hasBulk || s.material != sweptLine
		}
	}
	return wall, true
}

// thickest bounds the wall of a door that lies on its face. A door inside a wall may have
// one twice as thick. What is thicker is no wall, but a rack or a house.
func (d *doorway) thickest() float64 { return max(d.length, 4*d.pen.reach) }

// mayLieOn reports whether a solid is near and thin enough to be the door's wall.
func (d *doorway) mayLieOn(s solid) bool {
	distance := s.distanceTo(0)
	switch {
	case distance > d.slack:
		return false
	case s.material == sweptLine:
		return true
	case !s.lo.edge.isLevel() && !s.hi.edge.isLevel():
		return false
	case s.surroundsDoor():
		return s.length() <= 2*d.thickest()
	case distance <= d.pen.reach || d.endsAtJambs:
		return s.length() <= d.thickest()
	}
	return s.length() <= min(d.thickest(), 8*d.pen.reach)
}

// isLayer reports whether a solid is part of the wall that has grown from a seed, as the
// outline of the next room is, and the gap between the two rooms' floors.
func (d *doorway) isLayer(s solid, wall, seed run) bool {
	gap := -wall.overlap(s.run)
	switch {
	case wall.hull(s.run).length() > 2*d.thickest():
		return false
	case s.material == sweptLine:
		return gap <= d.pen.reach
	case gap > seed.length()/16:
		return false
	case s.material == noFloor:
		return s.length() <= min(d.thickest(), 6*seed.length())
	}
	return s.length() <= 1.75*seed.length() || s.surroundsDoor() && s.length() <= d.thickest()
}

// surroundsDoor reports whether the door lies well inside a run, and not just on its face.
func (r run) surroundsDoor() bool { return min(-r.lo.y, r.hi.y) > r.length()/8 }

// cutLines sweeps the pen along the parts of the walls' lines that run beside the door,
// within a band. The cut thus has the very faces of its wall, and leaves no film.
func (d *doorway) cutLines(o *Opening, band run) (isOnLine bool) {
	reach := d.pen.reach
	window := geom.Box{Min: geom.Point{Y: band.lo.y - reach/2}, Max: geom.Point{X: d.length, Y: band.hi.y + reach/2}}
	if d.hasSquareJambs() {
		window = window.Padded(geom.Point{X: 3 * reach})
	}
	for _, i := range d.segmentTree.Meeting(userBox(d.frame, window)) {
		wall := d.segments[i]
		seen := wall.in(d.frame)
		from, to := seen.clip(window)
		if from >= to || !seen.isLevel() {
			continue
		}
		ring := d.pen.stroke(wall.at(from), wall.at(to))
		if d.hasSquareJambs() {
			cut := between(toFrame(d.frame, ring), -d.overhang(), d.length+d.overhang())
			if ring = toUser(d.frame, cut); !hasArea(cut, reach) {
				continue
			}
		}
		o.add(ring)
		beside := segment{seen.at(from), seen.at(to)}.box()
		shared := min(beside.Max.X, d.length) - max(beside.Min.X, 0)
		if shared > min(reach, d.length/4) {
			o.Lines = append(o.Lines, wall.line)
		}
		isOnLine = isOnLine || shared >= d.length-reach/2 && max(-beside.Min.Y, beside.Max.Y) <= reach/2
	}
	return isOnLine
}

// hasArea reports whether a cut is longer than rounding noise, for a pen of some reach.
func hasArea(cut geom.Ring, reach float64) bool {
	box := geom.BoxOf(cut)
	return box.Max.X-box.Min.X > 1e-6*reach
}

// through returns the ring that cuts a wall between its two faces, from one x to another.
func through(wall run, left, right float64) geom.Ring {
	// A face that bends within the door may bulge past the line of its edge. One that is
	// askew was rounded, and a copy of it may stand out a little.
	heightAt := func(f face, x, outward float64) float64 {
		bulge := float64(outward * wall.length() / 2)
		switch box := f.edge.box(); {
		case !f.edge.isLevel():
			return f.y + bulge
		case box.Min.X > left || box.Max.X < right:
			return f.edge.yAt(x) + bulge/4
		case box.Min.Y != box.Max.Y:
			return f.edge.yAt(x) + bulge/32
		}
		return f.edge.yAt(x)
	}
	return geom.Ring{
		{X: left, Y: heightAt(wall.lo, left, -1)}, {X: right, Y: heightAt(wall.lo, right, -1)},
		{X: right, Y: heightAt(wall.hi, right, 1)}, {X: left, Y: heightAt(wall.hi, left, 1)},
	}
}
