package maps

import (
	"regexp"
	"sync"

	"l1sp/internal/format/jsonscan"
	"l1sp/internal/format/text"
)

// recordSeparator starts each text of an RFC 8142 sequence.
const recordSeparator = '\x1e'

// jsonAhead reports whether JSON starts here, and not a table whose title or
// first cell is in brackets.
func (p *parser) jsonAhead() bool {
	ahead := *p
	switch {
	case ahead.Accept('{'):
		return ahead.Accept('"') || ahead.Accept('}')
	case ahead.Accept('['):
		return ahead.Accept('[') || ahead.Accept('{') || ahead.Accept(']')
	}
	return ahead.Accept(recordSeparator)
}

// jsonFile reads one map in plain JSON, or any number of GeoJSON texts.
func (p *parser) jsonFile() error {
	for n := 1; ; n++ {
		for p.Accept(recordSeparator) {
			continue
		}
		if p.AtEnd() {
			return nil
		}
		if n > 1 && (p.file.Format != GeoJSON || p.Peek() != '{' && p.Peek() != '[') {
			return p.Errorf(p.Pos, "found %s after the end of the map; remove it, or look for a bracket that closes too early", p.Found())
		}
		if err := p.jsonText(n == 1); err != nil {
			return err
		}
		if err := p.endFeature(n); err != nil {
			return p.here(err)
		}
	}
}

// jsonText reads one top-level value. Only the first may be plain JSON.
func (p *parser) jsonText(first bool) error {
	ahead := *p
	switch {
	case !ahead.Accept('['):
		o, err := p.object()
		if err != nil {
			return err
		}
		if first && o.isPlain() {
			return p.plainObject(&o)
		}
		p.file.Format = GeoJSON
		return p.geoObject(&o)
	case first && !ahead.Accept('{'):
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
		if err := p.Revisit(boundary, p.jsonRing); err != nil {
			return err
		}
		if p.vertexCount == 0 {
			return p.Errorf(boundary, `"boundary" has no points; list them, or leave the member out for the open plane`)
		}
	}
	if holes > 0 {
		if err := p.Revisit(holes, p.holes); err != nil {
			return err
		}
	}
	return p.polygon(nil)
}

func (p *parser) holes() error {
	return jsonscan.Array(&p.Cursor, "an array of rings", "write the holes as [[[x,y],...],...]", func(n int) error {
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
			return p.Errorf(s.at, `the member %s is unknown; name the outer ring "boundary" and the list of obstacles "holes", or remove the member`, text.Excerpt(s.key))
		case points:
			p.warnf(s.at, `ignored the member %s; only "boundary" and "holes" are read`, text.Excerpt(s.key))
		}
	}
	for m := coordinatesMember; m <= featuresMember; m++ {
		if o.value[m] > 0 {
			return p.Errorf(o.value[m], `the GeoJSON member %q stands beside "boundary" or "holes"; keep to one format`, memberNames[m])
		}
	}
	return nil
}

// jsonPolygon reads an array of rings.
func (p *parser) jsonPolygon() error {
	return p.polygon(jsonscan.Array(&p.Cursor, "an array of rings", "write a polygon as [[[x,y],...],...]", func(n int) error {
		p.ring = n
		return p.jsonRing()
	}))
}

func (p *parser) jsonRing() error {
	if err := jsonscan.Array(&p.Cursor, "a ring", jsonscan.NestingRemedy, func(int) error { return p.jsonPoint() }); err != nil {
		return err
	}
	return p.here(p.endRing())
}

func (p *parser) jsonPoint() error {
	point, err := jsonscan.Position(&p.Cursor)
	if err != nil {
		return err
	}
	return p.here(p.addPoint(point))
}
