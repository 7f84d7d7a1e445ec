package features

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/ncruces/go-sqlite3"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// blob returns SQL for a geometry with a header, which has a box of four numbers.
func blob(wkb string) string {
	return fmt.Sprintf("x'%x'", little("GP\x00\x03", 7, 0., 0., 0., 0., wkb))
}

var yardSQL = `PRAGMA page_size = 512;
CREATE TABLE gpkg_spatial_ref_sys (srs_id, organization, organization_coordsys_id, definition);
INSERT INTO gpkg_spatial_ref_sys VALUES (7, 'epsg', 3067, 'undefined');
CREATE TABLE gpkg_geometry_columns (table_name, column_name, geometry_type_name, srs_id);
INSERT INTO gpkg_geometry_columns VALUES ('the "racks"', 'SHAPE', 'MULTIPOLYGON', 7), ('gates', 'geom', 'POINT', 0);
CREATE TABLE "the ""racks""" (fid INTEGER PRIMARY KEY, shape, name TEXT, height REAL, full BOOLEAN);
INSERT INTO "the ""racks""" VALUES (1, ` + blob(wkbOfTriangle) + `, 'Ä', 2.5, 1), (5, NULL, NULL, 3, 0);
CREATE VIEW gates AS SELECT ` + blob(wkbOfPoint) + ` AS geom;`

var rackRows = []string{triangle + "; fid=1; name=Ä; height=2.5; full=true", "; fid=5; name=; height=3; full=false"}

// createYard returns the yard's database, still open, after some more statements.
func createYard(t testing.TB, more string) (db *sqlite3.Conn, path string) {
	path = filepath.Join(t.TempDir(), "my yard #1.gpkg")
	db, err := sqlite3.Open(path)
	require.NoError(t, err)
	require.NoError(t, db.Exec("PRAGMA synchronous = OFF;"+yardSQL+more))
	return db, path
}

func yard(t testing.TB, more string) files {
	db, path := createYard(t, more)
	require.NoError(t, db.Close())
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	return files{"a.gpkg": string(data)}
}

func TestGeoPackage(t *testing.T) {
	f := yard(t, "PRAGMA journal_mode = WAL")
	rows, err := f.read("a.gpkg", Options{Want: Polygon})
	require.NoError(t, err)
	assert.Equal(t, rackRows, rows)
	rows, err = zipped(t, f).read("a.zip", Options{Layer: "gates"})
	require.NoError(t, err)
	assert.Equal(t, []string{"POINT 1 2"}, rows)

	layer, err := f.open("a.gpkg", Options{Want: Polygon})
	require.NoError(t, err)
	assert.Equal(t, "EPSG:3067", layer.CRS.Code)
	assert.Equal(t, []string{"gates"}, layer.Others)
	assert.NoError(t, layer.Close())

	_, err = f.open("a.gpkg", Options{Want: Point | Polygon})
	assert.ErrorIs(t, err, ErrLayer)
	assert.ErrorContains(t, err, `"the \"racks\"" (polygons), "gates" (points)`)
}

func TestChangesInTheLogAreRead(t *testing.T) {
	db, path := createYard(t, `PRAGMA journal_mode = WAL; UPDATE "the ""racks""" SET name = 'new'`)
	defer db.Close()
	file, err := os.Open(path)
	require.NoError(t, err)
	defer file.Close()
	in, err := Sniff(path, file)
	require.NoError(t, err)
	layer, err := Open(in, Options{Want: Polygon, Properties: true})
	require.NoError(t, err)
	defer layer.Close()
	feature, err := layer.Next()
	require.NoError(t, err)
	assert.Equal(t, Value{"new", Text}, feature.Values[1])
}

func TestDamagedGeoPackages(t *testing.T) {
	sound := yard(t, "")["a.gpkg"]
	setShape := `UPDATE "the ""racks""" SET shape = `
	for want, f := range map[string]files{
		"a.gpkg: SQLite cannot read the database":       {"a.gpkg": sound[:1000]},
		"a.gpkg: this SQLite database is no GeoPackage": yard(t, "DROP TABLE gpkg_geometry_columns"),
		"no such table":                                        yard(t, `DROP TABLE "the ""racks"""`),
		`lacks its column of geometry, "other"`:                yard(t, "UPDATE gpkg_geometry_columns SET column_name = 'other'"),
		`a.gpkg: feature 1: the geometry does not start with `: yard(t, setShape+"'POLYGON EMPTY'"),
		"a.gpkg: feature 1: the WKB is cut short":              yard(t, setShape+blob(wkbOfTriangle[:30])),
	} {
		_, err := f.read("a.gpkg", Options{Want: Polygon})
		assert.ErrorContains(t, err, want)
	}
}

func TestAViewWithoutEndIsStopped(t *testing.T) {
	endless := "DROP VIEW gates; CREATE VIEW gates AS WITH RECURSIVE n(i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM n) SELECT i AS geom FROM n WHERE i < 0"
	layer, err := yard(t, endless).open("a.gpkg", Options{Layer: "gates"})
	require.NoError(t, err)
	defer layer.Close()
	go layer.reader.(*geoPackage).db.watch(t.Context(), time.Millisecond)
	_, err = layer.Next()
	assert.ErrorContains(t, err, "takes too long")
}

func FuzzGeoPackage(f *testing.F) {
	f.Add(strings.TrimPrefix(yard(f, "")["a.gpkg"], sqliteMagic))
	f.Fuzz(func(t *testing.T, database string) {
		if _, err := (files{"a.gpkg": sqliteMagic + database}).read("a.gpkg", Options{Want: Polygon}); err != nil {
			require.Regexp(t, `^a\.gpkg: `, err.Error())
		}
	})
}
