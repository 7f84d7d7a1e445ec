package mapfile

import (
	"l1sp"
	"l1sp/internal/format/maps"
	"l1sp/internal/space/plan"
)

// A Site is a building, with the options of its build that its files may decide.
type Site struct {
	l1sp.Building
	// LonLat is that of the options, or true for an IMDF venue.
	LonLat bool
	// Rotate is that of the options, or what AutoRotate found.
	Rotate float64
}

// ReadBuilding is Read for l1sp.BuildStoreys: it also gives storeys, links and areas, and
// reads IMDF venues. The name may be empty if Options.StoreyFiles are given. A map without
// storeys has one, which has no name.
func ReadBuilding(name string, opt Options) (Site, error) {
	r, err := newReader(name, opt)
	if err != nil {
		return Site{}, err
	}
	return r.readBuilding(name)
}

func (r *reader) readBuilding(name string) (site Site, err error) {
	if err := r.readAll(name); err != nil {
		return Site{}, err
	}
	if err := r.checkSelection(); err != nil {
		return Site{}, err
	}
	if r.system, err = r.checkSystems(); err != nil {
		return Site{}, err
	}
	if r.AutoRotate {
		r.Rotate = r.directionOfWalls()
	}
	if err := r.divideIntoStoreys(); err != nil {
		return Site{}, err
	}
	site = Site{Building: l1sp.Building{StoreyCost: r.StoreyCost}, LonLat: r.LonLat, Rotate: r.Rotate}
	for _, l := range r.layouts {
		storey, err := r.publicStorey(l)
		if err != nil {
			return Site{}, err
		}
		site.Storeys = append(site.Storeys, storey)
	}
	r.warnOfPlan()
	if site.Links, err = r.allLinks(); err != nil {
		return Site{}, err
	}
	return site, nil
}

func (r *reader) publicStorey(l *layout) (storey l1sp.Storey, err error) {
	storey.Name = l.storey
	if err = r.join(l); err != nil {
		return storey, err
	}
	if storey.Map, err = r.publicMap(l); err != nil {
		return storey, err
	}
	storey.Areas, err = l.publicAreas()
	return storey, err
}

// directionOfWalls returns that of most of the map's edges and lines. Doors are no walls.
func (r *reader) directionOfWalls() float64 {
	compass := plan.Compass{Scale: r.scale()}
	for _, f := range append(r.floors(), r.minus...) {
		if f.Grid != nil && f == r.main {
			return f.Grid.Angle
		}
		compass.AddPolygons(f.Polygons)
		compass.AddPolygons(f.Blocked)
		for _, line := range f.BlockedLines {
			compass.AddLine(line)
		}
		for _, room := range f.Features {
			if room.Is(maps.Room) && !room.Is(maps.Blocked) {
				compass.AddPolygons(room.Polygons)
				for _, line := range room.Lines {
					compass.AddLine(line)
				}
			}
		}
	}
	return compass.Degrees()
}
