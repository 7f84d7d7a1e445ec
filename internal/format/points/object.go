package points

import (
	"bytes"
	"errors"
	"fmt"
	"slices"

	"l1sp/internal/format/jsonscan"
	"l1sp/internal/format/text"
)

// maxKeys is the most columns that the keys of JSON objects make.
const maxKeys = 2000

var (
	errBadObject      = errors.New("this is no sound JSON object; look for a missing bracket, quote or comma")
	errBadCoordinates = errors.New("the coordinates do not suit the type of the geometry; write each position as [x, y]")
)

// An objectReader makes features of JSON objects, and columns of their keys.
type objectReader struct {
	names    []string
	columnOf map[string]int
	// fixed says that a new key makes no new column.
	fixed           bool
	warnsOfLateKeys bool
	// isGeoJSON says that a feature or a geometry has been met.
	isGeoJSON bool
}

func (r *objectReader) columns() []string { return r.names }
func (r *objectReader) fixColumns()       { r.fixed = true }

// readObject fills in f from a GeoJSON feature, a bare geometry or a plain object.
func (r *objectReader) readObject(object []byte, f *feature) {
	for range r.names {
		f.addValue(nil, false)
	}
	var kind, geometry, properties, coordinates []byte
	c := jsonscan.Lenient(object)
	c.SkipSpace()
	whole, _ := jsonscan.Value(&c) // nil, and so unsound, if it has no end
	c.SkipSpace()
	rest := c.Rest()
	sound := eachMember(whole, func(key, value []byte) {
		switch string(key) {
		case "type":
			kind = jsonscan.Text(value)
		case "geometry":
			geometry = value
		case "properties":
			properties = value
		case "coordinates":
			coordinates = value
		}
	})
	switch {
	case !sound || len(rest) > 0 && string(rest) != ",":
		f.fault = errBadObject
	case string(kind) == "Feature" || geometry != nil && properties != nil:
		r.isGeoJSON = true
		f.geometry.readGeoJSON(geometry)
		r.readValues(properties, f)
	case coordinates != nil && isGeoJSONType(kind):
		r.isGeoJSON = true
		f.geometry.readGeoJSON(whole)
	default:
		f.isPlain = true
		r.readValues(whole, f)
	}
}

// eachMember calls visit for each member, and reports whether the object is sound.
func eachMember(object []byte, visit func(key, value []byte)) bool {
	c := jsonscan.Lenient(object)
	err := jsonscan.Members(&c, func(key []byte, _ int) error {
		value, err := jsonscan.Value(&c)
		if err == nil {
			visit(key, value)
		}
		return err
	})
	return err == nil
}

// readValues puts each member of an object into its column.
func (r *objectReader) readValues(object []byte, f *feature) {
	if object == nil || string(object) == "null" || string(object) == "[]" {
		return
	}
	sound := eachMember(object, func(key, value []byte) {
		column, known := r.columnOf[string(key)]
		if !known && (r.fixed || len(r.names) == maxKeys) {
			r.noteLateKey(key, f)
			return
		}
		if !known {
			column = r.addColumn(string(key))
			f.addValue(nil, false)
		}
		f.values[column].Text = jsonscan.Text(value)
		f.isText[column] = value[0] == '"'
	})
	if !sound {
		f.fault = errBadObject
	}
}

func (r *objectReader) addColumn(name string) int {
	if r.columnOf == nil {
		r.columnOf = map[string]int{}
	}
	r.columnOf[name] = len(r.names)
	r.names = append(r.names, name)
	return len(r.names) - 1
}

// noteLateKey warns of the first key that has no column.
func (r *objectReader) noteLateKey(key []byte, f *feature) {
	if r.warnsOfLateKeys {
		r.warnsOfLateKeys = false
		f.note = fmt.Errorf("the key %s, and any other that the first objects lack, is left out; give the first object every key", text.Excerpt(key))
	}
}

func isGeoJSONType(kind []byte) bool {
	return slices.Contains([]string{"Point", "MultiPoint", "LineString", "MultiLineString", "Polygon", "MultiPolygon"}, string(kind))
}

// readGeoJSON adds the parts of a geometry, which may be missing or null.
func (g *summary) readGeoJSON(geometry []byte) {
	if geometry == nil || string(geometry) == "null" {
		return
	}
	if collection := g.readSimple(geometry); collection != nil {
		g.eachElement(collection, func(member []byte) {
			if g.readSimple(member) != nil {
				g.others++
			}
		})
	}
}

// readSimple adds the parts of a geometry, unless it is a collection, whose members it returns.
func (g *summary) readSimple(geometry []byte) (collection []byte) {
	var kind, coordinates []byte
	sound := eachMember(geometry, func(key, value []byte) {
		switch string(key) {
		case "type":
			kind = jsonscan.Text(value)
		case "coordinates":
			coordinates = value
		case "geometries":
			collection = value
		}
	})
	if !sound {
		g.err = errBadObject
		return nil
	}
	switch string(kind) {
	case "Point":
		g.readPoint(coordinates)
	case "MultiPoint":
		g.isMultiPoint = true
		g.eachElement(coordinates, g.readPoint)
	case "LineString":
		g.readLine(coordinates)
	case "MultiLineString":
		g.eachElement(coordinates, g.readLine)
	case "GeometryCollection":
		return collection
	default:
		g.others++
	}
	return nil
}

func (g *summary) eachElement(array []byte, visit func(element []byte)) {
	c := jsonscan.Lenient(array)
	err := jsonscan.Array(&c, "an array", jsonscan.NestingRemedy, func(int) error {
		element, err := jsonscan.Value(&c)
		if err == nil {
			visit(element)
		}
		return err
	})
	if err != nil {
		g.err = errBadCoordinates
	}
}

func (g *summary) readPoint(position []byte) {
	if string(position) != "[]" {
		g.addPoint(g.position(position))
	}
}

func (g *summary) readLine(positions []byte) {
	var first, last []byte
	g.eachElement(positions, func(position []byte) {
		if first == nil {
			first = position
		}
		last = position
	})
	if first != nil {
		g.addLine(g.position(first), g.position(last))
	}
}

// position reads [x, y] or [x, y, z], and drops any further numbers.
func (g *summary) position(array []byte) vertex {
	c := jsonscan.Lenient(array)
	p, err := jsonscan.Position(&c)
	if err != nil {
		g.err = errBadCoordinates
	}
	_, rest, _ := bytes.Cut(array, []byte(","))
	_, rest, _ = bytes.Cut(rest, []byte(","))
	z, _, _ := bytes.Cut(rest, []byte(","))
	return vertex{p, readHeight(bytes.Trim(z, " \t\r\n]\""))}
}
