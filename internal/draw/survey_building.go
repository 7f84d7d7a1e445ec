package draw

import (
	"math"
	"slices"

	"l1sp"
	"l1sp/internal/geom"
	"l1sp/internal/recast"
)

func (s *Survey) addStoreys(info l1sp.Info) {
	s.Storeys = make([]Storey, max(len(info.Storeys), 1))
	for i, name := range info.Storeys {
		s.Storeys[i].Name = name
	}
	for i := range s.Storeys {
		walls, err := s.index.Spots().Outline(i)
		s.note(err)
		storey := &s.Storeys[i]
		storey.Walls = recast.Rings[geom.Ring](walls)
		// The open plane may have bounded storeys above it, whose walls enclose free space.
		enclosed := 0.0
		for _, ring := range storey.Walls {
			enclosed += signedArea(ring)
		}
		storey.Open = info.OpenPlane && (len(s.Storeys) == 1 || enclosed <= 0)
	}
}

// AddLinksAndAreas adds those of the index, under its closures. They are named by their properties.
func (s *Survey) AddLinksAndAreas(nameOf func(properties map[string]string) string) {
	closed := s.index.Closures()
	for i, l := range s.index.Links() {
		s.Links = append(s.Links, Link{nameOf(l.Properties), SpotOf(l.From), SpotOf(l.To), l.OneWay, closed.Links[i]})
	}
	sin, cos := math.Sincos(s.index.Info().Rotate * math.Pi / 180)
	headings := map[l1sp.Direction]geom.Point{
		l1sp.East: xy(cos, sin), l1sp.North: xy(-sin, cos), l1sp.West: xy(-cos, -sin), l1sp.South: xy(sin, -cos),
	}
	for storey := range s.Storeys {
		for i, a := range s.index.Areas(storey) {
			area := Area{Name: nameOf(a.Properties), Factor: a.Factor, Heading: headings[a.OneWay], Closed: closed.Areas[storey][i]}
			for _, polygon := range a.Polygons {
				area.Polygons = append(area.Polygons, recast.Rings[geom.Ring](polygon))
			}
			s.Storeys[storey].Areas = append(s.Storeys[storey].Areas, area)
		}
	}
}

// SpotOf converts a spot.
func SpotOf(p l1sp.Spot) Spot { return Spot{xy(p.X, p.Y), p.Storey} }

// EndOf returns the end for a point that the user gave, and its free place.
func EndOf(given, at l1sp.Spot) End {
	return End{Given: SpotOf(given).Point, At: SpotOf(at).Point, Storey: given.Storey}
}

// PathsOf returns the path of a route, if it has one. It is cut at the links, and wherever the storey changes.
func PathsOf(route l1sp.Route) []Path {
	if len(route.Spots) == 0 {
		return nil
	}
	var walks Path
	afterLink := map[int]bool{}
	for _, passage := range route.Links {
		afterLink[passage.At+1] = true
	}
	for i, p := range route.Spots {
		if i == 0 || afterLink[i] || p.Storey != route.Spots[i-1].Storey {
			walks = append(walks, Walk{Storey: p.Storey})
		}
		walk := &walks[len(walks)-1]
		walk.Points = append(walk.Points, SpotOf(p).Point)
	}
	return []Path{walks}
}

// RegionsOf converts the zones of all storeys, which are listed from the bottom up.
func RegionsOf(zones []l1sp.Zone) (regions []Region) {
	for storey, zone := range zones {
		regions = append(regions, Region{storey, recast.Rings[geom.Ring](slices.Concat(zone.Polygons...))})
	}
	return regions
}
