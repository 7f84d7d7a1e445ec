package mapfile

import (
	"fmt"

	"l1sp"
	"l1sp/internal/format/maps"
	"l1sp/internal/geom"
)

var directions = map[string]l1sp.Direction{
	"north": l1sp.North, "south": l1sp.South, "east": l1sp.East, "west": l1sp.West,
	"n": l1sp.North, "s": l1sp.South, "e": l1sp.East, "w": l1sp.West,
	"": l1sp.AnyWay, "no": l1sp.AnyWay, "false": l1sp.AnyWay, "0": l1sp.AnyWay,
}

// publicAreas returns the areas of a layout that was joined: first the map's features, and
// then those of Options.Areas.
func (l *layout) publicAreas() (areas []l1sp.Area, err error) {
	add := func(f *maps.Feature, polygons []geom.Polygon) {
		if err == nil && len(polygons) > 0 {
			var area l1sp.Area
			area, err = newArea(f, polygons)
			areas = append(areas, area)
		}
	}
	for _, f := range l.features(maps.Area) {
		if f.Is(maps.Opened) { // to close a door shuts all that it opens
			add(f, l.openings[f.Source])
		} else {
			add(f, f.Polygons)
		}
	}
	for i := range l.areas {
		add(&l.areas[i], l.areas[i].Polygons)
	}
	return areas, err
}

func newArea(f *maps.Feature, polygons []geom.Polygon) (l1sp.Area, error) {
	area := l1sp.Area{Polygons: publicPolygons(polygons), Factor: 1, Properties: f.Texts(), Source: f.Source}
	var ok bool
	if factor := valueOf(area.Properties, "factor"); factor != "" {
		if area.Factor, _, ok = parseAmount(factor); !ok || area.Factor == 0 {
			return area, fmt.Errorf("%s: the factor %s is no plain number above 0; write one such as 2 or 0.5, or leave it empty for 1",
				f.Source, excerpt(factor))
		}
	}
	oneWay := oneWayOf(area.Properties)
	if area.OneWay, ok = directions[oneWay]; !ok {
		return area, fmt.Errorf("%s: the direction %s is unknown; write north, south, east or west, or leave oneway empty",
			f.Source, excerpt(oneWay))
	}
	return area, nil
}
