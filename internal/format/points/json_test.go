package points

import (
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"l1sp/internal/format/crs"
)

func featureOf(properties, kind, coordinates string) string {
	return fmt.Sprintf(`{"type": "Feature", "properties": %s, "geometry": {"coordinates": %s, "type": %q}}`, properties, coordinates, kind)
}

func collectionOf(features ...string) string {
	return "{\"type\": \"FeatureCollection\", \"features\": [\n" + strings.Join(features, ",\n") + "\n], \"name\": \"]\"}\n"
}

func TestGeoJSONPoints(t *testing.T) {
	north := featureOf(`{"name": "n\u00f6rth \"1\"", "x": 9, "y": null}`, "Point", "[0, 10]")
	east := featureOf(`{"tags": {"a": [1]}, "name": NaN}`, "MultiPoint", "[[12, 0, 3]]")
	file := collectionOf(north, `{"type": "Feature", "properties": null, "geometry": null}`, east, featureOf("{}", "LineString", "[[0, 0], [1, 1]]"), "7")
	for _, end := range []string{"\n", "\r\n", "\r"} {
		got := read(t, strings.ReplaceAll(file, "\n", end), Points)
		require.NoError(t, got.err)
		assert.Equal(t, []string{"name", "x", "y", "tags"}, got.columns)
		assert.Equal(t, []string{`0 10|nörth "1"|9||`, "nan||||", `12 0|NaN|||{"a": [1]}`, "nan||||", "nan||||"}, got.rows)
		assert.Equal(t, []int{2, 3, 4, 5, 6}, got.lines)
		assert.Contains(t, got.faults[1], "5: feature 4: found a line, want a point")
	}
	point := featureOf(`{"a": 1}`, "Point", "[1, 2]")
	checkFiles(t, Points, []fileCase{
		{point, "1 2|1"},
		{"\x1e" + point + "\n\x1e" + point + "\n", "1 2|1 / 1 2|1"},
		{"[" + point + "," + point + "]", "1 2|1 / 1 2|1"},
		{strings.ReplaceAll(point+point, ", ", ",\n "), "1 2|1 / 1 2|1"},
		{collectionOf(point) + collectionOf(point), "1 2|1 / 1 2|1"},
		{`{"type": "Point", "coordinates": [1, 2]}`, "1 2"},
		{collectionOf(), ""},
		{collectionOf(featureOf("{}", "Point", "[1]"), featureOf("{}", "Point", `[1, "a"]`), featureOf("{}", "Point", "[1, 1e999]")), "nan / nan / nan"},
	})
}

func TestGeoJSONPairs(t *testing.T) {
	const own = `{"id":"a","sx":1,"sy":2,"tx":3,"ty":4,"status":"unreachable"}`
	checkFiles(t, Pairs, []fileCase{
		{collectionOf(featureOf(`{"id": 7}`, "LineString", "[[1, 2, 0], [9, 9, 0], [3, 4, 0]]")), "1 2 3 4|7"},
		{collectionOf(`{"type":"Feature","properties":`+own+`,"geometry":null}`, featureOf(own, "LineString", "[[5,6],[7,8]]")), "1 2 3 4|a|unreachable / 5 6 7 8|a|unreachable"},
		{collectionOf(featureOf(`{"to_x": 3, "to_y": 4, "from_x": 1, "from_y": 2}`, "Point", "[0, 0]")), "1 2 3 4"},
		{collectionOf(featureOf("{}", "Point", "[0, 0]")), "nan"},
	})
}

func TestJSONLines(t *testing.T) {
	got := read(t, `{"id":"a","sx":1,"sy":2,"tx":3,"ty":4}

{"ty":"4","tx":3,"sy":2.5,"sx":1e0,"late":1}
# a comment
{"id":"b","sx":1,"sy":2,"tx
{"id":"c","sx":null,"sy":2,"tx":3,"ty":4}
oops
{"id":"d","sx":1,"sy":2,"tx":3,"ty":4}`, Pairs)
	assert.Equal(t, []string{"1 2 3 4|a", "1 2.5 3 4|", "nan|", "nan|c", "nan|", "1 2 3 4|d"}, got.rows)
	assert.Equal(t, []int{1, 3, 5, 6, 7, 8}, got.lines)
	require.Len(t, got.notes, 1)
	assert.Contains(t, got.notes[0], `3: the key "late"`)

	checkFiles(t, Pairs, []fileCase{
		{`[{"to": [3, 4], "from": [1, 2]}, {"id": 5, "from": "POINT (0 0)", "to": [1, 1]}]`, "1 2 3 4| / 0 0 1 1|5"},
		{`{"1","2","3","4"}`, "1 2 3 4"},
	})
}

func TestDamagedJSONEndsTheFile(t *testing.T) {
	file := collectionOf(featureOf("{}", "Point", "[1, 2]"), featureOf("{}", "Point", "[3, 4]"))
	for cut := len(`{"type":`); cut < len(file)-1; cut++ {
		assert.ErrorIs(t, read(t, file[:cut], Points).err, errCutShort, file[:cut])
	}
	assert.EqualError(t, read(t, `{"a": 1}`, Points).err, "f:1: the JSON holds no coordinates; give GeoJSON, or objects with the keys x y")
	assert.ErrorContains(t, read(t, "{\"a\": 1,\n b: 2}", Points).err, `f:2: found "b", want a name in quotes`)
	assert.ErrorIs(t, readFrom(io.MultiReader(strings.NewReader(`{"a": "`), endless('7')), Points, 1).err, errLongObject)
}

func TestPointsInAnotherSystem(t *testing.T) {
	file := `{"crs": {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::3857"}}, "features": [` + featureOf("{}", "Point", "[1, 2]") + "]}"
	notes := func(system string) []string {
		return readAs(t, file, Options{Kind: Points, Map: Map{CRS: crs.FromName(system)}}).notes
	}
	assert.Empty(t, notes(""))
	assert.Empty(t, notes("EPSG:3857"))
	assert.Contains(t, strings.Join(notes("EPSG:3067"), ""), "EPSG:3857, but the map in EPSG:3067")
}

func TestEachObjectComesBeforeTheNextIsSent(t *testing.T) {
	r, w := io.Pipe()
	defer w.Close()
	send := func() { go fmt.Fprintln(w, `{"x": 1, "y": 2}`) }
	send()
	reader, err := NewReader("f", r, Options{Kind: Points, Carry: true})
	require.NoError(t, err)
	var c Chunk
	var b Batch
	for range 3 {
		require.NoError(t, reader.Next(&c, 1<<16))
		require.NoError(t, c.Parse(&b))
		require.Len(t, b.Rows, 1)
		send()
	}
}
