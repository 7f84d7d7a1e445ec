package mapfile

import (
	"fmt"
	"slices"

	"l1sp"
	"l1sp/internal/format/maps"
	"l1sp/internal/geom"
	"l1sp/internal/memory"
	"l1sp/internal/recast"
	"l1sp/internal/space/grid"
	"l1sp/internal/space/plan"
	"l1sp/internal/space/repair"
)

// A layout is what the files hold of one storey.
type layout struct {
	storey string
	own    maps.File   // from the map's own files
	minus  []maps.File // from those of Options.Minus
	areas  []maps.Feature

	// Set by reader.join. The domain lacks the cells of own.Grid.
	domain geom.Domain
	// openings has what each door makes free, by its source.
	openings map[string][]geom.Polygon
}

// features returns those that have any of the roles, in the order of the files.
func (l *layout) features(roles maps.Role) (found []*maps.Feature) {
	for _, f := range append([]maps.File{l.own}, l.minus...) {
		for i := range f.Features {
			if f.Features[i].Is(roles) {
				found = append(found, &f.Features[i])
			}
		}
	}
	return found
}

// withCells returns the domain with the free cells of its grid as polygons.
func (l *layout) withCells() (geom.Domain, error) {
	d := l.domain
	if l.own.Grid == nil {
		return d, nil
	}
	cells, err := l.own.Grid.Polygons(repair.MaxVertices)
	d.Polygons = slices.Concat(d.Polygons, cells)
	return d, err
}

// join makes one domain of a layout.
func (r *reader) join(l *layout) error {
	d := &l.domain
	*d = geom.Domain{Polygons: l.own.Polygons, Obstacles: r.Obstacles || l.own.Obstacles, Blocked: l.own.Blocked}
	if !d.Obstacles {
		l.addFloorOfFeatures()
	}
	if !d.Obstacles && l.own.Grid == nil && len(d.Polygons) == 0 {
		return maps.Marked(maps.ErrNoFloor, r.main.errorf("no polygon is left to be the floor"))
	}
	lines := l.own.BlockedLines
	for _, f := range l.minus {
		d.Blocked = slices.Concat(d.Blocked, f.Blocked, f.Polygons)
		lines = slices.Concat(lines, f.BlockedLines)
	}
	lines, roomOf, err := r.addOutlines(lines, l.features(maps.Room))
	if err != nil {
		return err
	}
	pen := plan.NewPen(r.LineWidth, r.scale(), r.Rotate)
	walls, err := pen.Sweep(lines)
	if err == nil {
		err = r.cutDoors(l, lines, roomOf, pen)
	}
	if err != nil {
		return r.main.errorf("%w", err)
	}
	d.Blocked = append(slices.Clip(d.Blocked), walls...)
	r.usedWidth = r.usedWidth || len(lines) > 0
	return nil
}

// addFloorOfFeatures adds the rooms and links of the map's own files to the floor. An area
// lies on the floor and adds nothing to it, unless there is none for it to lie on.
func (l *layout) addFloorOfFeatures() {
	floor := slices.Clip(l.domain.Polygons)
	var areas []maps.Feature
	for _, f := range l.own.Features {
		switch {
		case f.Is(maps.Blocked | maps.Opened):
		case f.Is(maps.Room):
			floor = append(floor, f.Polygons...)
			for _, line := range f.Lines {
				if len(line.Open()) < len(line) {
					floor = append(floor, geom.Polygon{Rings: []geom.Ring{line}})
				}
			}
		case f.Is(maps.Link):
			floor = append(floor, f.Polygons...)
		case f.Is(maps.Area):
			areas = append(areas, f)
		}
	}
	l.domain.Polygons = floor
	if len(areas) == 0 || l.own.Grid != nil {
		return
	}
	tree := plan.NewBoxTree(floor, func(p geom.Polygon) geom.Box { return geom.BoxOf(p.Rings[0]) })
	for _, area := range areas {
		liesOn := func(i int) bool { return plan.Overlap(area.Polygons, []geom.Polygon{{Rings: floor[i].Rings[:1]}}) }
		if !slices.ContainsFunc(tree.Meeting(area.Box()), liesOn) {
			l.domain.Polygons = append(l.domain.Polygons, area.Polygons...)
		}
	}
}

// addOutlines appends the outlines of rooms to the lines that are walls. It also returns
// the room of each, by the line's position.
func (r *reader) addOutlines(lines []geom.Ring, rooms []*maps.Feature) ([]geom.Ring, map[int]*maps.Feature, error) {
	lines = slices.Clip(lines)
	roomOf := map[int]*maps.Feature{}
	for _, room := range rooms {
		if r.LineWidth == 0 && len(room.Polygons) > 0 {
			return nil, nil, maps.Marked(ErrNeedsWidth, fmt.Errorf("%s: the walls of this room have no width", room.Source))
		}
		first := len(lines)
		lines = append(lines, room.Lines...)
		for _, p := range room.Polygons {
			for _, ring := range p.Rings {
				lines = append(lines, slices.Concat(ring.Open(), ring[:min(len(ring), 1)]))
			}
		}
		for i := first; i < len(lines); i++ {
			roomOf[i] = room
		}
	}
	return lines, roomOf, nil
}

// scale returns the length of one unit of x and of y.
func (r *reader) scale() geom.Point {
	if !r.LonLat {
		return geom.Point{X: 1, Y: 1}
	}
	// The build projects about the middle of the map, or very near it.
	box := r.floorBox()
	for _, f := range r.minus {
		if r.Obstacles || r.main.Obstacles {
			box = box.Union(f.box)
		}
	}
	if r.within != nil {
		box = r.within.box
	}
	const nearPole = 89.9
	return geom.MetresPerDegree(min(max(box.Centre().Y, -nearPole), nearPole))
}

// publicMap returns the map of a layout that was joined.
func (r *reader) publicMap(l *layout) (l1sp.Map, error) {
	const bytesPerPolygon = 64 // its entry in this map, and in the build's
	d := l.domain
	if err := memory.Check(bytesPerPolygon * int64(len(d.Polygons)+len(d.Blocked)+len(d.Opened))); err != nil {
		return l1sp.Map{}, r.main.errorf("%w", err)
	}
	return l1sp.Map{
		Polygons: publicPolygons(d.Polygons), Grid: publicGrid(l.own.Grid), Obstacles: d.Obstacles,
		Blocked: publicPolygons(d.Blocked), Opened: publicPolygons(d.Opened), Within: publicPolygons(r.withinPolygons()),
		CRS: r.system.Name(),
	}, nil
}

func (r *reader) withinPolygons() []geom.Polygon {
	if r.within == nil {
		return nil
	}
	return r.within.Polygons
}

func publicPolygons(polygons []geom.Polygon) (list []l1sp.Polygon) {
	list = slices.Grow(list, len(polygons))
	for _, p := range polygons {
		list = append(list, recast.Rings[l1sp.Ring](p.Rings))
	}
	return list
}

func publicGrid(g *grid.Grid) *l1sp.Grid {
	if g == nil {
		return nil
	}
	return &l1sp.Grid{
		Width: g.Width, Height: g.Height, Free: g.Free,
		Origin: l1sp.Point(g.Origin), CellSize: g.CellSize, YUp: g.YUp, Angle: g.Angle,
	}
}
