package features

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/url"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"
	"time"

	"github.com/ncruces/go-sqlite3"
	"github.com/ncruces/go-sqlite3/util/ioutil"
	"github.com/ncruces/go-sqlite3/vfs/readervfs"

	"l1sp/internal/format/crs"
	"l1sp/internal/format/text"
	"l1sp/internal/memory"
)

const (
	// sqliteMemory bounds what SQLite takes, and so the size of one feature.
	sqliteMemory = 256 << 20
	// maxStall is how long SQLite may work without giving a feature. A layer can be
	// a view, and a view's query need not end.
	maxStall = time.Minute
)

// A geoPackage reads a table of features from an SQLite database, as OGC 12-128
// (GeoPackage Encoding Standard) lays it out.
type geoPackage struct {
	db       *sqlite3.Conn
	rows     *sqlite3.Stmt // the geometry, then the columns
	booleans []bool        // for each column, whether its 0 and 1 are truth values
	alias    string        // under which SQLite finds the bytes
	watchdog *time.Timer
}

// A featureTable is a row of gpkg_geometry_columns.
type featureTable struct {
	candidate
	column string
	srs    int64
}

// databases counts those ever opened, to give each an alias of its own.
var databases atomic.Int64

func openGeoPackage(in *Input, opt Options) (layer *Layer, err error) {
	g := &geoPackage{}
	defer func() {
		if err != nil {
			_ = g.Close() // the first error is the one to tell
		}
	}()
	defer recoverSQLite(&err)
	if err := g.connect(in, opt.FS); err != nil {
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

// recoverSQLite turns the panic with which the library meets the end of its
// memory into an error.
func recoverSQLite(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("%w: SQLite stopped (%v)", memory.ErrShort, cause)
	}
}

func (g *geoPackage) connect(in *Input, files fs.FS) error {
	var uri string
	if log, err := fs.Stat(files, in.Name+"-wal"); err == nil && log.Size() > 0 && in.file != nil {
		// A program has the file open, and its latest changes are in that log.
		path, err := filepath.Abs(in.Name)
		if err != nil {
			return err
		}
		uri = "file:" + (&url.URL{Path: filepath.ToSlash(path)}).EscapedPath() + "?mode=ro"
	} else {
		data, err := in.randomAccess()
		if err != nil {
			return err
		}
		g.alias = "l1sp-" + strconv.FormatInt(databases.Add(1), 10)
		readervfs.Create(g.alias, ioutil.NewSizeReaderAt(data))
		uri = "file:" + g.alias + "?vfs=reader&immutable=1"
	}
	var err error
	if g.db, err = sqlite3.OpenContext(sqlite3.WithMaxMemory(context.Background(), sqliteMemory), uri); err != nil {
		return sqliteError(err)
	}
	ctx, stop := context.WithCancel(context.Background())
	g.watchdog = time.AfterFunc(maxStall, stop)
	g.db.SetInterrupt(ctx)
	// Each page is read once, so a small cache serves best.
	return sqliteError(g.db.Exec("PRAGMA trusted_schema = OFF; PRAGMA cell_size_check = ON; PRAGMA cache_size = 64"))
}

func sqliteError(err error) error {
	switch {
	case err == nil:
		return nil
	case errors.Is(err, sqlite3.INTERRUPT):
		return fmt.Errorf("the layer's query gave no feature for %v; save the view as a table", maxStall)
	case errors.Is(err, sqlite3.ERROR):
		return fmt.Errorf("SQLite cannot read the layer (%w); export it again, as a table of a new GeoPackage", err)
	}
	return damaged("SQLite cannot read the database (%v)", err)
}

// eachRow runs a query, and calls row until that returns false.
func (g *geoPackage) eachRow(query string, row func(*sqlite3.Stmt) bool) error {
	rows, _, err := g.db.Prepare(query)
	if err != nil {
		return sqliteError(err)
	}
	defer rows.Close()
	for rows.Step() && row(rows) {
		continue
	}
	return sqliteError(rows.Err())
}

func (g *geoPackage) featureTables() ([]featureTable, error) {
	hasFeatures := false
	err := g.eachRow("SELECT 1 FROM sqlite_master WHERE name = 'gpkg_geometry_columns' COLLATE NOCASE", func(*sqlite3.Stmt) bool {
		hasFeatures = true
		return false
	})
	var tables []featureTable
	if hasFeatures {
		err = g.eachRow("SELECT table_name, column_name, geometry_type_name, srs_id FROM gpkg_geometry_columns", func(row *sqlite3.Stmt) bool {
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
	err = g.eachRow(query, func(row *sqlite3.Stmt) bool {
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
	g.watchdog.Stop()
	return columns, sqliteError(err)
}

func (g *geoPackage) read(f *Feature) (err error) {
	defer recoverSQLite(&err)
	// The watchdog runs only while SQLite does: our caller may wait for a pipe.
	g.watchdog.Reset(maxStall)
	more := g.rows.Step()
	g.watchdog.Stop()
	if !more {
		if err := g.rows.Err(); err != nil {
			return sqliteError(err)
		}
		return io.EOF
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

// wkbOfBlob drops the header that a GeoPackage puts before WKB: "GP", a version,
// flags, the number of the system, and a box whose size the flags give.
func wkbOfBlob(blob []byte) ([]byte, error) {
	const headerSize, extended = 8, 1 << 5
	boxSizes := [...]int{0, 32, 48, 48, 64}
	if len(blob) < headerSize || string(blob[:2]) != "GP" {
		return nil, damaged(`the geometry does not start with "GP"`)
	}
	flags := blob[3]
	if flags&extended != 0 {
		return nil, errors.New("the geometry is of a type that a program added to the standard; export it as plain polygons")
	}
	box := int(flags >> 1 & 7)
	if box >= len(boxSizes) || len(blob) < headerSize+boxSizes[box] {
		return nil, damaged("the header of the geometry has a bad bounding box")
	}
	return blob[headerSize+boxSizes[box]:], nil
}

func (g *geoPackage) Close() (err error) {
	defer recoverSQLite(&err)
	defer readervfs.Delete(g.alias)
	if g.watchdog != nil {
		g.watchdog.Stop()
	}
	_ = g.rows.Close() // it repeats the error of the last step
	return g.db.Close()
}
