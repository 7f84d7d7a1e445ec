package mapfile

import (
	"context"
	"slices"

	"l1sp"
	"l1sp/internal/format/maps"
	"l1sp/internal/geom"
	"l1sp/internal/space/plan"
	"l1sp/internal/space/repair"
)

// A linker makes links of the features that Options.Link picks.
type linker struct {
	*reader
	free  []*plan.FreeSpace // by storey; nil for one that has no link
	links []l1sp.Link
	// blocked are the features that have no free point on a storey, and moved those that have it beside an obstacle.
	blocked, moved findings
	joins          map[string]bool // by source
}

// A shaft is one part of a link feature: a polygon, or else a point.
type shaft struct {
	linkFeature
	polygons []geom.Polygon // one, or none
	middle   geom.Point
}

func (r *reader) linksOfFeatures() ([]l1sp.Link, error) {
	k := &linker{reader: r, free: make([]*plan.FreeSpace, len(r.layouts)), joins: map[string]bool{}}
	if err := k.findFreeSpace(); err != nil {
		return nil, err
	}
	lone := make([][]shaft, len(r.layouts)) // those on just one storey, by that
	for _, f := range r.linkFeatures {
		for _, line := range f.Lines {
			if err := k.chain(f, k.endsOfLine(f, line)); err != nil {
				return nil, err
			}
		}
		for _, s := range shaftsOf(f) {
			if len(f.storeys) == 1 {
				lone[f.storeys[0]] = append(lone[f.storeys[0]], s)
			} else if err := k.chain(f, k.endsOf(s)); err != nil {
				return nil, err
			}
		}
	}
	if err := k.stack(lone); err != nil {
		return nil, err
	}
	var idle findings
	for _, f := range r.linkFeatures {
		if !k.joins[f.Source] && !k.blocked.has[f.Source] {
			idle.add(f.Source)
		}
	}
	r.warnOfEach(k.moved, "this link lies in an obstacle on one of its storeys, and stops at the nearest free point there")
	r.warnOfEach(k.blocked, "this link has no free point on one of its storeys, and does not stop there")
	r.warnOfEach(idle, "this link joins nothing: it names one storey, and no other link lies right above or below it")
	return k.links, nil
}

func (k *linker) findFreeSpace() error {
	opt := repair.Options{Within: k.withinPolygons(), Reach: geom.Point{X: k.ClearanceX, Y: k.ClearanceY}, Rotate: k.Rotate, LonLat: k.LonLat}
	for _, f := range k.linkFeatures {
		for _, storey := range f.storeys {
			if k.free[storey] != nil {
				continue
			}
			d, err := k.layouts[storey].withCells()
			if err == nil {
				k.free[storey], err = plan.NewFreeSpace(context.Background(), d, opt)
			}
			if err != nil && k.hasStoreys() {
				return k.main.errorf("storey %s: %w", excerpt(k.layouts[storey].storey), err)
			}
			if err != nil {
				return k.main.errorf("%w", err)
			}
		}
	}
	return nil
}

func shaftsOf(f linkFeature) (shafts []shaft) {
	for i, p := range f.Polygons {
		shafts = append(shafts, shaft{f, f.Polygons[i : i+1], plan.Middle(p)})
	}
	for _, p := range f.Points {
		shafts = append(shafts, shaft{f, nil, p})
	}
	return shafts
}

// leeway is how far a point may move to be free: out of a wall, and by the clearance.
func (k *linker) leeway() float64 { return 1.0625 * (k.LineWidth + max(k.ClearanceX, k.ClearanceY)) }

// endOn returns a free spot near the middle of a shaft. That lies inside its polygon, unless
// the polygon is an obstacle.
func (k *linker) endOn(s shaft, storey int) (l1sp.Spot, bool) {
	radius, passes := k.leeway(), func(geom.Point) bool { return true }
	if s.polygons != nil {
		radius += s.box().Scaled(k.free[storey].Frame.Scale).Extent()
	}
	if s.polygons != nil && !s.Is(maps.Blocked) {
		passes = func(p geom.Point) bool { return plan.Contains(s.polygons, p) }
	}
	p, found := k.free[storey].Near(s.middle, radius, passes)
	if !found && s.polygons == nil {
		if shaft := k.layouts[storey].obstacleAround(s.middle); !shaft.Empty() {
			if p, found = k.free[storey].Near(s.middle, radius+shaft.Scaled(k.free[storey].Frame.Scale).Extent(), passes); found {
				k.moved.add(s.Source)
			}
		}
	}
	if !found {
		k.blocked.add(s.Source)
	}
	return l1sp.Spot{X: p.X, Y: p.Y, Storey: storey}, found
}

// obstacleAround returns the box of a blocked polygon, or of a hole in the floor, that holds a point.
func (l *layout) obstacleAround(p geom.Point) geom.Box {
	var rings []geom.Ring
	for _, polygon := range l.domain.Blocked {
		rings = append(rings, polygon.Rings[0])
	}
	for _, polygon := range l.domain.Polygons {
		if l.domain.Obstacles {
			rings = append(rings, polygon.Rings[0])
		} else {
			rings = append(rings, polygon.Rings[1:]...)
		}
	}
	for _, ring := range rings {
		if box := geom.BoxOf(ring); box.Contains(p) && plan.Contains([]geom.Polygon{{Rings: []geom.Ring{ring}}}, p) {
			return box
		}
	}
	return geom.NoBox()
}

func (s shaft) box() geom.Box {
	if s.polygons == nil {
		return geom.Box{Min: s.middle, Max: s.middle}
	}
	return geom.BoxOf(s.polygons[0].Rings[0])
}

// endsOf returns the spots at which a shaft stops. They lie above one another if any of them
// is free on all storeys.
func (k *linker) endsOf(s shaft) (ends []l1sp.Spot) {
	for _, storey := range s.storeys {
		if end, found := k.endOn(s, storey); found {
			ends = append(ends, end)
		}
	}
	for _, shared := range ends {
		isBlocked := func(end l1sp.Spot) bool { return !k.free[end.Storey].Holds(geom.Point{X: shared.X, Y: shared.Y}) }
		if !slices.ContainsFunc(ends, isBlocked) {
			for i := range ends {
				ends[i].X, ends[i].Y = shared.X, shared.Y
			}
			break
		}
	}
	return ends
}

// endsOfLine leads a line from its first point on the lowest storey to its last on the
// highest, or down if OpenStreetMap's tag says so. On one storey it joins its two ends.
func (k *linker) endsOfLine(f linkFeature, line geom.Ring) (ends []l1sp.Spot) {
	storeys := slices.Clone(f.storeys)
	if len(storeys) == 1 {
		storeys = append(storeys, storeys[0])
	}
	if f.Text("incline") == "down" {
		slices.Reverse(storeys)
	}
	for i, storey := range storeys {
		if end, found := k.endOn(shaft{f, nil, line[i*(len(line)-1)/(len(storeys)-1)]}, storey); found {
			ends = append(ends, end)
		}
	}
	return ends
}

// chain links each end to the next.
func (k *linker) chain(f linkFeature, ends []l1sp.Spot) (err error) {
	properties := f.Texts()
	for i := 1; i < len(ends) && err == nil; i++ {
		k.joins[f.Source] = true
		k.links, err = appendLink(k.links, l1sp.Link{From: ends[i-1], To: ends[i], Properties: properties, Source: f.Source})
	}
	return err
}

// stack joins the shafts that are drawn on each storey anew: each to those right above it.
func (k *linker) stack(lone [][]shaft) error {
	trees := make([]plan.BoxTree, len(lone))
	for storey, shafts := range lone {
		trees[storey] = plan.NewBoxTree(shafts, shaft.box)
	}
	for storey, shafts := range lone {
		for _, s := range shafts {
			for _, upper := range k.shaftsAbove(s, lone[storey+1:], trees[storey+1:]) {
				from, hasStart := k.endOn(s, storey)
				to, hasEnd := k.endOn(upper, upper.storeys[0])
				if !hasStart || !hasEnd {
					continue
				}
				k.joins[upper.Source] = true
				if err := k.chain(s.linkFeature, []l1sp.Spot{from, to}); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

// shaftsAbove returns those that overlap a shaft on the next storey. It passes storeys that
// have no floor there, as a lift of a venue passes any.
func (k *linker) shaftsAbove(s shaft, higher [][]shaft, trees []plan.BoxTree) (above []shaft) {
	category := func(s shaft) string { return s.Text(imdfCategory) }
	for i, shafts := range higher {
		for _, j := range trees[i].Meeting(s.box()) {
			other := shafts[j]
			overlaps := s.middle == other.middle || plan.Contains(s.polygons, other.middle) ||
				plan.Contains(other.polygons, s.middle) || plan.Overlap(s.polygons, other.polygons)
			if overlaps && (!k.isVenue || category(s) == category(other)) {
				above = append(above, other)
			}
		}
		d := k.layouts[s.storeys[0]+1+i].domain
		hasFloor := d.Obstacles || len(d.Polygons) == 0 || plan.Contains(d.Polygons, s.middle)
		if len(above) > 0 || hasFloor && (!k.isVenue || category(s) != imdfLift) {
			break
		}
	}
	return above
}
