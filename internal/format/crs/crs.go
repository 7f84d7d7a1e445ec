// Package crs tells which coordinate system a file names, whether by a code, a
// URN or a definition in WKT. It transforms no coordinate.
package crs

import (
	"cmp"
	"encoding/json"
	"math"
	"slices"
	"strings"
)

// MaxLength bounds the bytes of a name or a definition. A longer one names nothing.
const MaxLength = 32 << 10

// A System is a coordinate system. The zero System is that of a file that names none.
type System struct {
	// Code has the form "EPSG:3067". It is empty for a system without a known code.
	Code string
	// definition is how the file spells a system without a code, mostly in WKT.
	definition string
}

// A Kind says what the coordinates of a system are.
type Kind uint8

// The kinds of system.
const (
	Unknown    Kind = iota
	Geographic      // degrees
	Projected       // lengths that are nearly true
	Mercator        // lengths that are true on the equator only
)

const (
	wgs84       = "EPSG:4326"
	webMercator = "EPSG:3857"
)

// authorities are those whose codes are told from other names.
var authorities = []string{"EPSG", "ESRI", "OSGEO", "OPENLAYERS", "SR-ORG"}

// usualCode returns the code by which a system of several codes is best known.
func usualCode(authority, number string) string {
	switch code := authority + ":" + number; code {
	case "EPSG:900913", "EPSG:3785", "EPSG:102100", "EPSG:102113", "EPSG:41001",
		"ESRI:102100", "ESRI:102113", "ESRI:3857", "OSGEO:41001", "OSGEO:900913", "OPENLAYERS:900913", "SR-ORG:6864", "SR-ORG:7483":
		return webMercator
	case "OGC:CRS84", "CRS:84":
		return wgs84
	case "OGC:CRS84H":
		return "EPSG:4979"
	case "OGC:CRS83", "CRS:83":
		return "EPSG:4269"
	case "OGC:CRS27", "CRS:27":
		return "EPSG:4267"
	default:
		return code
	}
}

// FromName reads a code, a URN, a URL or a definition in WKT.
func FromName(name string) System {
	name = strings.TrimSpace(name)
	if name == "" || len(name) > MaxLength {
		return System{}
	}
	if root, ok := parseWKT(name); ok {
		return fromWKT(root, name)
	}
	// These all have the authority first and the number last:
	//	EPSG:3067    urn:ogc:def:crs:EPSG:6.6:3067    http://www.opengis.net/def/crs/EPSG/0/3067
	// A system of position and height lists the position first:
	//	EPSG:3067+3900    urn:ogc:def:crs,crs:EPSG::3067,crs:EPSG::3900
	upper := strings.ToUpper(name)
	upper = strings.TrimPrefix(upper, "URN:OGC:DEF:CRS,")
	upper = strings.TrimPrefix(upper, "+INIT=")
	if end := strings.IndexAny(upper, ",+"); end > 0 {
		upper = upper[:end]
	}
	words := strings.FieldsFunc(upper, func(r rune) bool { return strings.ContainsRune(":/#._ ", r) })
	if len(words) == 0 {
		return System{definition: name}
	}
	last := words[len(words)-1]
	if strings.HasPrefix(last, "CRS") && !slices.Contains(words, "EPSG") && len(last) > len("CRS") {
		return System{Code: usualCode("OGC", last)}
	}
	if number := strings.TrimPrefix(last, "EPSG"); isNumber(number) {
		if len(words) == 1 {
			return System{Code: usualCode("EPSG", number)}
		}
		for _, authority := range authorities {
			if slices.Contains(words, authority) {
				return System{Code: usualCode(authority, number)}
			}
		}
		if len(words) == 2 && words[0] == "CRS" {
			return System{Code: usualCode("CRS", number)}
		}
	}
	return System{definition: name}
}

func isNumber(s string) bool { return s != "" && strings.Trim(s, "0123456789") == "" }

// FromSRID reads the number of EWKT or EWKB, in which 0 and -1 mean unknown.
func FromSRID(srid string) System {
	if srid == "0" || !isNumber(srid) {
		return System{}
	}
	return FromName(srid)
}

// FromGeoJSON reads the value of a "crs" member, from the GeoJSON of 2008.
// A value in another form, such as a link, names nothing.
func FromGeoJSON(value []byte) System {
	if len(value) > MaxLength {
		return System{}
	}
	var name string
	if json.Unmarshal(value, &name) == nil {
		return FromName(name)
	}
	var member struct {
		Properties struct {
			Name string      `json:"name"`
			Code json.Number `json:"code"`
		} `json:"properties"`
	}
	if json.Unmarshal(value, &member) != nil {
		return System{}
	}
	return FromName(cmp.Or(member.Properties.Name, member.Properties.Code.String()))
}

// Named reports whether s is not the zero System.
func (s System) Named() bool { return s != System{} }

// IsWebMercator reports whether s is the system of web maps, under any of its codes.
func (s System) IsWebMercator() bool { return s.Code == webMercator }

// Name returns the code or, without one, the whole definition. FromName reads it back.
func (s System) Name() string { return cmp.Or(s.Code, s.definition) }

// String returns a short name for messages.
func (s System) String() string {
	if root, ok := parseWKT(s.definition); ok {
		return root.title()
	}
	return s.Name()
}

// URN returns the name for the "crs" member of GeoJSON. It is empty for WGS 84,
// which that format takes for granted. GDAL reads a whole definition there too.
func (s System) URN() string {
	authority, number, hasCode := strings.Cut(s.Code, ":")
	switch {
	case s.Code == wgs84:
		return ""
	case hasCode:
		return "urn:ogc:def:crs:" + authority + "::" + number
	}
	return s.definition
}

// Kind says what the coordinates are, as far as that is known.
func (s System) Kind() Kind {
	switch s.Code {
	case "":
		return kindOfDefinition(s.definition)
	case wgs84:
		return Geographic
	case webMercator, "EPSG:3395", "ESRI:54004", "ESRI:53004":
		return Mercator
	}
	e, ok := findCode(s.Code)
	if !ok {
		// PostGIS files Esri's numbers among those of EPSG.
		e, ok = findCode(strings.Replace(s.Code, "EPSG", "ESRI", 1))
	}
	switch {
	case !ok:
		return Unknown
	case e.projected:
		return Projected
	}
	return Geographic
}

func kindOfDefinition(definition string) Kind {
	if root, ok := parseWKT(definition); ok {
		return root.horizontal().kind()
	}
	switch { // as PROJ spells it
	case strings.Contains(definition, "proj=longlat"), strings.Contains(definition, "proj=latlong"):
		return Geographic
	case strings.Contains(definition, "proj=webmerc"), strings.Contains(definition, "proj=merc") && strings.Contains(definition, "b=6378137"):
		return Mercator
	case strings.Contains(definition, "proj="):
		return Projected
	}
	return Unknown
}

// MercatorScale returns the latitude, in degrees, of a y in Web Mercator, and how
// many times too long a length is there.
func MercatorScale(y float64) (latitude, scale float64) {
	const radius = 6378137
	return math.Atan(math.Sinh(y/radius)) * 180 / math.Pi, math.Cosh(y / radius)
}
