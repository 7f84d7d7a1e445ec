package answers

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"l1sp/internal/format/text"
	"l1sp/internal/geom"
)

// writeTable returns a document with a record that has a path and one that has none.
func writeTable(t *testing.T, form Form, name, cell string) string {
	numbers, _ := numbersFor(0, 100)
	table := NewTable(form, numbers, append([]Column{{name, true}, {Name: "x"}, {Name: "y"}, {Name: "distance"}, {Name: "status"}}, PathColumn(form)...))
	r := table.Begin(table.AppendHeader(nil))
	r.Text([]byte(cell))
	r.Point(geom.Point{X: -1.5, Y: 0.30000000000000004})
	r.Answer(3, OK)
	r = table.Begin(r.EndPath(Line{Points: []geom.Point{{}, {X: 1, Y: 2}}}))
	r.Null()
	r.Point(geom.Point{X: math.NaN(), Y: math.NaN()})
	r.Answer(math.NaN(), Unreadable)

	var out bytes.Buffer
	doc := NewDocument(&out, form, "")
	_, err := doc.Write(r.EndPath(Line{}))
	require.NoError(t, err)
	require.NoError(t, doc.Close())
	return out.String()
}

func TestForms(t *testing.T) {
	assert.Equal(t, `id,x,y,distance,status,wkt
007,-1.5,0.30000000000000004,3,ok,"LINESTRING (0 0, 1 2)"
,,,nan,unreadable,"LINESTRING EMPTY"
`, writeTable(t, CSV, "id", "007"))
	assert.Equal(t, `{"id":"007","x":-1.5,"y":0.30000000000000004,"distance":3,"status":"ok","path":[[0,0],[1,2]]}
{"id":null,"x":null,"y":null,"distance":null,"status":"unreadable","path":null}
`, writeTable(t, JSONL, "id", "007"))
	assert.JSONEq(t, `{"type":"FeatureCollection","features":[
		{"type":"Feature","properties":{"id":"007","x":-1.5,"y":0.30000000000000004,"distance":3,"status":"ok"},
			"geometry":{"type":"LineString","coordinates":[[0,0],[1,2]]}},
		{"type":"Feature","properties":{"id":null,"x":null,"y":null,"distance":null,"status":"unreadable"},"geometry":null}]}`,
		writeTable(t, GeoJSON, "id", "007"))

	var out bytes.Buffer
	require.NoError(t, NewDocument(&out, GeoJSON, `LOCAL["a"]`).Close())
	assert.JSONEq(t, `{"type":"FeatureCollection","crs":{"type":"name","properties":{"name":"LOCAL[\"a\"]"}},"features":[]}`, out.String())
}

func TestNamesDoNotClash(t *testing.T) {
	assert.Equal(t, []string{"input_Status", "a", "A_2", "a_2_2", "a_3", "input_WKT", "input_status_2", "status"},
		uniqueNames([]Column{{"Status", true}, {"a", true}, {"A", true}, {"a_2", true}, {"a", true}, {"WKT", true}, {"input_status", true}, {Name: "status"}}))
}

func TestCSVHoldsNoFormula(t *testing.T) {
	for cell, want := range map[string]string{
		"=1+1": "'=1+1", "+A1": "'+A1", "-2+3": "'-2+3", "@SUM(A1)": "'@SUM(A1)", " =1": `"' =1"`, "\tx": "\"'\tx\"", "＝1": "'＝1",
		"a;=1": `"a;'=1"`, `="a"`: `"'=""a"""`, "-2.5": "-2.5", "a=b": "a=b", "a,b": `"a,b"`, "#1": `"#1"`,
	} {
		assert.Equal(t, want, string(appendCSVText(nil, []byte(cell))))
	}
	assert.True(t, strings.HasPrefix(writeTable(t, CSV, "=A1", ""), "'=A1,"))
}

// FuzzText checks that any name and cell come back from the standard readers.
func FuzzText(f *testing.F) {
	f.Add("id", "a\"b\\c,\n\x00")
	f.Add("=status", "-x;@y")
	f.Fuzz(func(t *testing.T, name, cell string) {
		name, cell = "n"+string(text.UTF8([]byte(name))), string(text.UTF8([]byte(cell)))
		var record map[string]json.RawMessage
		require.NoError(t, json.NewDecoder(strings.NewReader(writeTable(t, JSONL, name, cell))).Decode(&record))
		var got string
		require.NoError(t, json.Unmarshal(record[name], &got))
		require.Equal(t, cell, got)
		require.True(t, json.Valid([]byte(writeTable(t, GeoJSON, name, cell))))

		rows, err := csv.NewReader(strings.NewReader(writeTable(t, CSV, name, cell))).ReadAll()
		require.NoError(t, err)
		require.Len(t, rows, 3)
		plain := strings.NewReplacer("'", "", "\r", "")
		require.Equal(t, plain.Replace(cell), plain.Replace(rows[1][0]))
		require.False(t, isFormula([]byte(rows[1][0])))
	})
}
