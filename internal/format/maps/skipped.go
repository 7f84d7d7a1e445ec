package maps

import (
	"fmt"
	"slices"
	"strings"

	"l1sp/internal/format/wkt"
)

// A kind is a type of geometry, spelt as its format spells it.
type kind string

// noGeometry is the kind of a feature or a row without geometry.
const noGeometry kind = "without geometry"

func (k kind) wktType() wkt.Type { return wkt.TypeNamed(string(k)) }

// isLine reports whether geometry of this kind can be made a wall.
func (k kind) isLine() bool { return k.wktType().IsLine() }

// isSurface reports whether it is a surface in space, which has an area but is not read.
func (k kind) isSurface() bool { return k.wktType().IsSurface() }

const surfaceRemedy = "turn surfaces into polygons with: ogr2ogr -nlt MULTIPOLYGON"

// unreadObstacle returns the error for a surface that should be in the way.
func (c *collector) unreadObstacle(s skipped) error {
	return fmt.Errorf("%s: this %s is an obstacle, but surfaces in space are not read; %s", c.place(s.first), s.kind, surfaceRemedy)
}

// skipped counts geometry of one kind that is not a polygon.
type skipped struct {
	kind  kind
	first int // the position of the first
	count int
}

// skip counts a geometry for the feature being read.
func (c *collector) skip(k kind, at int) error {
	own := c.skipped[c.lastFeature().skipped:]
	if i := slices.IndexFunc(own, func(s skipped) bool { return s.kind == k }); i >= 0 {
		own[i].count++
		return nil
	}
	return push(&c.skipped, skipped{k, at, 1})
}

// A tally has one count for each kind, in the order of their appearance.
type tally []skipped

func (t *tally) add(s skipped) {
	if i := slices.IndexFunc(*t, func(other skipped) bool { return other.kind == s.kind }); i >= 0 {
		(*t)[i].count += s.count
	} else {
		*t = append(*t, s)
	}
}

// String reads as "3 Point, 1 without geometry".
func (t tally) String() string {
	parts := make([]string, len(t))
	for i, s := range t {
		parts[i] = fmt.Sprintf("%d %s", s.count, s.kind)
	}
	return strings.Join(parts, ", ")
}

// explain returns a message at the first geometry, with the tally in the place of
// the format's %s, and a remedy.
func (t tally) explain(place func(int) string, format string) error {
	message := func(remedy string) error {
		return fmt.Errorf("%s: %s; %s", place(t[0].first), fmt.Sprintf(format, t), remedy)
	}
	has := func(test func(kind) bool) bool {
		return slices.ContainsFunc(t, func(s skipped) bool { return test(s.kind) })
	}
	const onlyPolygons = "only polygons count, so draw each wall or area as one"
	switch {
	case has(kind.isSurface):
		return message(surfaceRemedy)
	case has(kind.isLine):
		return Marked(ErrSkippedLines, message(onlyPolygons))
	case len(t) == 1 && t[0].kind == noGeometry:
		return message("check the export if these should have a shape")
	}
	return message(onlyPolygons)
}
