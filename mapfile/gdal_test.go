package mapfile

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"l1sp/internal/testkit/mapgen"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"l1sp"
)

// inFolder makes a new folder the current one, with the files in it.
func inFolder(t testing.TB, f files) {
	t.Chdir(t.TempDir())
	for name, text := range f {
		require.NoError(t, os.WriteFile(name, []byte(text), 0o644))
	}
}

// gdal runs a program of GDAL, whose arguments stand apart by spaces.
func gdal(t testing.TB, command string, more ...string) {
	t.Helper()
	words := append(strings.Fields(command), more...)
	if _, err := exec.LookPath(words[0]); err != nil {
		require.Empty(t, os.Getenv("CI"), "%s is not installed, and under CI nothing is skipped", words[0])
		t.Skipf("%s is not installed", words[0])
	}
	output, err := exec.CommandContext(t.Context(), words[0], words[1:]...).CombinedOutput()
	require.NoError(t, err, "%s: %s", command, output)
}

// yard has a floor with a pond, an island in the pond, a bridge to it, a wall with a
// name beyond ASCII, and a floor upstairs.
const yard = `{"type": "FeatureCollection", "name": "yard", "crs": {"type": "name", "properties": {"name": "EPSG:3067"}}, "features": [
{"type": "Feature", "properties": {"level": 0, "kind": "floor", "passable": false}, "geometry": {"type": "MultiPolygon", "coordinates": [
  [[[0,0],[40,0],[40,30],[0,30],[0,0]], [[20,5],[35,5],[35,25],[20,25],[20,5]]],
  [[[25,10],[30,10],[30,20],[25,20],[25,10]], [[26,14],[29,14],[29,16],[26,14]]]]}},
{"type": "Feature", "properties": {"level": 0, "kind": "bridge", "passable": true}, "geometry": {"type": "Polygon", "coordinates": [[[27,20],[28,20],[28,25],[27,25],[27,20]]]}},
{"type": "Feature", "properties": {"level": 0, "kind": "łąka", "passable": false}, "geometry": {"type": "Polygon", "coordinates": [[[10,0],[11,0],[11,28.125],[10,28.125],[10,0]]]}},
{"type": "Feature", "properties": {"level": 0.5, "kind": "floor", "passable": false}, "geometry": {"type": "Polygon", "coordinates": [[[0,0],[40,0],[40,30],[0,30],[0,0]]]}}]}`

func TestEachFormatOfOgr2ogrGivesTheSameAnswers(t *testing.T) {
	inFolder(t, files{"yard.json": yard})
	for _, tc := range []struct{ name, flags, sql, crs string }{
		{"a.geojson", "", "", "EPSG:3067"},
		{"a.gpkg", "", "", "EPSG:3067"},
		{"zm.gpkg", "-dim XYZM", "", "EPSG:3067"},
		{"curves.gpkg", "-nlt MULTISURFACE", "", "EPSG:3067"},
		{"a.shp", "-lco ENCODING=UTF-8", "", "EPSG:3067"},
		{"z.shp", "-dim XYZ -lco ENCODING=CP1250", "", "EPSG:3067"},
		{"m.shp", "-dim XYM -lco ENCODING=LDID/200", "", "EPSG:3067"},
		{"a.shp.zip", "-lco ENCODING=ISO-8859-2", "", "EPSG:3067"},
		{"a.csv", "-lco GEOMETRY=AS_WKT -lco SEPARATOR=SEMICOLON", "", ""},
		{"wkb.csv", "-dialect sqlite", "SELECT level, kind, passable, hex(AsBinary(geometry)) AS shape FROM yard", ""},
		{"ewkb.csv", "-dialect sqlite", "SELECT AsEWKB(CastToXYZ(geometry)) AS shape, level, kind, passable FROM yard", "EPSG:3067"},
	} {
		t.Run(tc.name, func(t *testing.T) {
			var sql []string
			if tc.sql != "" {
				sql = []string{"-sql", tc.sql}
			}
			gdal(t, "ogr2ogr "+tc.name+" yard.json "+tc.flags, sql...)
			opt := Options{
				Where: []string{"level=0"}, Block: []string{"kind=łąka"}, Open: []string{"passable=true"},
				Warn: func(w error) { t.Error(w) },
			}
			m, err := Read(tc.name, opt)
			require.NoError(t, err)
			assert.Equal(t, tc.crs, m.CRS)
			// Up round the wall, over the bridge, and round the island's hole.
			assert.InDelta(t, 27+27.125+17.125+2, distance(t, m, opt, [4]float64{1, 1, 28, 11}), 1e-7)
		})
	}
}

// BenchmarkFormats reads one town from each of the files in which cities come.
func BenchmarkFormats(b *testing.B) {
	town := strings.ReplaceAll(strings.TrimSpace(string(mapgen.WKT(mapgen.Town(1, 20_000, 8)))), "\n", "\",0\n\"")
	inFolder(b, files{"town.csv": "WKT,height\n\"" + town + "\",0\n"})
	for _, name := range []string{"town.geojson", "town.gpkg", "town.shp"} {
		gdal(b, "ogr2ogr -select height -lco COORDINATE_PRECISION=2 "+name+" town.csv")
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				m, err := Read(name, Options{Obstacles: true})
				require.NoError(b, err)
				require.Len(b, m.Polygons, 20_000)
			}
		})
	}
}

func TestLayersOfAGeoPackage(t *testing.T) {
	inFolder(t, files{"floor.csv": "id,WKT\n1,\"POLYGON ((0 0,20 0,20 10,0 10,0 0))\"", "walls.csv": "id,WKT\n1,\"LINESTRING (10 0,10 7)\"", "floor.wkt": hall})
	gdal(t, "ogr2ogr a.gpkg floor.csv -nlt POLYGON")
	gdal(t, "ogr2ogr a.gpkg walls.csv -nlt LINESTRING -update")
	minus := []string{"a.gpkg:walls"}
	for name, opt := range map[string]Options{
		"a.gpkg":       {Minus: minus, LineWidth: 2},
		"a.gpkg:floor": {Minus: minus, LineWidth: 2},
		"floor.wkt":    {Minus: []string{"a.gpkg"}, Layer: "walls", LineWidth: 2},
	} {
		m, err := Read(name, opt)
		require.NoError(t, err, name)
		assert.Empty(t, m.CRS)
		assert.InDelta(t, 32, distance(t, m, opt, [4]float64{1, 1, 19, 1}), 1e-7)
	}
	_, err := Read("a.gpkg", Options{Obstacles: true, LineWidth: 2})
	assert.ErrorIs(t, err, ErrLayer)
	assert.ErrorContains(t, err, `"floor" (polygons), "walls" (lines)`)
}

func TestEachPictureOfGDALGivesTheSameGrid(t *testing.T) {
	lab, err := filepath.Abs("../testdata/lab.pgm")
	require.NoError(t, err)
	want, err := Read(lab, Options{})
	require.NoError(t, err)
	inFolder(t, nil)
	for name, flags := range map[string]string{
		"a.png": "", "deep.png": "-ot UInt16 -scale 0 255 0 65535", "a.bmp": "", "colour.bmp": "-b 1 -b 1 -b 1",
		"a.ppm": "-b 1 -b 1 -b 1", "a.jpg": "-co QUALITY=95 -co PROGRESSIVE=ON",
	} {
		gdal(t, "gdal_translate "+flags, lab, name)
		got, err := Read(name, Options{})
		require.NoError(t, err, name)
		assert.Equal(t, l1sp.Map{Grid: want.Grid}, got, name)
	}
}
