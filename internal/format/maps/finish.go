package maps

import (
	"fmt"
	"slices"

	"l1sp/internal/format/features"
)

// finish sorts the features by what they are for, and tells what was skipped.
func (c *collector) finish() (File, error) {
	if err := c.closeFeature(c.matcher.endFeature(), 0); err != nil {
		return File{}, fmt.Errorf("%s: %w", c.name, err)
	}
	file := &c.file
	file.Keys = c.matcher.fileKeys
	file.Polygons = c.polygons[:0] // they only move towards the front
	var left tally
	var start featureEnd
	dropped := false
	for _, end := range c.features {
		f, skips := c.featureBetween(start, end), c.skipped[start.skipped:end.skipped]
		start = end
		var kept bool
		if f.Roles, kept = c.matcher.rolesOf(end.matches); !kept {
			dropped = true
			continue
		}
		if err := c.dropUnused(&f, skips, &left); err != nil {
			return File{}, err
		}
		if !f.Is(apart) && !c.AllFeatures {
			file.addGeometry(&f)
		} else if len(f.Polygons)+len(f.Lines)+len(f.Points) > 0 {
			f.Polygons, f.Source = slices.Clone(f.Polygons), c.source(end.row)
			file.Add(f)
		}
	}
	file.Polygons = slices.Clip(file.Polygons)
	switch {
	case file.Empty() && len(left) > 0 && !file.Obstacles:
		return File{}, left.explain(c.place, "the file holds no polygon, just %s")
	case file.Empty() && !dropped && !file.Obstacles:
		return File{}, Marked(ErrNoGeometry,
			fmt.Errorf(`%s: the file holds no polygon; check the export, or write {"holes": []} for an empty plane`, c.name))
	case len(left) > 0:
		c.Warn(left.explain(c.place, "skipped %s (the first is here)"))
	}
	return *file, nil
}

func (c *collector) featureBetween(start, end featureEnd) Feature {
	return Feature{
		Polygons:   c.polygons[start.polygons:end.polygons],
		Lines:      slices.Clip(c.lines[start.lines:end.lines]),
		Points:     slices.Clip(c.markers[start.markers:end.markers]),
		Properties: slices.Clip(c.matcher.properties[start.properties:end.properties]),
	}
}

// dropUnused takes from a feature the lines and points that its roles have no use for,
// and counts them, with all that was never read.
func (c *collector) dropUnused(f *Feature, skips []skipped, left *tally) error {
	needsWidth := f.Is(Blocked|Opened|Room) || c.Blocks && !f.Is(Area)
	usesLines := f.Is(Link) || needsWidth && c.Lines
	usesPoints := f.Is(Link) || f.Is(Opened) && c.PointDoors
	if !usesLines {
		f.Lines = nil
	}
	if !usesPoints {
		f.Points = nil
	}
	for _, s := range skips {
		isLine, isPoint := s.kind.isLine(), s.kind.wktType().Kind == features.Point
		switch {
		case s.kind.isSurface() && (f.Is(Blocked|Room) || f.Roles == 0 && c.Blocks):
			return c.unreadObstacle(s)
		case isLine && usesLines, isPoint && usesPoints:
		case isLine && needsWidth && (f.Roles != 0 || c.NeedsLines):
			return Marked(ErrNeedsWidth, fmt.Errorf("%s: this %s has no width, and so is neither in the way nor a way through", c.place(s.first), s.kind))
		case isPoint && f.Is(Opened) && !c.warnedOfDoors:
			c.warnedOfDoors = true
			c.Warn(Marked(ErrPointDoors, fmt.Errorf("%s: doors that are points, such as this one, have no width and open nothing", c.place(s.first))))
		case !isPoint || !f.Is(Opened):
			left.add(s)
		}
	}
	return nil
}
