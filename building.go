package l1sp

import (
	"maps"

	"l1sp/internal/overlay"
	"l1sp/internal/overlay/areas"
	"l1sp/internal/overlay/floor"
)

// The limits of a building.
const (
	MaxStoreys = overlay.MaxStoreys
	MaxLinks   = overlay.MaxLinks
	MaxAreas   = areas.Max
)

// A Building is a site of one storey or more, with the links that join them. All storeys share
// one system of coordinates.
type Building struct {
	// Storeys are listed from the bottom up.
	Storeys []Storey
	Links   []Link
	// StoreyCost is what a link without a Cost pays for each storey that it climbs or descends.
	StoreyCost float64
}

// A Storey is one floor of a building.
type Storey struct {
	// Name differs from those of the other storeys. It may be empty if there is only one.
	Name string
	Map  Map
	// Areas may overlap. The factor and the direction of the later one then hold.
	Areas []Area
}

// A Link is a way between two free spots, such as stairs, a lift or a ferry.
type Link struct {
	From, To Spot
	// Cost is 0 or more, and may be less than the ends are apart. Nil stands for |dx| + |dy|
	// between the ends, plus Building.StoreyCost for each storey between them.
	Cost *float64
	// OneWay forbids the way back from To.
	OneWay bool
	// Properties are what QueryOptions.Closed chooses by.
	Properties map[string]string
	// Source names the link in errors, as in "links.csv:3". If it is empty, its position does.
	Source string
}

// An Area is a part of a storey with rules of its own. It adds no free space and takes none away.
type Area struct {
	Polygons []Polygon
	// Factor multiplies the length of a step inside. Zero stands for 1.
	Factor float64
	// OneWay forbids steps inside that go the opposite way.
	OneWay Direction
	// Properties are what QueryOptions.Closed chooses by.
	Properties map[string]string
	// Source names the area in errors, as in "areas.csv:3". If it is empty, its position does.
	Source string
}

// A Direction is one along the metric's axes.
type Direction uint8

// The directions. North is towards greater y, and East towards greater x.
const (
	AnyWay = Direction(floor.AnyWay)
	North  = Direction(floor.North)
	South  = Direction(floor.South)
	East   = Direction(floor.East)
	West   = Direction(floor.West)
)

// Links returns those of a building, each with its cost. A route names them by position.
func (ix *Index) Links() []Link {
	if !ix.isBuilding() {
		return nil
	}
	var links []Link
	for _, l := range ix.building.plan.Links {
		links = append(links, Link{Spot(l.From), Spot(l.To), new(l.Cost), l.OneWay, maps.Clone(l.Properties), l.Source})
	}
	return links
}

// Areas returns those of a storey, each with its factor.
func (ix *Index) Areas(storey int) []Area {
	if !ix.isBuilding() || !ix.hasStorey(storey) {
		return nil
	}
	var areas []Area
	for _, a := range ix.building.plan.Storeys[storey].Areas {
		areas = append(areas, Area{publicPolygons(a.Polygons), a.Factor, Direction(a.OneWay), maps.Clone(a.Properties), a.Source})
	}
	return areas
}
