package maps

import (
	"bytes"

	"l1sp/internal/format/jsonscan"
	"l1sp/internal/format/text"
)

// A member is a key that has a meaning in a map in JSON.
type member uint8

const (
	typeMember member = iota
	crsMember
	boundaryMember
	holesMember
	coordinatesMember // from here on, the members that hold GeoJSON content
	geometryMember
	geometriesMember
	featuresMember
	otherMember
)

var memberNames = [otherMember]string{"type", "crs", "boundary", "holes", "coordinates", "geometry", "geometries", "features"}

// memberOf knows GeoJSON's keys in lower case only, since any other spelling is
// a legal foreign member.
func memberOf(key []byte) member {
	for m := range otherMember {
		name := memberNames[m]
		if string(key) == name || (m == boundaryMember || m == holesMember) && len(key) == len(name) && bytes.EqualFold(key, []byte(name)) {
			return m
		}
	}
	return otherMember
}

// An object records where the members of a JSON object are. They come in any
// order, so their meaning is known only at its end.
type object struct {
	start    int
	typeName []byte
	read     bool             // the type came before the coordinates, so they are read already
	seen     uint16           // a bit for each member, null or not
	value    [otherMember]int // offsets; 0 for absent and null members
	strays   []stray          // at most maxStrays

	properties, id int // the offsets of these members' values, or 0
}

// A stray is an unknown member that may hold geometry under a wrong name.
type stray struct {
	at         int
	key, value []byte
}

const maxStrays = 100

func (o *object) has(m member) bool { return o.seen>>m&1 != 0 }

// isPlain reports whether o is a map of boundary and holes.
func (o *object) isPlain() bool {
	_, geo := geoTypeOf(o.typeName)
	return !geo && (o.value[boundaryMember] > 0 || o.value[holesMember] > 0)
}

// object reads an object. Objects nested in it are read on the way, and arrays
// whose meaning is still open are left for the caller, so no byte is passed more
// than twice.
func (p *parser) object() (object, error) {
	o := object{start: p.Pos}
	if p.Peek() != '{' {
		return o, p.Unexpected("a GeoJSON object", `write it as {"type": ...}`)
	}
	err := jsonscan.Members(&p.Cursor, func(key []byte, at int) error {
		m := memberOf(key)
		if m == otherMember {
			return p.otherMember(&o, key, at)
		}
		if o.has(m) {
			return p.Errorf(at, "the member %s occurs twice; merge the two, or remove one", text.Excerpt(key))
		}
		o.seen |= 1 << m
		if jsonscan.AcceptNull(&p.Cursor) {
			return nil
		}
		o.value[m] = p.Pos
		return p.memberValue(&o, m)
	})
	return o, err
}

func (p *parser) memberValue(o *object, m member) (err error) {
	switch {
	case m == typeMember && p.Peek() == '"':
		o.typeName, err = jsonscan.Name(&p.Cursor)
		return err
	case m == geometryMember:
		return p.nestedObject()
	case m == geometriesMember:
		return jsonscan.Array(&p.Cursor, "an array of geometries", "put them between [ and ]", func(int) error { return p.nestedObject() })
	case m == featuresMember:
		return p.jsonFeatures()
	case m == crsMember:
		if err := jsonscan.Skip(&p.Cursor); err != nil {
			return err
		}
		return p.geoJSONCRS(o.value[m])
	case m == coordinatesMember:
		if t, _ := geoTypeOf(o.typeName); p.reads(t) {
			o.read = true
			return t.read(p)
		}
	}
	// One array for each point, ring and polygon, and one around them all.
	arrays := p.limits.vertices + 2*p.limits.rings + 1
	return p.skipCoordinates(&arrays)
}

// skipCoordinates moves past a value that is read later, if at all. It gives
// up once that has more arrays than any map within the limits.
func (p *parser) skipCoordinates(arrays *int) error {
	if p.Peek() != '[' {
		return jsonscan.Skip(&p.Cursor)
	}
	if *arrays--; *arrays < 0 {
		return p.here(p.tooManyVertices())
	}
	return p.List(']', func(int) error { return p.skipCoordinates(arrays) })
}

func (p *parser) otherMember(o *object, key []byte, at int) error {
	start := p.Pos
	value, err := jsonscan.Value(&p.Cursor)
	if err != nil {
		return err
	}
	switch string(key) {
	case "properties":
		o.properties = start
		return nil
	case "bbox":
		return nil
	case "id":
		o.id = start
	}
	nested := (value[0] == '[' || value[0] == '{') && len(bytes.TrimSpace(value[1:len(value)-1])) > 0
	wkt := value[0] == '"' && holdsRing(value)
	if (nested || wkt) && len(o.strays) < maxStrays {
		o.strays = append(o.strays, stray{at, key, value})
	}
	return nil
}
