package maps

import (
	"bytes"
	"encoding/json"
	"io"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var goodJSON = []good{
	{`{"boundary":$A,"holes":[$B]}`, a + " / " + b, ""},
	{`{"holes":[$B],"boundary":$A}`, a + " / " + b, ""},
	{`{"boundary":$A}`, a, ""},
	{`{"boundary":$A,"holes":null}`, a, ""},
	{`{"Boundary":$A,"HOLES":[$B]}`, a + " / " + b, ""},
	{`{"\u0062oundary":$A}`, a, ""},
	{`{"type":"floor","name":"a \"b\" ]","hole_count":0,"start":[1,2],"meta":{"tags":["x"],"v":NaN},"obstacles":[],"boundary":$A}`, a, ""},
	{`{"boundary":$A,"holes":[],"pairs":$B}`, a, `f:1:44: ignored the member "pairs"`},
	{`[$A,$B]`, a + " / " + b, ""},
	{"\n[\u00a0[ [0,0,5] ,\n\t[9.0,0e0,null,1],[0,0.9E+1,NaN]]]\n", a, ""},
	{`[[],$B]`, " / " + b, ""},
}

var badJSON = []bad{
	{`{}`, `f:1:1: the object has no "boundary", "holes" or GeoJSON "type";`},
	{`{"obstacles":[$A]}`, `f:1:1: the object has no "boundary", "holes" or GeoJSON "type" (it has "obstacles")`},
	{`{"boundary":$A,"hole":[$B]}`, `f:1:33: the member "hole" is unknown`},
	{`{"boundary":$A,"holes":[],"obstacles":[[1,1,2,2]]}`, `f:1:44: the member "obstacles" is unknown`},
	{`{"boundary":$A,"racks":"POLYGON(@B)"}`, `f:1:33: the member "racks" is unknown`},
	{`{"boundry":$A,"holes":[$B]}`, `f:1:2: the member "boundry" is unknown`},
	{`{"room":$A,"holes":[$B]}`, `f:1:2: the member "room" is unknown`},
	{`{"boundary":$A,"racks":[{"x":1,"y":2}]}`, `f:1:33: the member "racks" is unknown`},
	{`{"holes":[$A],"Holes":[$B]}`, `f:1:32: the member "Holes" occurs twice`},
	{`{"holes":[],"coordinates":[$A]}`, `f:1:27: the GeoJSON member "coordinates" stands beside`},
	{`{"boundary":[],"holes":[$B]}`, `f:1:13: "boundary" has no points`},
	{`{"boundary":[$A]}`, `f:1:15: found "[", want a number; count the brackets`},
	{`{"holes":$A}`, `f:1:12: ring 1: found "0", want a point`},
	{`{"holes":[[{"x":1,"y":2}]]}`, `f:1:12: ring 1: found "{", want a point`},
	{`{"holes":[$A]} {"holes":[$B]}`, `f:1:33: found "{" after the end of the map`},
	{`$A`, "f: the numbers can be read in two ways"},
	{`[]`, `f: the file holds no polygon`},
	{"[$A,\n[[1,NaN]]]", `f:2:5: ring 2: the coordinate "NaN" is not a finite number`},
	{`{"boundary":[[-Infinity,0]]}`, `f:1:15: the coordinate "-Infinity" is not a finite number`},
	{`[[[1e999,0]]]`, `f:1:4: ring 1: the coordinate "1e999" is not a finite number`},
	{`[[[null,0]]]`, `f:1:4: ring 1: found "null", want a number`},
	{`[[["1","2"]]]`, `f:1:4: ring 1: found text in quotes, want a number`},
	{`[[[0x1p2,0]]]`, `f:1:4: ring 1: found "0x1p2", want a number`},
	{`[[[1]]]`, `f:1:3: ring 1: the point "[1]" lacks a coordinate`},
	{`[[[0,0,9,0,0,9]]]`, `f:1:3: ring 1: the point has more than 4 coordinates`},
	{`[[[0,0] [1,1]]]`, `f:1:9: ring 1: found "[", want "," or "]"`},
	{`[$A,]`, `f:1:22: ring 1: nothing follows the comma`},
	{`{'holes':[]}`, `f:1:2: found "'", want a name in double quotes`},
	{`{"é":1 "holes":[]}`, `f:1:8: found text in quotes, want "," or "}"`},
	{`{"a\q":1}`, `f:1:2: the name "a\\q" has a bad escape`},
	{`{"a":None}`, `f:1:6: found "None", want a JSON value`},
	{`{"a" 1}`, `f:1:6: found "1", want ":"`},
	{`{"holes`, `f:1:2: the string is not closed`},
	{`[[[0,0],[1`, `f:1:11: ring 1: found the end of the file, want "," or "]"; the file is cut short`},
}

func TestJSON(t *testing.T) {
	checkGood(t, JSON, goodJSON)
	checkBad(t, badJSON)
}

func TestHolesWithoutBoundaryAreObstacles(t *testing.T) {
	for _, tc := range []struct {
		in, want  string
		obstacles bool
	}{
		{`{"holes":[$A,$B]}`, a + " | " + b, true},
		{`{"boundary":null,"holes":[$A]}`, a, true},
		{`{"holes":[]}`, "", true},
		{`{"boundary":$A,"holes":[]}`, a, false},
		{`[$A]`, a, false},
	} {
		f, err := read(expand(tc.in))
		require.NoError(t, err, tc.in)
		assert.Equal(t, tc.want, sketch(f.Polygons), tc.in)
		assert.Equal(t, tc.obstacles, f.Obstacles, tc.in)
	}
}

func TestEveryTruncationIsAnError(t *testing.T) {
	for _, in := range []string{
		`{"boundary":$A,"holes":[$B]}`,
		`{"features":[{"geometry":{"coordinates":[[$A],[$B]],"type":"MultiPolygon"},"type":"Feature"}],"type":"FeatureCollection"}`,
		`SRID=3067;GEOMETRYCOLLECTION (POLYGON (@A, @B), POINT (1 2), MULTIPOLYGON ((@A)))`,
		"id,WKT\n1,\"POLYGON (@A, @B)\"",
		"type octile\nheight 2\nwidth 2\nmap\n..\n.@",
	} {
		in = expand(in)
		_, err := read(in)
		require.NoError(t, err)
		for n := range len(in) {
			_, err := read(in[:n])
			assert.Error(t, err, in[:n])
		}
	}
}

func FuzzJSON(f *testing.F) {
	fuzz(f, slices.Concat(goodJSON, goodGeoJSON), slices.Concat(badJSON, badGeoJSON))
}

func BenchmarkJSON(b *testing.B) {
	var buf bytes.Buffer
	buf.WriteString(`{"type":"Polygon","coordinates":[`)
	coast(&buf, "[", "[%.4f,%.4f]", "]")
	buf.WriteString("]}")
	b.Run("Read", func(b *testing.B) { benchmarkRead(b, buf.Bytes()) })
	b.Run("tokens of encoding-json", func(b *testing.B) {
		b.SetBytes(int64(buf.Len()))
		for b.Loop() {
			d := json.NewDecoder(bytes.NewReader(buf.Bytes()))
			var err error
			for err == nil {
				_, err = d.Token()
			}
			require.ErrorIs(b, err, io.EOF)
		}
	})
}
