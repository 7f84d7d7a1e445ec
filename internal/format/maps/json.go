package maps

import (
	"bytes"
	"regexp"
	"sync"

	"l1sp/internal/format/text"

	"l1sp/internal/geom"
)

// recordSeparator starts each text of an RFC 8142 sequence.
const recordSeparator = '\x1e'

// jsonAhead reports whether JSON starts here, and not a table whose title or
// first cell is in brackets.
func (p *parser) jsonAhead() bool {
	ahead := *p
	switch {
	case ahead.accept('{'):
		return ahead.accept('"') || ahead.accept('}')
	case ahead.accept('['):
		return ahead.accept('[') || ahead.accept('{') || ahead.accept(']')
	}
	return ahead.accept(recordSeparator)
}

// jsonFile reads one map in plain JSON, or any number of GeoJSON texts.
func (p *parser) jsonFile() error {
	for n := 1; ; n++ {
		for p.accept(recordSeparator) {
			continue
		}
		if p.atEnd() {
			return nil
		}
		if n > 1 && (p.file.Format != GeoJSON || p.peek() != '{' && p.peek() != '[') {
			return p.errorf(p.pos, "found %s after the end of the map; remove it, or look for a bracket that closes too early", p.found())
		}
		if err := p.jsonText(n == 1); err != nil {
			return err
		}
		if err := p.endFeature(); err != nil {
			return p.here(err)
		}
	}
}

// jsonText reads one top-level value. Only the first may be plain JSON.
func (p *parser) jsonText(first bool) error {
	ahead := *p
	switch {
	case !ahead.accept('['):
		o, err := p.object()
		if err != nil {
			return err
		}
		if first && o.isPlain() {
			return p.plainObject(&o)
		}
		p.file.Format = GeoJSON
		return p.geoObject(&o)
	case first && !ahead.accept('{'):
		return p.jsonPolygon()
	}
	p.file.Format = GeoJSON
	return p.jsonFeatures() // a bare array of them, as jq writes it
}

// plainObject reads the boundary and the holes of o.
func (p *parser) plainObject(o *object) error {
	if err := p.checkStrays(o); err != nil {
		return err
	}
	boundary, holes := o.value[boundaryMember], o.value[holesMember]
	p.file.Obstacles = boundary == 0
	if boundary > 0 {
		if err := p.revisit(boundary, p.jsonRing); err != nil {
			return err
		}
		if p.vertexCount == 0 {
			return p.errorf(boundary, `"boundary" has no points; list them, or leave the member out for the open plane`)
		}
	}
	if holes > 0 {
		if err := p.revisit(holes, p.holes); err != nil {
			return err
		}
	}
	return p.polygon(nil)
}

func (p *parser) holes() error {
	return p.jsonArray("an array of rings", "write the holes as [[[x,y],...],...]", func(n int) error {
		p.ring = n
		err := p.jsonRing()
		if p.file.Obstacles {
			return p.polygon(err)
		}
		return err
	})
}

// The patterns are compiled on first use, so that no command starts slower for them.
var (
	// ringName matches what people write for boundary or holes.
	ringName = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`(?i)^\W*(bo?u?n?d[ae]?r|border|ho+l+e|obst|outer|outline|exterior|interior|inner|shell|island|wall|polygon|ring)`)
	})
	// somePoints matches the start of a list of points in any notation.
	somePoints = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`(?i)\[\s*\[\s*[-\d]|"x"\s*:|\(\s*\(`)
	})
)

// checkStrays looks at the members beside boundary and holes. Names, units and
// the like pass. One that may be meant as part of the map must not be lost: it
// is an error if its name says so or it could stand for a missing member, and
// gets a warning otherwise.
func (p *parser) checkStrays(o *object) error {
	const looked = 1024 // bytes of a key or a value that are looked at
	complete := o.has(boundaryMember) && o.has(holesMember)
	for _, s := range o.strays {
		points := somePoints().Match(s.value[:min(len(s.value), looked)])
		switch {
		case ringName().Match(s.key[:min(len(s.key), looked)]), points && !complete:
			return p.errorf(s.at, `the member %s is unknown; name the outer ring "boundary" and the list of obstacles "holes", or remove the member`, text.Excerpt(s.key))
		case points:
			p.warnf(s.at, `ignored the member %s; only "boundary" and "holes" are read`, text.Excerpt(s.key))
		}
	}
	for m := coordinatesMember; m <= featuresMember; m++ {
		if o.value[m] > 0 {
			return p.errorf(o.value[m], `the GeoJSON member %q stands beside "boundary" or "holes"; keep to one format`, memberNames[m])
		}
	}
	return nil
}

// jsonPolygon reads an array of rings.
func (p *parser) jsonPolygon() error {
	return p.polygon(p.jsonArray("an array of rings", "write a polygon as [[[x,y],...],...]", func(n int) error {
		p.ring = n
		return p.jsonRing()
	}))
}

const nestingRemedy = "count the brackets: a point is [x,y], a ring [[x,y],...], a polygon or a list of holes [[[x,y],...],...]"

func (p *parser) jsonRing() error {
	if err := p.jsonArray("a ring", nestingRemedy, func(int) error { return p.jsonPoint() }); err != nil {
		return err
	}
	return p.here(p.endRing())
}

// jsonPoint reads x and y, and moves past a height and a measure.
func (p *parser) jsonPoint() error {
	if point, ok := p.usualPoint(); ok {
		return p.here(p.addPoint(point))
	}
	start, count := p.pos, 0
	var xy [2]float64
	err := p.jsonArray("a point", nestingRemedy, func(n int) (err error) {
		count = n
		switch {
		case p.peek() == '[':
			err = p.unexpected("a number", nestingRemedy)
		case n <= len(xy):
			xy[n-1], err = p.coordinate()
		case n > maxDimensions:
			err = p.errorf(start, "the point has more than %d coordinates; %s", maxDimensions, nestingRemedy)
		case !p.acceptNull():
			_, err = p.number()
		}
		return err
	})
	if err != nil {
		return err
	}
	if count < len(xy) {
		return p.errorf(start, "the point %s lacks a coordinate; write it as [x,y]", text.Excerpt(bytes.TrimSpace(p.data[start:p.pos])))
	}
	return p.here(p.addPoint(geom.Point{X: xy[0], Y: xy[1]}))
}

// usualPoint reads "[x,y]" or "[x, y]" with short numbers, as nearly all points are
// written. For anything else it reports false and does not move.
func (p *parser) usualPoint() (geom.Point, bool) {
	data := p.data[p.pos:min(p.pos+MaxNumberLength, len(p.data))]
	if len(data) == 0 || data[0] != '[' || p.depth == MaxDepth {
		return geom.Point{}, false
	}
	x, i := text.ScanDecimal(data, skipOneSpace(data, 1), '.')
	if i < 0 || i == len(data) || data[i] != ',' {
		return geom.Point{}, false
	}
	y, i := text.ScanDecimal(data, skipOneSpace(data, i+1), '.')
	if i < 0 {
		return geom.Point{}, false
	}
	if i = skipOneSpace(data, i); i == len(data) || data[i] != ']' || !isCoordinate(x) || !isCoordinate(y) {
		return geom.Point{}, false
	}
	p.pos += i + 1
	return geom.Point{X: x, Y: y}, true
}

func skipOneSpace(data []byte, i int) int {
	if i < len(data) && data[i] == ' ' {
		return i + 1
	}
	return i
}
