package features

import (
	"os"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestViewsAndGeneratedColumns(t *testing.T) {
	db, path := createYard(t, "DROP VIEW gates")
	require.NoError(t, (&database{Conn: db}).addExtensions())
	require.NoError(t, db.Exec(`
CREATE TABLE yards (id INTEGER PRIMARY KEY, shape, east AS (ST_MaxX(shape)), twice AS (2 * id) STORED, geom AS (shape));
INSERT INTO yards (shape) VALUES (CAST(x'4750000107000000' || substr(`+blob(wkbOfTriangle)+`, 41) AS BLOB)), (NULL), (NULL);
CREATE VIRTUAL TABLE boxes USING rtree(id, minx, maxx);
INSERT INTO boxes VALUES (1, 0, 9), (2, 0, 9), (3, -5, 9);
CREATE VIEW gates AS SELECT geom, east, twice, ST_IsEmpty(geom) AS e, ST_SRID(geom) AS s, ST_GeometryType(geom) AS t, ST_Area(geom) AS a
	FROM yards JOIN boxes USING (id) WHERE minx > -1 ORDER BY id;
INSERT INTO gpkg_geometry_columns VALUES ('yards', 'geom', 'POLYGON', 7)`))
	require.NoError(t, db.Close())
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	f := files{"a.gpkg": string(data)}

	rows, err := f.read("a.gpkg", Options{Layer: "gates"})
	require.NoError(t, err)
	assert.Equal(t, []string{triangle + "; east=9; twice=2; e=0; s=7; t=POLYGON; a=40.5", "; east=; twice=4; e=; s=; t=; a="}, rows)
	rows, err = f.read("a.gpkg", Options{Layer: "yards"})
	require.NoError(t, err)
	assert.Regexp(t, "^"+triangle+".*; east=9; twice=2$", rows[0])
}
