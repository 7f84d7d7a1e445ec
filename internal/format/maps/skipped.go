package maps

import (
	"fmt"
	"slices"
	"strings"
)

// A kind is a type of geometry, spelt as its format spells it.
type kind string

// noGeometry is the kind of a feature or a row without geometry.
const noGeometry kind = "without geometry"

// skipped counts the geometry that is not a polygon.
type skipped struct {
	first  int    // offset of the first
	kinds  []kind // in order of appearance
	counts []int
}

func (s *skipped) add(k kind, at int) {
	if len(s.kinds) == 0 {
		s.first = at
	}
	i := slices.Index(s.kinds, k)
	if i < 0 {
		i = len(s.kinds)
		s.kinds, s.counts = append(s.kinds, k), append(s.counts, 0)
	}
	s.counts[i]++
}

// String reads as "3 Point, 1 without geometry".
func (s *skipped) String() string {
	parts := make([]string, len(s.kinds))
	for i, k := range s.kinds {
		parts[i] = fmt.Sprintf("%d %s", s.counts[i], k)
	}
	return strings.Join(parts, ", ")
}

func (s *skipped) remedy() string {
	if slices.ContainsFunc(s.kinds, func(k kind) bool { return wktTypes[string(k)].surface }) {
		return "turn surfaces into polygons with: ogr2ogr -nlt CONVERT_TO_LINEAR -nlt MULTIPOLYGON"
	}
	if len(s.kinds) == 1 && s.kinds[0] == noGeometry {
		return "check the export if these should have a shape"
	}
	return "only polygons count, so draw each wall or area as one"
}

func (p *parser) warnSkipped() {
	if s := &p.skipped; len(s.kinds) > 0 {
		p.warnf(s.first, "skipped %s (the first is here); %s", s, s.remedy())
	}
}

func (p *parser) noPolygons() error {
	if s := &p.skipped; len(s.kinds) > 0 {
		return p.errorf(s.first, "the file holds no polygon, just %s; %s", s, s.remedy())
	}
	return fmt.Errorf(`%s: the file holds no polygon; check the export, or write {"holes": []} for an empty plane`, p.name)
}
