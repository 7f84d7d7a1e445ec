package geom

// A Ring is a closed line that encloses points by the even-odd rule. Neither
// its direction nor a repeated closing point matters.
type Ring []Point

// Open returns the ring without its closing point.
func (r Ring) Open() Ring {
	if n := len(r) - 1; n > 0 && r[0] == r[n] {
		return r[:n]
	}
	return r
}

// A Polygon is its first ring less the union of its other rings.
type Polygon struct{ Rings []Ring }

// A Domain is a map as its files state it. Its free space is what Polygons and
// Obstacles give, less Blocked, plus Opened.
type Domain struct {
	// Polygons are united.
	Polygons []Polygon
	// Obstacles makes free space the open plane less the polygons. Otherwise
	// the polygons are the free space.
	Obstacles bool
	// Blocked are taken out of free space, as racks are out of a floor.
	Blocked []Polygon
	// Opened are free whatever else covers them, as doors in walls are.
	Opened []Polygon
}
