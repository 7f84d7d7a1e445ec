// Package draw makes pictures of a map or a building, its routes, tours and networks, its
// distances, its reach and its graph, as SVG or PNG.
//
// A Scene is plain geometry in the user's coordinates; survey.go fills one from an
// l1sp.Index. Render lays it out on a page whose unit is the pixel, and paints it
// on a canvas of gonum's vg, so both formats share all drawing code.
//
// Every command pays for this package's initialisation. So it takes the canvases
// without gonum's plot package, and one font, which is parsed only by Render. That
// adds about half a millisecond, as GODEBUG=inittrace=1 shows.
package draw

import "l1sp/internal/geom"

// A Scene is all that a picture shows.
type Scene struct {
	// Storeys are listed from the bottom up. A map has one, without a name.
	Storeys []Storey
	Links   []Link
	// Scale is the length of one unit of x and of y.
	Scale geom.Point
	// LonLat says that coordinates are degrees, and lengths metres.
	LonLat bool
	// Meridian is a longitude within the map, under LonLat.
	Meridian float64
	// Cells says that points are whole columns and rows, each the centre of a unit square.
	Cells bool
	// Routes are all pairs, all tours or all networks.
	Routes []Route
	// Field, Reach and Graph may be nil.
	Field *Field
	Reach *Reach
	Graph *Graph
}

// A Storey is what one panel of a picture shows of the map.
type Storey struct {
	// Name is the user's text, and may be empty. So may those of links, areas and catchments.
	Name string
	// Walls are rings with free space on their left.
	Walls []geom.Ring
	// Open says that what lies outside all rings is free.
	Open  bool
	Areas []Area
}

// A Spot is a point on a storey, which is a position in Scene.Storeys.
type Spot struct {
	geom.Point
	Storey int
}

// A Link is a way between two spots.
type Link struct {
	Name           string
	From, To       Spot
	OneWay, Closed bool
}

// An Area is a part of a storey with rules of its own.
type Area struct {
	Name string
	// Polygons have their outer ring first. Rings may run either way round.
	Polygons [][]geom.Ring
	Factor   float64
	// Heading is the direction of a one-way area, as a vector of length 1 on the map, and else zero.
	Heading geom.Point
	Closed  bool
}

// A Path is some walks, with a link from each to the next.
type Path []Walk

// A Walk is the part of a path from one link to the next. It has one point at least.
type Walk struct {
	Storey int
	Points []geom.Point
}

// A Region is a part of one storey.
type Region struct {
	Storey int
	// Rings have the region on their left.
	Rings []geom.Ring
}

// An End is a point that the user gave.
type End struct {
	// Given is the user's point, and At is where it is after snapping.
	Given, At geom.Point
	Storey    int
	Blocked   bool
}

// A Route is a pair and its answer, a tour, or a network.
type Route struct {
	// Name is the user's text, and may be empty.
	Name string
	// S and T are the ends of a pair.
	S, T End
	// Stops are those of a tour, in the order of its visits. A pair has none.
	Stops []End
	// Pins are those of a network.
	Pins []End
	// Distance is +Inf if no path joins the ends, and NaN if one is blocked.
	Distance float64
	// Paths has the one of a pair or a tour, or the lines of a network.
	Paths []Path
	// GatewaysS and GatewaysT are shown with the graph.
	GatewaysS, GatewaysT []geom.Point
}

// A Field is the distance from one point to all others.
type Field struct {
	Source End
	// Measure returns a function, for one goroutine, that gives the distances to
	// some points of a storey: +Inf where no path leads, and NaN outside free space. It is not
	// called if the source is blocked.
	Measure func() func(storey int, to []geom.Point, out []float64)
}

// A Reach is the free space within some distances of the nearest site, or beyond them.
type Reach struct {
	Sites []End
	// Zones are in the order of their distances, the least first.
	Zones []Zone
	// Catchments stand in place of zones. They end at Limit, which may be +Inf.
	Catchments []Catchment
	Limit      float64
	// Beyond says that each zone is what lies farther than its distance.
	Beyond bool
	// Farthest, unless nil, is the point that is farthest from the sites.
	Farthest         *Spot
	FarthestDistance float64
}

// A Zone is a part of free space.
type Zone struct {
	Distance float64
	Regions  []Region
}

// A Catchment is the free space that one site serves. It may overlap others.
type Catchment struct {
	Name    string
	Site    End
	Regions []Region
}

// A Graph is what the index searches.
type Graph struct {
	CutLines [][2]geom.Point
	// Nodes are those of the paper's G, and Added those that G1 has besides.
	Nodes, Added []geom.Point
}

// ends returns the points that the user gave for a route.
func (r Route) ends() []End {
	if r.Stops != nil {
		return r.Stops
	}
	if r.Pins != nil {
		return r.Pins
	}
	return []End{r.S, r.T}
}

// ends returns all points that the user gave.
func (s *Scene) ends() []End {
	var ends []End
	for _, r := range s.Routes {
		ends = append(ends, r.ends()...)
	}
	if s.Reach != nil {
		ends = append(ends, s.Reach.Sites...)
	}
	if s.Field != nil {
		ends = append(ends, s.Field.Source)
	}
	return ends
}

// paths returns those of all routes.
func (s *Scene) paths() (paths []Path) {
	for _, r := range s.Routes {
		paths = append(paths, r.Paths...)
	}
	return paths
}

// regions returns those of the zones and of the catchments.
func (s *Scene) regions() (regions []Region) {
	for _, zone := range s.zones() {
		regions = append(regions, zone.Regions...)
	}
	for _, c := range s.catchments() {
		regions = append(regions, c.Regions...)
	}
	return regions
}
