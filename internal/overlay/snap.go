package overlay

import (
	"cmp"
	"math"
	"slices"

	"l1sp/internal/geom"
	"l1sp/internal/locate"
	"l1sp/internal/overlay/floor"
)

// A blocked spot stays on its storey, whose floor offers the nearest points of each part of free
// space. Of the pairs of those that a way joins, that with the least total move counts, and of
// equals the cheapest.

// A place is a free spot that stands for a given one.
type place struct {
	Spot
	// slidesTo differs from the spot's position if every point up to it is as near.
	slidesTo geom.Point
	move     float64
	// side is that of a floor.Candidate.
	side geom.Point
}

func (p place) slides() bool { return p.slidesTo != p.Position() }

// inside returns a spot that is in the place's own part of free space, and in no other.
func (p place) inside() Spot { return spotAt(p.Position().Add(p.side), p.Storey) }

// tie returns the difference up to which two moves, or two costs, count as equal.
func (g *Graph) tie() float64 { return g.info.Tolerance / 4 }

// toll returns what the move to a place adds to a cost.
func (s *Solver) toll(p place) float64 {
	if s.options.Counted {
		return p.move
	}
	return 0
}

// placesWithin returns those of a spot whose moves are within a radius, nearest first. A free spot has one.
func (s *Solver) placesWithin(p Spot, radius float64) (places []place) {
	if s.checkFree(p) == nil {
		return []place{{Spot: p, slidesTo: p.Position()}}
	}
	if radius == 0 || !s.has(p.Storey) || s.fault != nil {
		return nil
	}
	for _, c := range s.floor(p.Storey).AppendCandidates(nil, p.Position(), radius) {
		offered := place{spotAt(c.At, p.Storey), c.End, c.Move, c.Side}
		if (c.InMain || !s.options.ToMain) && !slices.Contains(places, offered) {
			places = append(places, offered)
		}
	}
	slices.SortStableFunc(places, func(a, b place) int { return cmp.Compare(a.move, b.move) })
	return places
}

// wider returns the next radius to try, after 0 or an earlier one. The work of a floor grows with
// the area that it searches, so a generous limit is approached by steps.
func (g *Graph) wider(radius float64) float64 {
	extent := max(g.info.Bounds.Extent(), 1)
	if radius > 4*extent {
		return math.Inf(1)
	}
	return max(4*radius, extent/256)
}

// nearestPlaces returns those of a spot's places within a limit that have the least move.
func (s *Solver) nearestPlaces(p Spot, limit float64) []place {
	for radius := s.wider(0); ; radius = s.wider(radius) {
		if places := s.placesWithin(p, min(radius, limit)); len(places) > 0 || radius >= limit {
			return s.leading(places)
		}
	}
}

// leading returns the first of some sorted places, and those that tie with it.
func (g *Graph) leading(places []place) []place {
	n := 0
	for n < len(places) && places[n].move <= places[0].move+g.tie() {
		n++
	}
	return places[:n]
}

// A meeting is the two places between which a point and a site are measured.
type meeting struct {
	point, site place
	cost        float64
	// passed marks those of the two that passed over a nearer place.
	passed locate.Ends
}

// meet applies the rule to a point and a site. Outward is from the point to the site. If no way
// joins them, each takes its nearest place.
func (s *Solver) meet(point, site Spot, way floor.Way) meeting {
	for radius := s.wider(0); ; radius = s.wider(radius) {
		points := s.placesWithin(point, min(radius, s.options.Limit))
		sites := s.placesWithin(site, min(radius, s.options.SiteLimit))
		isLast := radius >= max(s.options.Limit, s.options.SiteLimit)
		if len(points) == 0 || len(sites) == 0 {
			if isLast {
				return meeting{cost: math.NaN()}
			}
			continue
		}
		// A place beyond the radius cannot be part of a total within it.
		mostMove := radius
		if isLast {
			mostMove = math.Inf(1)
		}
		if m := s.meetAmong(points, sites, way, mostMove); m.cost < math.Inf(1) || isLast {
			return m
		}
	}
}

// meetAmong applies the rule to the pairs of places whose moves total at most mostMove.
func (s *Solver) meetAmong(points, sites []place, way floor.Way, mostMove float64) meeting {
	best := meeting{point: points[0], site: sites[0], cost: math.Inf(1)}
	nearest := best
	points, sites = s.withSlides(points, sites), s.withSlides(sites, points)
	// Pairs are taken by rising total: each point stands at the next site that it has not tried.
	next := make([]int, len(points))
	total := func(i int) float64 { return points[i].move + sites[next[i]].move }
	for s.fault == nil {
		i := -1
		for k := range points {
			if next[k] < len(sites) && (i < 0 || total(k) < total(i)) {
				i = k
			}
			if next[k] == 0 {
				break // later points have no less a total
			}
		}
		if i < 0 || total(i) > mostMove {
			break
		}
		point, site := points[i], sites[next[i]]
		if cost := s.freeCost(point.Spot, site.Spot, way) + s.toll(point) + s.toll(site); cost < best.cost {
			best, mostMove = meeting{point: point, site: site, cost: cost}, min(mostMove, total(i)+s.tie())
		}
		next[i]++
	}
	if best.point.move > nearest.point.move+s.tie() {
		best.passed |= locate.Start
	}
	if best.site.move > nearest.site.move+s.tie() {
		best.passed |= locate.Target
	}
	return best
}

// withSlides adds, to places that slide along a wall, its points straight above or below where a
// walk may go next: the ends on their storey, and some other places. Towards anything else an end
// of the wall's stretch is as good.
func (s *Solver) withSlides(places, others []place) []place {
	if !slices.ContainsFunc(places, place.slides) {
		return places
	}
	goals := slices.Clone(s.levels[places[0].Storey].ends)
	for _, other := range others {
		goals = append(goals, other.Position())
	}
	var all []place
	metricX := func(p geom.Point) float64 { return s.info.Frame.ToMetric(p).X }
	for _, p := range places {
		all = append(all, p)
		if !p.slides() {
			continue
		}
		first, last := metricX(p.Position()), metricX(p.slidesTo)
		for _, goal := range goals {
			if along := (metricX(goal) - first) / (last - first); along > 0 && along < 1 {
				at := p.Position().Add(p.slidesTo.Sub(p.Position()).Scaled(geom.Point{X: along, Y: along}))
				all = append(all, place{Spot: spotAt(at, p.Storey), slidesTo: at, move: p.move})
			}
		}
	}
	return all
}

func (s *Solver) notePassOver(position int, m meeting) {
	if m.passed != 0 {
		s.PassOvers = append(s.PassOvers, locate.PassOver{Position: position, Ends: m.passed})
	}
}

// Snap returns the spots between which a pair is measured, and its cost.
func (s *Solver) Snap(given Pair) (Pair, float64) {
	m := s.meet(given.S, given.T, floor.Outward)
	return Pair{m.point.Spot, m.site.Spot}, m.cost
}
