package maps

import (
	"bytes"
	"regexp"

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
	return p.features() // a bare array of them, as jq writes it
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
		if p.vertices == 0 {
			return p.errorf(boundary, `"boundary" has no points; list them, or leave the member out for the open plane`)
		}
	}
	if holes > 0 {
		if err := p.revisit(holes, p.holes); err != nil {
			return err
		}
	}
	p.endPolygon()
	return nil
}

func (p *parser) holes() error {
	return p.jsonArray("an array of rings", "write the holes as [[[x,y],...],...]", func(n int) error {
		p.ring = n
		err := p.jsonRing()
		if p.file.Obstacles {
			p.endPolygon()
		}
		return err
	})
}

var (
	// shapeName matches what people write for boundary or holes.
	shapeName = regexp.MustCompile(`(?i)^\W*(bo?u?n?d[ae]?r|border|ho+l+e|obst|outer|outline|exterior|interior|inner|shell|island|wall|polygon|ring)`)
	// somePoints matches the start of a list of points in any notation.
	somePoints = regexp.MustCompile(`(?i)\[\s*\[\s*[-\d]|"x"\s*:|\(\s*\(`)
)

// checkStrays looks at the members beside boundary and holes. Names, units and
// the like pass. One that may be meant as part of the map must not be lost: it
// is an error if its name says so or it could stand for a missing member, and
// gets a warning otherwise.
func (p *parser) checkStrays(o *object) error {
	const sample = 1024 // bytes of a key or a value that are looked at
	complete := o.has(boundaryMember) && o.has(holesMember)
	for _, s := range o.strays {
		points := somePoints.Match(s.value[:min(len(s.value), sample)])
		switch {
		case shapeName.Match(s.key[:min(len(s.key), sample)]), points && !complete:
			return p.errorf(s.at, `the member %s is unknown; name the outer ring "boundary" and the list of obstacles "holes", or remove the member`, quote(s.key))
		case points:
			p.warnf(s.at, `ignored the member %s; only "boundary" and "holes" are read`, quote(s.key))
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
	err := p.jsonArray("an array of rings", "write a polygon as [[[x,y],...],...]", func(n int) error {
		p.ring = n
		return p.jsonRing()
	})
	p.endPolygon()
	return err
}

const nestingRemedy = "count the brackets: a point is [x,y], a ring [[x,y],...], a polygon or a list of holes [[[x,y],...],...]"

func (p *parser) jsonRing() error {
	if err := p.jsonArray("a ring", nestingRemedy, func(int) error { return p.jsonPoint() }); err != nil {
		return err
	}
	return p.endRing()
}

// jsonPoint reads x and y, and moves past a height and a measure.
func (p *parser) jsonPoint() error {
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
		return p.errorf(start, "the point %s lacks a coordinate; write it as [x,y]", quote(bytes.TrimSpace(p.data[start:p.pos])))
	}
	return p.addPoint(geom.Point{X: xy[0], Y: xy[1]})
}
