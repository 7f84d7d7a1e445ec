package maps

import (
	"bytes"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/klauspost/compress/gzip"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/unicode"

	"l1sp/internal/geom"
)

// A result is a file, with the warnings about it.
type result struct {
	File
	Warnings []string
}

func readWith(opt Options, s string) (r result, err error) {
	opt.Warn = func(w error) { r.Warnings = append(r.Warnings, w.Error()) }
	r.File, err = opt.Read("f", strings.NewReader(s))
	if r.Grid != nil {
		r.Polygons, err = r.Grid.Polygons(MaxVertices)
	}
	return r, err
}

func read(s string) (result, error) { return readWith(Options{}, s) }

// sketch spells polygons as "0 0,4 0,0 4 / hole | next polygon".
func sketch(polygons []geom.Polygon) string {
	var all []string
	for _, polygon := range polygons {
		var rings []string
		for _, ring := range polygon.Rings {
			var points []string
			for _, p := range ring {
				points = append(points, fmt.Sprint(p.X, " ", p.Y))
			}
			rings = append(rings, strings.Join(points, ","))
		}
		all = append(all, strings.Join(rings, " / "))
	}
	return strings.Join(all, " | ")
}

// Two triangles, as sketch spells them. In the inputs of the tests, $A and $B
// stand for their rings in JSON, and @A and @B for their rings in WKT.
const (
	a = "0 0,9 0,0 9"
	b = "1 1,2.5 1,1 2"
)

var expand = strings.NewReplacer(
	"$A", "[[0,0],[9,0],[0,9]]", "$B", "[[1,1],[2.5,1],[1,2]]",
	"@A", "(0 0, 9 0, 0 9)", "@B", "(1 1, 2.5 1, 1 2)",
).Replace

// A good input gives these polygons, and a warning that starts so, or none.
type good struct{ in, want, warning string }

// A bad input gives an error that starts so.
type bad struct{ in, want string }

func checkGood(t *testing.T, format Format, cases []good) {
	t.Helper()
	for _, tc := range cases {
		f, err := read(expand(tc.in))
		if !assert.NoError(t, err, tc.in) {
			continue
		}
		assert.Equal(t, tc.want, sketch(f.Polygons), tc.in)
		assert.Equal(t, format, f.Format, tc.in)
		if tc.warning == "" {
			assert.Empty(t, f.Warnings, tc.in)
		} else if assert.Len(t, f.Warnings, 1, tc.in) {
			assertPrefix(t, tc.warning, f.Warnings[0], tc.in)
		}
	}
}

func checkBad(t *testing.T, cases []bad) {
	t.Helper()
	for _, tc := range cases {
		if _, err := read(expand(tc.in)); assert.Error(t, err, "%.200s", tc.in) {
			assertPrefix(t, tc.want, err.Error(), tc.in)
			assert.Regexp(t, errorForm, err.Error())
		}
	}
}

func assertPrefix(t *testing.T, want, got, in string) {
	t.Helper()
	assert.True(t, strings.HasPrefix(got, want), "input %.200q\n got %s\nwant %s...", in, got, want)
}

// errorForm is one line of name, place, cause and remedy.
var errorForm = regexp.MustCompile(`^f(:\d+:\d+)?: [^\x00-\x1f]+[;:] [^\x00-\x1f]+$`)

func TestFilesThatAreNoDomain(t *testing.T) {
	checkBad(t, []bad{
		{"", "f: the file is empty"},
		{" \n# nothing\n", "f: the file is empty"},
		{"l1sp\x01\x00\x00\x00", "f: this seems to be an l1sp index"},
		{"<?xml version='1.0'?><kml/>", "f:1:1: this seems to be XML"},
		{"version 1\n0\ta.map\t4\t4\t1\t1\t2\t2\t2\n", "f:1:1: this seems to be a Moving AI scenario"},
		{"1.5\n2.5\n", "f:1:1: this seems to be a list of numbers"},
		{"..@\n...\n", "f:1:1: this seems to be a grid without its header"},
		{"\nid,name\n1,Hall\n", "f:2:1: this seems to be a table, but no cell holds WKT"},
		{"```json\n[$A]\n```\n", "f:1:1: the map is inside a Markdown code fence"},
		{"// yard\n[$A]", "f:1:1: JSON cannot hold comments"},
		{"[$A /* yard */]", `f:1:22: ring 1: found "/", want "," or "]"; remove the comment`},
		{"Dear reader", `f:1:1: found "Dear", which starts no known format`},
	})
}

// The files are what GDAL 3.6 makes of yard.wkt; testdata/README.md has the commands.
func TestFilesFromOgr2ogr(t *testing.T) {
	const want = "0 0,40 0,40 30,0 30,0 0 / 5 5,5 12.25,15.5 5,5 5 | 50 0,60 0,60 10,50 0 | 70 -1,80 -1,80 10,70 -1"
	for name, format := range map[string]Format{
		"yard.wkt": WKT, "yard.geojson": GeoJSON, "yard.geojsonl": GeoJSON, "yard.geojsons": GeoJSON,
		"yard.csv": Table, "yard-semicolon.csv": Table, "yard.tsv": Table,
	} {
		data, err := os.ReadFile(filepath.Join("testdata", name))
		require.NoError(t, err)
		utf16, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().Bytes(data)
		require.NoError(t, err)
		var packed bytes.Buffer
		w := gzip.NewWriter(&packed)
		_, err = w.Write(utf16)
		require.NoError(t, err)
		require.NoError(t, w.Close())

		for _, data := range [][]byte{data, packed.Bytes()} {
			f, err := read(string(data))
			require.NoError(t, err)
			assert.Equal(t, want, sketch(f.Polygons), name)
			assert.Equal(t, format, f.Format, name)
			require.Len(t, f.Warnings, 1, name)
			assert.Contains(t, strings.ToLower(f.Warnings[0]), "skipped 1 point")
		}
	}
}

func TestLimitsOnCounts(t *testing.T) {
	small := Options{limits: limits{vertices: 10, rings: 3, rows: 5}}
	for in, want := range map[string]string{
		"[[" + strings.Repeat("[0,0],", 10) + "[0,0]]]": "f:1:68: ring 1: the map has more vertices than the limit of 10",
		"POLYGON ((" + strings.Repeat("0 0,", 11):       "f:1:54: ring 1: the map has more vertices than the limit of 10",
		strings.Repeat(hexSquare+"\n", 3):               "f:3:1: ring 1: the map has more vertices than the limit of 10",
		"[[],[],[],[]]":                                 "f:1:13: ring 4: the map has more rings than the limit of 3",
		`{"holes":[` + strings.Repeat("[],", 17):        "f:1:59: the map has more vertices than the limit of 10",
		"1,POLYGON(@A)\n\n\n\n\n\n":                     "f:6:1: the table has more rows than the limit of 5",
	} {
		if _, err := readWith(small, expand(in)); assert.Error(t, err, in) {
			assertPrefix(t, want, err.Error(), in)
		}
	}
}

func TestLimits(t *testing.T) {
	checkBad(t, []bad{
		{`{"a":` + strings.Repeat("[", 1e5), "f:1:205: brackets are nested deeper than the limit"},
		{strings.Repeat(`{"geometry":`, 1e5), "f:1:2401: brackets are nested deeper than the limit"},
		{strings.Repeat("GEOMETRYCOLLECTION(", 1e5), "f:1:3819: brackets are nested deeper than the limit"},
		{"POINT" + strings.Repeat("(", 1e5), "f:1:206: brackets are nested deeper than the limit"},
		{strings.Repeat(",", MaxColumns) + "POLYGON(@A)", "f:1:100001: the row has more cells than the limit"},
		{"[[[0." + strings.Repeat("1", MaxNumberLength), `f:1:4: ring 1: the number "0.111`},
		{"[[[0,-1.1e15]]]", `f:1:6: ring 1: the coordinate "-1.1e15" is beyond the limit`},
	})
	checkGood(t, JSON, []good{{"[[[1e15,-1e15]]]", "1e+15 -1e+15", ""}})
}

// fuzz checks that Read gives an error in the usual form or a sound domain, and
// that line ends change neither.
func fuzz(f *testing.F, goods []good, bads []bad) {
	f.Helper()
	for _, tc := range goods {
		f.Add(expand(tc.in))
	}
	for _, tc := range bads {
		f.Add(expand(tc.in))
	}
	f.Fuzz(func(t *testing.T, in string) {
		const mark = "\ufeff" // settles the encoding, which package text is fuzzed for
		file, err := read(mark + in)
		if !strings.Contains(in, "\r") {
			other, otherErr := read(mark + strings.ReplaceAll(in, "\n", "\r\n"))
			require.Equal(t, err, otherErr)
			require.Equal(t, file, other)
		}
		if err != nil {
			require.Regexp(t, errorForm, err.Error())
			return
		}
		require.True(t, len(file.Polygons) > 0 || file.Obstacles)
		for _, polygon := range file.Polygons {
			require.NotEmpty(t, polygon.Rings)
			for _, ring := range polygon.Rings {
				for _, p := range ring {
					require.True(t, math.Abs(p.X) <= geom.MaxCoordinate && math.Abs(p.Y) <= geom.MaxCoordinate, p)
				}
			}
		}
	})
}

func benchmarkRead(b *testing.B, data []byte) {
	b.Helper()
	b.SetBytes(int64(len(data)))
	b.ReportAllocs()
	for b.Loop() {
		_, err := Options{}.Read("f", bytes.NewReader(data))
		require.NoError(b, err)
	}
}

// coast writes 400,000 points of four decimals in 2,000 rings.
func coast(w io.Writer, open, point, closer string) {
	for r := range 2000 {
		fmt.Fprint(w, strings.Repeat(",", min(r, 1)), open)
		for i := range 200 {
			fmt.Fprintf(w, strings.Repeat(",", min(i, 1))+point, float64(r)/11+math.Cos(float64(i)), 60*math.Sin(float64(r+i)))
		}
		fmt.Fprint(w, closer)
	}
}
