package maps

import (
	"bytes"
	"fmt"

	"l1sp/internal/format/crs"
	"l1sp/internal/format/jsonscan"
	"l1sp/internal/format/text"
)

// A geoType is one of the nine types of RFC 7946.
type geoType struct {
	name    kind
	content member              // the member that holds what it is made of
	read    func(*parser) error // reads its coordinates, if it has any
}

var geoTypes = []geoType{
	{"Feature", geometryMember, nil},
	{"Polygon", coordinatesMember, (*parser).jsonPolygon},
	{"MultiPolygon", coordinatesMember, (*parser).jsonMultiPolygon},
	{"FeatureCollection", featuresMember, nil},
	{"GeometryCollection", geometriesMember, nil},
	{"Point", coordinatesMember, (*parser).jsonMarker},
	{"MultiPoint", coordinatesMember, (*parser).jsonMultiMarker},
	{"LineString", coordinatesMember, (*parser).jsonLine},
	{"MultiLineString", coordinatesMember, (*parser).jsonMultiLine},
}

func geoTypeOf(name []byte) (geoType, bool) {
	for _, t := range geoTypes {
		if len(name) == len(t.name) && bytes.EqualFold(name, []byte(t.name)) {
			return t, true
		}
	}
	return geoType{}, false
}

// reads reports whether the coordinates of a type are wanted.
func (p *parser) reads(t geoType) bool {
	return t.read != nil && (p.readsLines || !t.isLine()) && (p.readsPoints || !t.isPoint())
}

func (t geoType) isPoint() bool { return t.name == "Point" || t.name == "MultiPoint" }

func (t geoType) isLine() bool { return t.name == "LineString" || t.name == "MultiLineString" }

func (p *parser) jsonFeatures() error {
	err := jsonscan.Array(&p.Cursor, "an array of features", "put them between [ and ]", func(n int) error {
		p.feature = n
		if err := p.nestedObject(); err != nil {
			return err
		}
		return p.here(p.endFeature(n))
	})
	p.feature = 0
	return err
}

// nestedObject reads a GeoJSON object inside another.
func (p *parser) nestedObject() error {
	if start := p.Pos; jsonscan.AcceptNull(&p.Cursor) {
		return p.here(p.skip(noGeometry, start))
	}
	o, err := p.object()
	if err != nil {
		return err
	}
	return p.geoObject(&o)
}

// geoObject checks that the members of o suit its type, and reads its
// coordinates.
func (p *parser) geoObject(o *object) error {
	t, ok := geoTypeOf(o.typeName)
	if !ok {
		return p.unknownType(o)
	}
	// RFC 7946, section 7.1, forbids the content of one type in another.
	for m := coordinatesMember; m <= featuresMember; m++ {
		if m != t.content && o.value[m] > 0 {
			return p.Errorf(o.value[m], "a %s holds %q, not %q; mend the type or the member", t.name, memberNames[t.content], memberNames[m])
		}
	}
	for _, m := range []member{boundaryMember, holesMember} {
		if at := o.value[m]; at > 0 && p.Data[at] == '[' && !p.warnedOfRings {
			p.warnedOfRings = true
			p.warnf(at, `ignored the member %q, which GeoJSON does not have; give rings in a polygon's "coordinates"`, memberNames[m])
		}
	}
	if t.content == geometryMember && p.Selection != nil {
		if err := p.seeProperties(o); err != nil {
			return err
		}
	}
	at := o.value[t.content]
	switch {
	case !o.has(t.content) && (t.content != geometryMember || len(o.strays) > 0):
		return p.Errorf(o.start, "the %s has no member %q%s; add it, or mend its spelling", t.name, memberNames[t.content], o.strayNote())
	case at == 0:
		return p.here(p.skip(noGeometry, o.start))
	case p.reads(t) && !o.read:
		if err := p.Revisit(at, func() error { return t.read(p) }); err != nil {
			return err
		}
	}
	// Lines and points are counted even if they are read: they may turn out to have no use.
	if t.content == coordinatesMember && (t.isPoint() || t.isLine()) {
		return p.here(p.skip(t.name, o.start))
	}
	return nil
}

func (p *parser) jsonMarker() error {
	if ahead := p.Cursor; ahead.Accept('[') && ahead.Accept(']') { // an empty point
		return jsonscan.Skip(&p.Cursor)
	}
	point, err := jsonscan.Position(&p.Cursor)
	if err != nil {
		return err
	}
	return p.here(p.addMarker(point))
}

func (p *parser) jsonMultiMarker() error {
	return jsonscan.Array(&p.Cursor, "an array of points", "write them as [[x,y],...]", func(int) error { return p.jsonMarker() })
}

func (p *parser) jsonLine() error {
	if err := jsonscan.Array(&p.Cursor, "a line", "write it as [[x,y],...]", func(int) error { return p.jsonPoint() }); err != nil {
		return err
	}
	return p.here(p.endLine())
}

func (p *parser) jsonMultiLine() error {
	return jsonscan.Array(&p.Cursor, "an array of lines", "write them as [[[x,y],...],...]", func(int) error { return p.jsonLine() })
}

// geoJSONCRS notes the "crs" member that starts at an offset and ends at the position.
func (p *parser) geoJSONCRS(at int) error {
	value := p.Data[at:p.Pos]
	if len(value) > crs.MaxLength || string(value) == p.lastCRS {
		return nil
	}
	p.lastCRS = string(value)
	return p.ErrorAt(at, p.setCRS(crs.FromGeoJSON(value)))
}

func (p *parser) jsonMultiPolygon() error {
	return jsonscan.Array(&p.Cursor, "an array of polygons", "write them as [[[[x,y],...],...],...]", func(int) error { return p.jsonPolygon() })
}

// strayNote names a member that may be the missing one, misspelt.
func (o *object) strayNote() string {
	if len(o.strays) == 0 {
		return ""
	}
	return fmt.Sprintf(" (it has %s)", text.Excerpt(o.strays[0].key))
}

func (p *parser) unknownType(o *object) error {
	const convert = "convert it with: ogr2ogr -f GeoJSON out.geojson FILE"
	switch {
	case string(o.typeName) == "Topology":
		return p.Errorf(o.start, "this is TopoJSON, not GeoJSON; %s", convert)
	case o.typeName != nil:
		return p.Errorf(o.value[typeMember], "the type %s is not one of GeoJSON; use Polygon, MultiPolygon, Feature, FeatureCollection or GeometryCollection", text.Excerpt(o.typeName))
	case len(o.strays) > 0 && string(o.strays[0].key) == "rings" && p.Depth > 0:
		return p.Errorf(o.start, "this seems to be Esri JSON, not GeoJSON; %s", convert)
	case o.isPlain():
		return p.Errorf(o.start, `"boundary" and "holes" must be at the top of a file that holds nothing else; use GeoJSON for several polygons`)
	case p.Depth > 0, o.seen>>coordinatesMember != 0:
		return p.Errorf(o.start, `the object has no "type"; give each GeoJSON object one, such as "Polygon"`)
	}
	return p.Errorf(o.start, `the object has no "boundary", "holes" or GeoJSON "type"%s; name the outer ring "boundary" and the list of obstacles "holes"`, o.strayNote())
}
