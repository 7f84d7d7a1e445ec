package mapfile

import (
	"slices"

	"l1sp/internal/format/maps"
	"l1sp/internal/geom"
	"l1sp/internal/space/plan"
)

// cutDoors sets what is opened in a layout's domain, which has no walls of the lines yet. It
// notes the doors that open nothing, and the rooms that no door opens.
func (r *reader) cutDoors(l *layout, lines []geom.Ring, roomOf map[int]*maps.Feature, pen *plan.Pen) error {
	doors := l.features(maps.Opened)
	var walls *plan.Walls
	if len(doors) > 0 {
		d, err := l.withCells()
		if err != nil {
			return err
		}
		walls = plan.NewWalls(d, lines, pen)
	}
	l.openings = map[string][]geom.Polygon{}
	hasDoor := map[*maps.Feature]bool{}
	for _, door := range doors {
		o := r.open(walls, door)
		l.domain.Opened = append(l.domain.Opened, o.Polygons...)
		if door.Is(maps.Area) {
			l.openings[door.Source] = append(l.openings[door.Source], o.Polygons...)
		}
		for _, line := range o.Lines {
			hasDoor[roomOf[line]] = true
		}
		r.judgeDoor(door, o)
	}
	for line := range lines {
		if room := roomOf[line]; room != nil && !hasDoor[room] && !room.Is(maps.Blocked|maps.Opened) {
			r.shutRooms.add(room.Source)
		}
	}
	return nil
}

func (r *reader) open(walls *plan.Walls, door *maps.Feature) (o plan.Opening) {
	for _, p := range door.Polygons {
		walls.OpenPolygon(&o, p)
	}
	for _, line := range door.Lines {
		if r.LineWidth > 0 {
			walls.OpenLine(&o, line)
			r.usedWidth = true
		}
	}
	for _, p := range door.Points {
		if r.DoorWidth > 0 {
			walls.OpenPoint(&o, p, r.DoorWidth)
			r.usedDoorWidth = true
		}
	}
	return o
}

// judgeDoor notes a door that opens nothing. One that is an area or a link has a use still.
func (r *reader) judgeDoor(door *maps.Feature, o plan.Opening) {
	switch {
	case o.Opens:
		r.openDoors[door.Source] = true
	case o.DeadEnd:
		r.deadEndDoors.add(door.Source)
	case !door.Is(maps.Area | maps.Link):
		r.idleDoors.add(door.Source)
	}
}

// warnOfPlan reports what join has noted on all storeys.
func (r *reader) warnOfPlan() {
	// A door on several storeys may lie on a wall of just one.
	opensSomewhere := func(source string) bool { return r.openDoors[source] }
	r.idleDoors.sources = slices.DeleteFunc(r.idleDoors.sources, opensSomewhere)
	r.warnOfEach(r.idleDoors, "this door opens nothing, since it lies on no wall; draw it on its wall")
	r.warnOfEach(r.deadEndDoors, "this door opens nothing, since it does not get through to free space; "+
		"unless it leads outdoors, draw it as a polygon across the whole wall")
	r.warnOfEach(r.shutRooms, "no door opens this room")
	if r.LineWidth > 0 && !r.usedWidth {
		r.Warn(maps.Marked(maps.ErrNoLines, r.main.errorf("lines have a width, but none is an obstacle")))
	}
	if r.DoorWidth > 0 && !r.usedDoorWidth {
		r.Warn(maps.Marked(maps.ErrNoPointDoors, r.main.errorf("doors that are points have a width, but there are none")))
	}
}
