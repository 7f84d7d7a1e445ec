package maps

import (
	"cmp"
	"fmt"

	"l1sp/internal/format/crs"
	"l1sp/internal/format/features"
	"l1sp/internal/format/number"
	"l1sp/internal/format/text"
	"l1sp/internal/geom"
)

// A collector gathers the geometry of a file, whatever its format, within the
// limits. Its errors have no place; the reader of the format adds that.
type collector struct {
	Options
	name string
	// place words a position in the file: an offset in text, or the number of a feature.
	place func(at int) string
	file  File

	points   arena[geom.Point] // the ring being read is at its end
	rings    arena[geom.Ring]  // and so is the polygon
	polygons []geom.Polygon
	lines    []geom.Ring
	markers  []geom.Point // the geometries that are points
	skipped  []skipped

	vertexCount, ringCount int

	// What a feature is for shows only at the end of the file, since a filter does
	// not hold for a file that lacks its key.
	features []featureEnd
	matcher  matcher

	readsLines, readsPoints bool
	warnedOfDoors           bool // that are points
}

// A featureEnd tells where a feature ends in each of the collector's lists.
type featureEnd struct {
	polygons, lines, markers, skipped, properties int32
	row                                           int32 // for collector.source
	matches                                       filterSet
}

func newCollector(name string, opt Options, place func(int) string) *collector {
	if opt.AllFeatures && opt.Selection == nil {
		opt.Selection = &Selection{}
	}
	hasLinks := opt.Selection != nil && opt.Selection.link != 0
	return &collector{
		Options: opt, name: name, place: place,
		matcher:    matcher{Selection: opt.Selection, keepsProperties: opt.AllFeatures || opt.Selection.needingProperties() != 0},
		readsLines: opt.Lines || hasLinks, readsPoints: opt.PointDoors || hasLinks,
	}
}

// addPoint extends the ring being read.
func (c *collector) addPoint(p geom.Point) error {
	if c.vertexCount == c.limits.vertices {
		return c.tooManyVertices()
	}
	c.vertexCount++
	return c.points.add(p)
}

func (c *collector) tooManyVertices() error {
	return fmt.Errorf("the map has more vertices than the limit of %d; simplify it, or cut out the part that you need", c.limits.vertices)
}

func (c *collector) countRing() error {
	if c.ringCount == c.limits.rings {
		return fmt.Errorf("the map has more rings than the limit of %d; cut out the part that you need", c.limits.rings)
	}
	c.ringCount++
	return nil
}

// endRing adds the points since the last ring or line to the polygon being read.
func (c *collector) endRing() error { return c.addRing(c.points.take()) }

func (c *collector) addRing(ring geom.Ring) error {
	if err := c.countRing(); err != nil {
		return err
	}
	return c.rings.add(ring)
}

// endPolygon makes a polygon of the rings since the last one, if there are any.
func (c *collector) endPolygon() error {
	rings := c.rings.take()
	if len(rings) == 0 {
		return nil
	}
	return push(&c.polygons, geom.Polygon{Rings: rings})
}

// endLine makes a line of the points since the last ring or line, if there are any.
func (c *collector) endLine() error { return c.addLine(c.points.take()) }

func (c *collector) addLine(line geom.Ring) error {
	if err := c.countRing(); err != nil || len(line) == 0 {
		return err
	}
	return push(&c.lines, line)
}

// addGeometry adds the parts of a feature that was decoded from binary. It keeps
// their points.
func (c *collector) addGeometry(g *features.Geometry, at int) error {
	if len(g.Parts) == 0 {
		return c.skip(noGeometry, at)
	}
	for _, part := range g.Parts {
		if part.Kind == features.Polygon {
			if err := c.addPolygon(part.Rings); err != nil {
				return err
			}
			continue
		}
		// Lines are counted even if they are read: they may turn out to be no walls.
		err := c.skip(kind(part.Type), at)
		if part.Kind == features.Line && c.readsLines {
			err = cmp.Or(err, c.checkPoints(part.Rings[0]), c.addLine(part.Rings[0]))
		}
		if part.Kind == features.Point && c.readsPoints {
			err = cmp.Or(err, c.addMarker(part.Rings[0][0]))
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (c *collector) addPolygon(rings []geom.Ring) error {
	for i, ring := range rings {
		if err := cmp.Or(c.checkPoints(ring), c.addRing(ring)); err != nil {
			return fmt.Errorf("ring %d: %w", i+1, err)
		}
	}
	return c.endPolygon()
}

// checkPoints holds decoded points against the limits.
func (c *collector) checkPoints(points []geom.Point) error {
	if len(points) > c.limits.vertices-c.vertexCount {
		return c.tooManyVertices()
	}
	c.vertexCount += len(points)
	for _, p := range points {
		if !number.IsCoordinate(p.X) {
			return number.BadCoordinate(p.X, fmt.Sprint(p.X))
		}
		if !number.IsCoordinate(p.Y) {
			return number.BadCoordinate(p.Y, fmt.Sprint(p.Y))
		}
	}
	return nil
}

// setCRS notes a coordinate system. Polygons in different ones cannot be laid
// over each other, so a file may name only one.
func (c *collector) setCRS(system crs.System) error {
	if !system.Named() {
		return nil
	}
	if c.file.CRS.Named() && c.file.CRS != system {
		return fmt.Errorf("the coordinate system %s differs from %s above; bring all geometry into one system",
			text.Excerpt([]byte(system.String())), text.Excerpt([]byte(c.file.CRS.String())))
	}
	c.file.CRS = system
	return nil
}

// addMarker adds a geometry that is a point.
func (c *collector) addMarker(p geom.Point) error {
	if err := c.checkPoints([]geom.Point{p}); err != nil {
		return err
	}
	return push(&c.markers, p)
}

// lastFeature returns where the feature being read starts.
func (c *collector) lastFeature() featureEnd {
	if len(c.features) == 0 {
		return featureEnd{}
	}
	return c.features[len(c.features)-1]
}

// endFeature gives the properties that the matcher saw to the geometry since the
// last feature. Without filters, all the file is one feature.
func (c *collector) endFeature(row int) error {
	if c.Selection == nil {
		return nil
	}
	return c.closeFeature(c.matcher.endFeature(), row)
}

func (c *collector) closeFeature(matches filterSet, row int) error {
	last := c.lastFeature()
	isEmpty := len(c.polygons) == int(last.polygons) && len(c.lines) == int(last.lines) && len(c.skipped) == int(last.skipped)
	if isEmpty || !c.AllFeatures && matches&c.Selection.needingProperties() == 0 {
		c.matcher.properties = c.matcher.properties[:last.properties]
	}
	switch {
	case isEmpty:
		return nil
	case len(c.features) == c.limits.rows:
		return fmt.Errorf("the file has more features than the limit of %d; cut out the part that you need", c.limits.rows)
	}
	return push(&c.features, featureEnd{
		polygons: int32(len(c.polygons)), lines: int32(len(c.lines)), markers: int32(len(c.markers)), skipped: int32(len(c.skipped)),
		properties: int32(len(c.matcher.properties)), row: int32(row), matches: matches,
	})
}
