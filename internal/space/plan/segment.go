package plan

import (
	"iter"
	"math"

	"l1sp/internal/geom"
)

// Products are converted to float64 throughout this package. That forbids fused
// multiply-adds, so every platform makes the same polygons.

type segment struct{ a, b geom.Point }

// segmentsOf gives the segments of a line. A line of one point has one, of no length.
func segmentsOf(line geom.Ring) iter.Seq[segment] {
	return func(yield func(segment) bool) {
		for i := range max(len(line)-1, min(len(line), 1)) {
			if !yield(segment{line[i], line[min(i+1, len(line)-1)]}) {
				return
			}
		}
	}
}

// edgesOf gives the edges of a ring.
func edgesOf(ring geom.Ring) iter.Seq[segment] {
	return func(yield func(segment) bool) {
		for i, a := range ring {
			if !yield(segment{a, ring[(i+1)%len(ring)]}) {
				return
			}
		}
	}
}

func polygonOf(ring geom.Ring) geom.Polygon { return geom.Polygon{Rings: []geom.Ring{ring}} }

func dot(p, q geom.Point) float64 { return float64(p.X*q.X) + float64(p.Y*q.Y) }

func norm(p geom.Point) float64 { return math.Sqrt(dot(p, p)) }

func (s segment) direction() geom.Point { return s.b.Sub(s.a) }

func (s segment) box() geom.Box { return geom.NoBox().With(s.a).With(s.b) }

// in returns the segment in the coordinates of a frame.
func (s segment) in(f geom.Frame) segment { return segment{f.ToMetric(s.a), f.ToMetric(s.b)} }

// at returns the point at a share of the way from a to b.
func (s segment) at(share float64) geom.Point {
	if share == 1 {
		return s.b
	}
	return s.a.Add(s.direction().Scaled(geom.Point{X: share, Y: share}))
}

// yAt returns the height of the segment's line, which must not be vertical.
func (s segment) yAt(x float64) float64 { return s.at((x - s.a.X) / (s.b.X - s.a.X)).Y }

// isLevel reports whether the segment is within 30 degrees of the x axis.
func (s segment) isLevel() bool {
	const tan30 = 0.5774
	d := s.direction()
	return math.Abs(d.Y) < tan30*math.Abs(d.X)
}

// distanceToOrigin is Euclidean.
func (s segment) distanceToOrigin() float64 {
	d := s.direction()
	if dot(d, d) == 0 {
		return norm(s.a)
	}
	return norm(s.at(min(max(-dot(s.a, d)/dot(d, d), 0), 1)))
}

// clip returns the shares of the segment between which it lies in a box. They are in the
// wrong order if it misses the box (Liang and Barsky).
func (s segment) clip(box geom.Box) (from, to float64) {
	from, to = 0, 1
	narrow := func(start, step, lo, hi float64) {
		if step != 0 {
			enter, leave := (lo-start)/step, (hi-start)/step
			from, to = max(from, min(enter, leave)), min(to, max(enter, leave))
		} else if start < lo || start > hi {
			to = -1
		}
	}
	d := s.direction()
	narrow(s.a.X, d.X, box.Min.X, box.Max.X)
	narrow(s.a.Y, d.Y, box.Min.Y, box.Max.Y)
	return from, to
}

// frameAlong returns the frame whose x axis runs from a point in a direction, and whose
// units are those of the metric.
func frameAlong(origin, direction, scale geom.Point) geom.Frame {
	d := direction.Scaled(scale)
	return geom.Frame{Origin: origin, Scale: scale, Cos: d.X / norm(d), Sin: d.Y / norm(d)}
}

// quarterTurned returns the frame whose y axis is the x axis of f.
func quarterTurned(f geom.Frame) geom.Frame {
	f.Cos, f.Sin = f.Sin, -f.Cos
	return f
}

// userBox returns a box that holds a box of a frame.
func userBox(f geom.Frame, box geom.Box) geom.Box {
	return geom.BoxOf(toUser(f, box.Ring()))
}

func toUser(f geom.Frame, ring geom.Ring) geom.Ring { return mapped(ring, f.ToUser) }

func toFrame(f geom.Frame, ring geom.Ring) geom.Ring { return mapped(ring, f.ToMetric) }

func mapped(ring geom.Ring, move func(geom.Point) geom.Point) geom.Ring {
	moved := make(geom.Ring, len(ring))
	for i, p := range ring {
		moved[i] = move(p)
	}
	return moved
}

// between returns the part of a convex ring from one x to another (Sutherland and Hodgman).
func between(ring geom.Ring, left, right float64) geom.Ring {
	for _, side := range []struct{ x, inward float64 }{{left, 1}, {right, -1}} {
		isIn := func(p geom.Point) bool { return (p.X-side.x)*side.inward >= 0 }
		var kept geom.Ring
		for edge := range edgesOf(ring) {
			if isIn(edge.a) {
				kept = append(kept, edge.a)
			}
			if isIn(edge.a) != isIn(edge.b) {
				kept = append(kept, geom.Point{X: side.x, Y: edge.yAt(side.x)})
			}
		}
		ring = kept
	}
	return ring
}
