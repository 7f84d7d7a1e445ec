package features

import (
	"encoding/binary"
	"errors"
	"math"

	"github.com/ncruces/go-sqlite3"
	"github.com/ncruces/go-sqlite3/ext/rtree"

	"l1sp/internal/geom"
)

// A blobGeometry is a geometry of a GeoPackage, as an SQL function gets it.
type blobGeometry struct {
	Geometry
	blob   []byte
	header wkbHeader
}

// geometryFunctions are the SQL functions that views and generated columns may call: those of
// the GeoPackage standard's extensions, and ST_Area, which GDAL adds.
var geometryFunctions = map[string]func(sqlite3.Context, *blobGeometry){
	"ST_MinX":         boxFunction(func(b geom.Box) float64 { return b.Min.X }),
	"ST_MaxX":         boxFunction(func(b geom.Box) float64 { return b.Max.X }),
	"ST_MinY":         boxFunction(func(b geom.Box) float64 { return b.Min.Y }),
	"ST_MaxY":         boxFunction(func(b geom.Box) float64 { return b.Max.Y }),
	"ST_IsEmpty":      func(c sqlite3.Context, g *blobGeometry) { c.ResultBool(len(g.Parts) == 0) },
	"ST_GeometryType": func(c sqlite3.Context, g *blobGeometry) { c.ResultText(wkbTypes[g.header.wkbType].name) },
	"ST_SRID":         func(c sqlite3.Context, g *blobGeometry) { c.ResultInt(int(int32(g.order().Uint32(g.blob[4:])))) },
	"ST_Area":         func(c sqlite3.Context, g *blobGeometry) { c.ResultFloat(g.area()) },
}

// addExtensions gives SQLite the spatial index and the functions of a GeoPackage.
func (db *database) addExtensions() error {
	err := rtree.Register(db.Conn)
	for name, function := range geometryFunctions {
		err = errors.Join(err, db.CreateFunction(name, 1, sqlite3.DETERMINISTIC|sqlite3.INNOCUOUS, func(c sqlite3.Context, args ...sqlite3.Value) {
			if args[0].Type() != sqlite3.BLOB {
				return // the result is NULL
			}
			if g, err := decodeBlob(args[0].RawBlob()); err != nil {
				c.ResultError(err)
			} else {
				function(c, g)
			}
		}))
	}
	return err
}

func decodeBlob(blob []byte) (*blobGeometry, error) {
	g := &blobGeometry{blob: blob}
	wkb, err := wkbOfBlob(blob)
	if err == nil {
		_, err = g.decodeWKB(wkb)
	}
	if err == nil {
		g.header, err = (&wkbDecoder{data: wkb}).header()
	}
	return g, err
}

func boxFunction(side func(geom.Box) float64) func(sqlite3.Context, *blobGeometry) {
	return func(c sqlite3.Context, g *blobGeometry) {
		if box := g.box(); len(g.Parts) > 0 && !box.Empty() {
			c.ResultFloat(side(box))
		}
	}
}

// order returns that of the numbers in the blob's own header.
func (g *blobGeometry) order() binary.ByteOrder {
	if g.blob[blobFlagsAt]&1 == 0 {
		return binary.BigEndian
	}
	return binary.LittleEndian
}

// box returns the box that the header states, or else that of the points.
func (g *blobGeometry) box() geom.Box {
	if g.blob[blobFlagsAt]>>1&7 != 0 {
		side := func(i int) float64 { return math.Float64frombits(g.order().Uint64(g.blob[blobHeaderSize+8*i:])) }
		return geom.Box{Min: geom.Point{X: side(0), Y: side(2)}, Max: geom.Point{X: side(1), Y: side(3)}}
	}
	box := geom.NoBox()
	for _, part := range g.Parts {
		for _, ring := range part.Rings {
			box = box.Union(geom.BoxOf(ring))
		}
	}
	return box
}

func (g *blobGeometry) area() (area float64) {
	for _, part := range g.Parts {
		if part.Kind != Polygon {
			continue
		}
		area += math.Abs(signedArea(part.Rings[0]))
		for _, hole := range part.Rings[1:] {
			area -= math.Abs(signedArea(hole))
		}
	}
	return area
}
