package query

import (
	"math"

	"l1sp/internal/core"
	"l1sp/internal/geom"
	"l1sp/internal/graph"
	"l1sp/internal/query/route"
	"l1sp/internal/space"
)

// A PathStyle is a choice among the many shortest paths of the L1 metric.
type PathStyle uint8

// The styles.
const (
	// Taut turns only at corners.
	Taut PathStyle = iota
	// Axis is axis-parallel except along slanted walls, with few bends.
	Axis
)

// paths is a solver's memory for paths.
type paths struct {
	tracer   *route.Tracer
	unfolder *route.Unfolder
}

// A way is a choice of places, and of their doors unless the path is direct.
type way struct {
	from, to     space.Place
	doorS, doorT int
	direct       bool
	length       int64
}

// Path returns the distance of a pair as Distances does, and appends the points of a
// shortest path to buf: none unless the distance is finite, else at least two. The
// time is proportional to the number of trapezoids that the path crosses.
func (s *Solver) Path(pair geom.Pair, style PathStyle, buf []geom.Point) (float64, []geom.Point) {
	if !s.locate(&s.s, pair.S) || !s.locate(&s.t, pair.T) {
		return math.NaN(), buf
	}
	if s.paths.tracer == nil {
		s.paths = paths{s.atlas.Tracer(), route.NewUnfolder(s.core, s.searcher)}
	}
	best, first := graph.Far/2, len(buf)
	for _, from := range s.s.places {
		for _, to := range s.t.places {
			w := s.bestWay(from, to)
			if w.length > best {
				continue
			}
			if !s.unfold(w) {
				s.lost.Store(true)
				return math.NaN(), buf[:first]
			}
			// A point on a contact may leave to either side: of equals, take the plainer path.
			if points := s.trace(w, style); w.length < best || len(points) < len(buf)-first {
				best, buf = w.length, buf[:first]
				for _, p := range points {
					buf = append(buf, s.user(p.X, p.Y))
				}
			}
		}
	}
	return s.length(best) + s.outside(s.s.overhang, s.t.overhang), buf
}

// bestWay returns the shortest way between two places. Of equals it takes the first,
// so that the path does not depend on the method.
func (s *Solver) bestWay(from, to space.Place) way {
	best := way{from: from, to: to, direct: true, length: s.core.Direct(from, to)}
	for doors := range 4 {
		w := way{from: from, to: to, doorS: doors / 2, doorT: doors % 2}
		s.s.entries[0], s.t.entries[0] = s.entries(w)
		if w.length = s.searcher.Distance(s.s.entries[:1], s.t.entries[:1]); w.length < best.length {
			best = w
		}
	}
	return best
}

// trace draws the path of a way that has been unfolded.
func (s *Solver) trace(w way, style PathStyle) []route.Point {
	from := route.Point{X: float64(w.from.X) + s.s.overhang.X, Y: float64(w.from.Y) + s.s.overhang.Y}
	to := route.Point{X: float64(w.to.X) + s.t.overhang.X, Y: float64(w.to.Y) + s.t.overhang.Y}
	if style == Axis {
		return s.paths.tracer.Axis(from, to, w.from, w.to)
	}
	return s.paths.tracer.Taut(from, to)
}

func (s *Solver) entries(w way) (from, to core.Entry) {
	return s.core.Room(w.from.Trap).Entry(&w.from, w.doorS), s.core.Room(w.to.Trap).Entry(&w.to, w.doorT)
}

// unfold gives the tracer the sleeve of a way.
func (s *Solver) unfold(w way) (ok bool) {
	if w.direct {
		s.paths.tracer.Within(w.from.Trap, w.to.Trap)
		return true
	}
	from, to := s.entries(w)
	crossings, ok := s.paths.unfolder.Crossings(from, to, w.length)
	if ok {
		s.paths.tracer.Through(w.from.Trap, w.doorS, crossings, w.to.Trap, w.doorT)
	}
	return ok
}
