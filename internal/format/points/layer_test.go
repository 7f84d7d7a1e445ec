package points

import (
	"os"
	"os/exec"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"l1sp/internal/format/crs"
	"l1sp/internal/format/features"
)

// TestLayersAsGDALWritesThem reads one table of points and one of lines in each format.
func TestLayersAsGDALWritesThem(t *testing.T) {
	if _, err := exec.LookPath("ogr2ogr"); err != nil {
		t.Skip("GDAL's ogr2ogr is not installed")
	}
	t.Chdir(t.TempDir())
	require.NoError(t, os.WriteFile("doors.csv", []byte("name,WKT\nTöölö,POINT Z (1 2 0)\nnone,\nsouth,POINT Z (4 6 3.5)\n"), 0o666))
	require.NoError(t, os.WriteFile("trips.csv", []byte("name,WKT\na,\"LINESTRING (0 0, 5 5, 3 4)\"\n"), 0o666))
	open := func(name string, opt Options) result {
		f, err := os.Open(name)
		require.NoError(t, err)
		defer f.Close()
		opt.Map.CRS = crs.FromName("EPSG:3067")
		return readWith(name, f, opt, 1<<16)
	}
	for _, format := range []string{".shp", ".geojson", ".gpkg"} {
		for _, tc := range []struct {
			table, geometry string
			kind            Kind
			want            string
		}{{"doors", "POINTZ", Points, "1 2|Töölö / nan|none / 4 6|south"}, {"trips", "LINESTRING", Pairs, "0 0 3 4|a"}} {
			name := tc.table + format
			args := []string{"-oo", "KEEP_GEOM_COLUMNS=NO", "-a_srs", "EPSG:3067", "-nlt", tc.geometry}
			want := tc.want
			if format == ".gpkg" {
				// Both layers share a file, and each feature has its number as a column.
				name, args = "both.gpkg", append(args, "-append")
				want = strings.NewReplacer("|Töölö", "|1|Töölö", "|none", "|2|none", "|south", "|3|south", "|a", "|1|a").Replace(want)
			}
			out, err := exec.Command("ogr2ogr", append(args, name, tc.table+".csv")...).CombinedOutput()
			require.NoError(t, err, "%s", out)
			got := open(name, Options{Kind: tc.kind})
			require.NoError(t, got.err, name)
			assert.Equal(t, want, strings.Join(got.rows, " / "), name)
			assert.Empty(t, got.notes, name)
		}
	}
	assert.Contains(t, open("both.gpkg", Options{Kind: Points, Layer: "trips"}).faults[0], "1: found a line, want a point")
	assert.ErrorIs(t, open("both.gpkg", Options{Layer: "other"}).err, features.ErrLayer)
}

func TestStoreysFromTheHeightsOfALayer(t *testing.T) {
	if _, err := exec.LookPath("ogr2ogr"); err != nil {
		t.Skip("GDAL's ogr2ogr is not installed")
	}
	t.Chdir(t.TempDir())
	for i, tc := range []struct {
		geometry string
		kind     Kind
		want     string
	}{
		{"POINT Z (1 2 2.5)", Points, "1 2 on [2]"},
		{"MULTIPOINT ZM (1 2 0 9, 3 4 -1 9)", Points, "1 2 on [1] / 3 4 on [0]"},
		{"MULTILINESTRING Z ((1 2 2.5, 5 5 7), (5 5 7, 6 6 7, 3 4 0))", Pairs, "1 2 3 4 on [2 1]"},
		{"POINT M (1 2 0)", Points, "nan"},
	} {
		require.NoError(t, os.WriteFile("in.csv", []byte("id,WKT\na,\""+tc.geometry+"\"\n"), 0o666))
		for _, format := range []string{".shp", ".gpkg"} {
			name := strconv.Itoa(i) + format
			out, err := exec.Command("ogr2ogr", name, "in.csv").CombinedOutput()
			require.NoError(t, err, "%s", out)
			f, err := os.Open(name)
			require.NoError(t, err)
			got := readWith(name, f, Options{Kind: tc.kind, Map: numberedStoreys}, 1<<16)
			f.Close()
			for row := range got.rows {
				got.rows[row], _, _ = strings.Cut(got.rows[row], "|")
			}
			assert.Equal(t, tc.want, strings.Join(got.rows, " / "), name)
		}
	}
}
