package reach

import (
	"slices"

	"l1sp/internal/geom"
)

// An axisLine is the line on which x, or else y, has a given value.
type axisLine struct {
	vertical bool
	at       float64
}

// splitLine returns a line across the box through the median start, across the
// longer side if it can. There is none if all starts lie at corners.
func splitLine(box geom.Box, starts []start) (axisLine, bool) {
	var xs, ys []float64
	for _, s := range starts {
		if box.Min.X < s.at.X && s.at.X < box.Max.X {
			xs = append(xs, s.at.X)
		}
		if box.Min.Y < s.at.Y && s.at.Y < box.Max.Y {
			ys = append(ys, s.at.Y)
		}
	}
	size := box.Max.Sub(box.Min)
	line, values := axisLine{}, ys
	if len(ys) == 0 || len(xs) > 0 && size.X > size.Y {
		line.vertical, values = true, xs
	}
	if len(values) == 0 {
		return line, false
	}
	slices.Sort(values)
	line.at = values[len(values)/2]
	return line, true
}

// split returns the parts of a convex ring on the two sides of the line.
func (l axisLine) split(ring geom.Ring) (low, high geom.Ring) {
	if l.vertical {
		return split(ring, func(p geom.Point) float64 { return p.X - l.at }, func(p *geom.Point) { p.X = l.at })
	}
	return split(ring, func(p geom.Point) float64 { return p.Y - l.at }, func(p *geom.Point) { p.Y = l.at })
}

// split returns the parts of a convex ring where a linear function is at most
// zero, and at least zero. Unless it is nil, settle puts each new corner exactly
// on the line between them.
func split(ring geom.Ring, value func(geom.Point) float64, settle func(*geom.Point)) (low, high geom.Ring) {
	low, high = make(geom.Ring, 0, len(ring)+1), make(geom.Ring, 0, len(ring)+1)
	for i, a := range ring {
		b := ring[(i+1)%len(ring)]
		atA, atB := value(a), value(b)
		if atA <= 0 {
			low = append(low, a)
		}
		if atA >= 0 {
			high = append(high, a)
		}
		if atA < 0 && atB > 0 || atA > 0 && atB < 0 {
			share := atA / (atA - atB)
			corner := a.Add(b.Sub(a).Scaled(geom.Point{X: share, Y: share}))
			corner = geom.Box{Min: a, Max: a}.With(b).Clamp(corner)
			if settle != nil {
				settle(&corner)
			}
			low, high = append(low, corner), append(high, corner)
		}
	}
	return low, high
}

// area returns that of a counter-clockwise ring.
func area(ring geom.Ring) float64 {
	twice := 0.0
	for i := 2; i < len(ring); i++ {
		u, v := ring[i-1].Sub(ring[0]), ring[i].Sub(ring[0])
		twice += float64(u.X*v.Y) - float64(u.Y*v.X)
	}
	return twice / 2
}
