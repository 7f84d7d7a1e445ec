package features

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/ncruces/go-sqlite3"

	"l1sp/internal/format/crs"
	"l1sp/internal/format/text"
)

// A geoPackage reads a table of features from an SQLite database, as OGC 12-128
// (GeoPackage Encoding Standard) lays it out.
type geoPackage struct {
	db       database
	rows     *sqlite3.Stmt // the geometry, then the columns
	booleans []bool        // for each column, whether its 0 and 1 are truth values
}

// A featureTable is a row of gpkg_geometry_columns.
type featureTable struct {
	candidate
	column string
	srs    int64
}

// openGeoPackage takes logs, which opens the files "-wal" and "-journal".
func openGeoPackage(in *Input, opt Options, logs companions) (layer *Layer, err error) {
	g := &geoPackage{}
	defer func() {
		if err != nil {
			_ = g.Close() // the first error is the one to tell
		}
	}()
	defer recoverSQLite(&err)
	if err := g.db.open(in, logs); err != nil {
		return nil, err
	}
	tables, err := g.featureTables()
	if err != nil {
		return nil, err
	}
	layers := make([]candidate, len(tables))
	for i, t := range tables {
		layers[i] = t.candidate
	}
	i, others, err := choose(layers, opt)
	if err != nil {
		return nil, err
	}
	layer = &Layer{Name: tables[i].name, Others: others, reader: g}
	if layer.CRS, err = g.system(tables[i].srs); err != nil {
		return nil, err
	}
	layer.Columns, err = g.selectRows(tables[i], opt.Properties)
	return layer, err
}

func (g *geoPackage) featureTables() ([]featureTable, error) {
	hasFeatures := false
	err := g.db.eachRow("SELECT 1 FROM sqlite_master WHERE name = 'gpkg_geometry_columns' COLLATE NOCASE", func(*sqlite3.Stmt) bool {
		hasFeatures = true
		return false
	})
	var tables []featureTable
	if hasFeatures {
		err = g.db.eachRow("SELECT table_name, column_name, geometry_type_name, srs_id FROM gpkg_geometry_columns", func(row *sqlite3.Stmt) bool {
			t := featureTable{candidate{row.ColumnText(0), anyKind}, row.ColumnText(1), row.ColumnInt64(3)}
			for _, known := range wkbTypes[wkbPoint:] {
				if known.name != "" && strings.EqualFold(known.name, row.ColumnText(2)) {
					t.holds = known.holds
				}
			}
			tables = append(tables, t)
			return len(tables) <= MaxLayers
		})
	}
	if err == nil && len(tables) == 0 {
		err = errors.New("this SQLite database is no GeoPackage with a layer of features; convert it with: ogr2ogr out.gpkg FILE")
	}
	return tables, err
}

// system looks a coordinate system up by the file's own number for it.
func (g *geoPackage) system(srs int64) (system crs.System, err error) {
	if srs == 0 || srs == -1 { // the standard keeps these for undefined systems
		return system, nil
	}
	query := fmt.Sprint("SELECT organization, organization_coordsys_id, definition FROM gpkg_spatial_ref_sys WHERE srs_id = ", srs)
	err = g.db.eachRow(query, func(row *sqlite3.Stmt) bool {
		switch authority, definition := strings.ToUpper(row.ColumnText(0)), row.ColumnText(2); {
		case authority == "EPSG" || authority == "ESRI":
			system = crs.FromName(authority + ":" + row.ColumnText(1))
		case !strings.EqualFold(definition, "undefined"):
			system = crs.FromName(definition)
		}
		return false
	})
	return system, err
}

// selectRows starts the query for the features, and returns the names of their columns.
func (g *geoPackage) selectRows(t featureTable, properties bool) (columns []string, err error) {
	from := " FROM " + sqlite3.QuoteIdentifier(t.name)
	all, _, err := g.db.Prepare("SELECT *" + from)
	if err != nil {
		return nil, sqliteError(err)
	}
	defer all.Close()
	var selected []string
	hasGeometry := false
	for i := range all.ColumnCount() {
		switch name := all.ColumnName(i); {
		case strings.EqualFold(name, t.column):
			hasGeometry = true
			selected = slices.Insert(selected, 0, sqlite3.QuoteIdentifier(name))
		case properties:
			selected = append(selected, sqlite3.QuoteIdentifier(name))
			columns = append(columns, name)
			g.booleans = append(g.booleans, strings.EqualFold(all.ColumnDeclType(i), "BOOLEAN"))
		}
	}
	if !hasGeometry {
		return nil, damaged("the layer %q lacks its column of geometry, %q", t.name, t.column)
	}
	g.rows, _, err = g.db.Prepare("SELECT " + strings.Join(selected, ", ") + from)
	return columns, sqliteError(err)
}

func (g *geoPackage) read(f *Feature) (err error) {
	defer recoverSQLite(&err)
	if err := g.db.step(g.rows); err != nil {
		return err
	}
	for i, isBoolean := range g.booleans {
		f.Values = append(f.Values, g.value(1+i, isBoolean))
	}
	blob := g.rows.ColumnRawBlob(0)
	if len(blob) == 0 {
		return nil
	}
	wkb, err := wkbOfBlob(blob)
	if err != nil {
		return err
	}
	_, err = f.decodeWKB(wkb)
	return err
}

func (g *geoPackage) value(column int, isBoolean bool) Value {
	switch g.rows.ColumnType(column) {
	case sqlite3.INTEGER:
		if isBoolean {
			return boolValue(g.rows.ColumnBool(column))
		}
		return Value{strconv.FormatInt(g.rows.ColumnInt64(column), 10), Number}
	case sqlite3.FLOAT:
		return numberValue(g.rows.ColumnFloat(column))
	case sqlite3.TEXT:
		return Value{string(text.UTF8(g.rows.ColumnRawText(column))), Text}
	case sqlite3.BLOB:
		return Value{fmt.Sprintf("%X", g.rows.ColumnRawBlob(column)), Text}
	}
	return Value{}
}

const blobFlagsAt, blobHeaderSize = 3, 8

// wkbOfBlob drops the header that a GeoPackage puts before WKB: "GP", a version,
// flags, the number of the system, and a box whose size the flags give.
func wkbOfBlob(blob []byte) ([]byte, error) {
	const extended = 1 << 5
	boxSizes := [...]int{0, 32, 48, 48, 64}
	if len(blob) < blobHeaderSize || string(blob[:2]) != "GP" {
		return nil, damaged(`the geometry does not start with "GP"`)
	}
	flags := blob[blobFlagsAt]
	if flags&extended != 0 {
		return nil, errors.New("the geometry is of a type that a program added to the standard; export it as plain polygons")
	}
	box := int(flags >> 1 & 7)
	if box >= len(boxSizes) || len(blob) < blobHeaderSize+boxSizes[box] {
		return nil, damaged("the header of the geometry has a bad bounding box")
	}
	return blob[blobHeaderSize+boxSizes[box]:], nil
}

func (g *geoPackage) Close() (err error) {
	defer recoverSQLite(&err)
	_ = g.rows.Close() // it repeats the error of the last step
	return g.db.close()
}
