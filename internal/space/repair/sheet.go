package repair

// A layer is the part that a polygon plays in a map.
type layer uint8

// The layers, in the order in which a sheet holds them.
const (
	baseLayer    layer = iota // geom.Domain.Polygons
	blockedLayer              // geom.Domain.Blocked
	openedLayer               // geom.Domain.Opened
	withinLayer               // Options.Within, or the fence of the open plane
	layerCount
)

// A span is a polygon, as a range of the rings of its sheet.
type span struct {
	first, end int32
	layer      layer
	evenOdd    bool
}

// A sheet holds polygons on the lattice.
type sheet struct {
	rings    ringSet[vec]
	polygons []span
}

// vertices returns those of all the polygon's rings.
func (s *sheet) vertices(p span) []vec {
	return s.rings.points[s.rings.first[p.first]:s.rings.first[p.end]]
}

// layer returns the polygons of one layer.
func (s *sheet) layer(l layer) []span {
	from := 0
	for from < len(s.polygons) && s.polygons[from].layer < l {
		from++
	}
	to := from
	for to < len(s.polygons) && s.polygons[to].layer == l {
		to++
	}
	return s.polygons[from:to]
}

// extract makes s a copy of some polygons of another sheet, given in order.
func (s *sheet) extract(from *sheet, polygons []int32) {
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
	add := func(rings int, l layer, evenOdd bool) {
		spans = append(spans, span{ring, ring + int32(rings), l, evenOdd})
		ring += int32(rings)
	}
	for l, polygons := range j.layers() {
		for _, p := range polygons {
			if layer(l) != baseLayer || j.Obstacles || len(polygons) > 1 || p.EvenOdd || len(p.Rings) < 2 {
				add(len(p.Rings), layer(l), p.EvenOdd)
				continue
			}
			add(1, baseLayer, false)
			for range p.Rings[1:] {
				add(1, blockedLayer, false)
			}
		}
	}
	if j.open {
		add(1, withinLayer, false)
	}
	return spans
}
