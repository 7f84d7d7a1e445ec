package repair

// A role is the part that a polygon plays in a map.
type role uint8

// The roles, in the order in which a polygon set holds them.
const (
	baseRole    role = iota // geom.Domain.Polygons
	blockedRole             // geom.Domain.Blocked
	openedRole              // geom.Domain.Opened
	withinRole              // Options.Within, or the fence of the open plane
	roleCount
)

// A span is a polygon, as a range of the rings of its polygon set.
type span struct {
	first, end int32
	role       role
}

// A polygonSet holds polygons on the lattice.
type polygonSet struct {
	rings    ringSet[vec]
	polygons []span
}

// vertices returns those of all the polygon's rings.
func (s *polygonSet) vertices(p span) []vec {
	return s.rings.points[s.rings.first[p.first]:s.rings.first[p.end]]
}

// inRole returns the polygons of one role.
func (s *polygonSet) inRole(r role) []span {
	from := 0
	for from < len(s.polygons) && s.polygons[from].role < r {
		from++
	}
	to := from
	for to < len(s.polygons) && s.polygons[to].role == r {
		to++
	}
	return s.polygons[from:to]
}

// extract makes s a copy of some polygons of another polygon set, given in order.
func (s *polygonSet) extract(from *polygonSet, polygons []int32) {
	s.rings.points, s.rings.first = s.rings.points[:0], append(s.rings.first[:0], 0)
	s.polygons = s.polygons[:0]
	for _, i := range polygons {
		p := from.polygons[i]
		first := int32(s.rings.count())
		for r := p.first; r < p.end; r++ {
			s.rings.points = append(s.rings.points, from.rings.ring(int(r))...)
			s.rings.endRing()
		}
		p.first, p.end = first, int32(s.rings.count())
		s.polygons = append(s.polygons, p)
	}
}

// spans lists the job's polygons, for the rings of metricRings. The holes of a
// map's only polygon become blocked polygons, which they are in effect, so that
// they can be islands.
func (j *job) spans() []span {
	spans := make([]span, 0, len(j.Polygons)+len(j.Blocked)+1)
	var ring int32
	add := func(rings int, r role) {
		spans = append(spans, span{ring, ring + int32(rings), r})
		ring += int32(rings)
	}
	for r, polygons := range j.byRole() {
		for _, p := range polygons {
			if role(r) != baseRole || j.Obstacles || len(polygons) > 1 || len(p.Rings) < 2 {
				add(len(p.Rings), role(r))
				continue
			}
			add(1, baseRole)
			for range p.Rings[1:] {
				add(1, blockedRole)
			}
		}
	}
	if j.open {
		add(1, withinRole)
	}
	return spans
}
