package batch

import (
	"encoding/json"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"l1sp"
	"l1sp/internal/format/answers"
	"l1sp/internal/format/points"
)

const fourKinds = "id,sx,sy,tx,ty\nok,3,4,7,4\napart,1,1,21,1\nin,1,1,5,5\nbad,1,x,1,1\n"

func TestQueryAsText(t *testing.T) {
	f := newFixture(t)
	assert.Equal(t, outcome{out: "8\ninf\nnan\nnan\n0.3\nnan\nnan\n", failed: 4, log: `l1sp: a:4: the target (5, 5) is not in free space; --snap D moves a point by up to D to free it
l1sp: a:5: "x" is not a number; write coordinates like 12.5
l1sp: b:3: the start (5, 5) is not in free space; --snap D moves a point by up to D to free it
l1sp: b:4: the start (5, 5) and the target (-1, 0) are not in free space; --snap D moves a point by up to D to free it
`}, f.query(t, answers.Text, QueryOptions{}, input("a", fourKinds), input("empty", ""), input("b", "0 0 0.1 0.2\n\n5 5 1 1\n5 5 -1 0")))

	assert.Equal(t, "8\tLINESTRING (3 4, 4 2, 6 2, 7 4)\ninf\tLINESTRING EMPTY\nnan\tLINESTRING EMPTY\nnan\tLINESTRING EMPTY\n",
		f.query(t, answers.Text, QueryOptions{Paths: true}, input("a", fourKinds)).out)
}

func TestRowsThatMayBeMisreadGetANote(t *testing.T) {
	got := newFixture(t).query(t, answers.Text, QueryOptions{}, input("p", "id,sx,sy,tx,ty\n#1,0,0,1,1\n2,0,0,1,1\nTotal,0,0,2,2\n"))
	assert.Equal(t, "2\n4\n", got.out)
	assert.Regexp(t, `^l1sp: p:2: .*comment.*\nl1sp: p:4: .*sums.*\n$`, got.log)
	assert.Zero(t, got.failed)
}

func TestQueryAsRecords(t *testing.T) {
	f := newFixture(t)
	assert.Equal(t, `id,sx,sy,tx,ty,distance,status
ok,3,4,7,4,8,ok
apart,1,1,21,1,inf,unreachable
in,1,1,5,5,nan,blocked
bad,,,,,nan,unreadable
,0,0,1,1,2,ok
`, f.query(t, answers.CSV, QueryOptions{}, input("empty", ""), input("a", fourKinds), input("b", "0 0 1 1")).out)
	assert.Equal(t, "id,sx,sy,tx,ty,distance,status\n", f.query(t, answers.CSV, QueryOptions{}, input("a", "id,sx,sy,tx,ty")).out)

	ab, ba := input("ab", "a,b,sx,sy,tx,ty\nA,B,0,0,0,0"), input("ba", "b,a,sx,sy,tx,ty\nB,A,0,0,0,0")
	assert.Equal(t, []string{"A,B,0,0,0,0,0,ok", "A,B,0,0,0,0,0,ok"}, lines(f.query(t, answers.CSV, QueryOptions{}, ab, ba).out)[1:])
	assert.Contains(t, f.query(t, answers.CSV, QueryOptions{}, ab, input("c", fourKinds)).err, `c: the column "id" has no place`)

	assert.Equal(t, `{"a":"A","b":"B","sx":0,"sy":0,"tx":0,"ty":0,"distance":0,"status":"ok"}
{"sx":1,"sy":1,"tx":21,"ty":1,"distance":null,"status":"unreachable"}
`, f.query(t, answers.JSONL, QueryOptions{}, ab, input("b", "1 1 21 1")).out)
}

func TestManyChunksKeepOrderAndLineNumbers(t *testing.T) {
	f := newFixture(t)
	var pairs, want strings.Builder
	const n = 30_000
	for i := range n {
		if i%1000 == 999 {
			pairs.WriteString("5 5 1 1\n")
			want.WriteString("nan\n")
		} else {
			fmt.Fprintf(&pairs, "0 0 0 0.%05d1\n", i)
			fmt.Fprintf(&want, "0.%05d1\n", i)
		}
	}
	in := input("p", pairs.String())
	got := f.query(t, answers.Text, QueryOptions{}, in)
	assert.True(t, want.String() == got.out)
	assert.Equal(t, 30, got.failed)
	warnings := lines(got.log)
	require.Len(t, warnings, maxWarnings+1)
	for i, w := range warnings[:maxWarnings] {
		assert.Contains(t, w, fmt.Sprintf("p:%d: ", 1000*(i+1)))
	}
	assert.Equal(t, "l1sp: 10 more not shown; 30 warnings in all", warnings[maxWarnings])

	var collection struct{ Features []struct{} }
	require.NoError(t, json.Unmarshal([]byte(f.query(t, answers.GeoJSON, QueryOptions{Paths: true}, in).out), &collection))
	assert.Len(t, collection.Features, n)

	assert.Equal(t, n, f.query(t, answers.Text, QueryOptions{}, input("p", strings.Repeat("1 2 3\n", n))).failed)
}

func TestFatalLineEndsTheJobInItsPlace(t *testing.T) {
	f := newFixture(t)
	sound := strings.Repeat("0 0 1 1\n", 40_000)
	for fatal, cause := range map[string]string{"sy sx ty tx\n": "a new header", strings.Repeat("1", points.MaxLine+1): "the line is longer"} {
		got := f.query(t, answers.Text, QueryOptions{}, input("p", sound+fatal+sound))
		assert.Contains(t, got.err, "p:40001: "+cause)
		assert.True(t, got.out == strings.Repeat("2\n", 40_000))
	}
}

func TestQueryAllocatesNothingPerPair(t *testing.T) {
	f := newFixture(t)
	allocations := func(n int) float64 {
		in := []Input{input("p", strings.Repeat("3 4 7.5 4\n", n))}
		return testing.AllocsPerRun(1, func() {
			pairs, err := (&Job{Index: f.Index, Out: io.Discard, Numbers: f.numbers, Threads: 1, Log: NewLog(io.Discard)}).Query(in, nil, QueryOptions{})
			require.NoError(t, err)
			require.EqualValues(t, n, pairs)
		})
	}
	assert.Less(t, allocations(200_000)-allocations(100_000), 100.0)
}

func TestOwnAnswersReadBackAsPairs(t *testing.T) {
	f := newFixture(t)
	want := f.query(t, answers.Text, QueryOptions{}, input("p", fourKinds)).out
	const sites = "name,x,y\nfar,7,4\napart,21,1\n"
	for _, form := range []answers.Form{answers.CSV, answers.JSONL, answers.GeoJSON} {
		readBack := func(o outcome) outcome { return f.query(t, answers.Text, QueryOptions{}, input("p", o.out)) }
		for _, opt := range []QueryOptions{{}, {Paths: true}} {
			assert.Equal(t, want, readBack(f.query(t, form, opt, input("p", fourKinds))).out, "form %d", form)
		}
		assert.Equal(t, "0\ninf\ninf\n0\n", readBack(f.matrix(t, form, sites, nil)).out, "form %d", form)
		assert.Equal(t, "nan\n8\n", readBack(f.nearest(t, form, sites, "5 5\n3 4\n", 1)).out, "form %d", form)
	}
}

func TestPointsOffAMapInDegrees(t *testing.T) {
	building := l1sp.Polygon{{{X: 25, Y: 60}, {X: 25.001, Y: 60}, {X: 25.001, Y: 60.001}, {X: 25, Y: 60.001}}}
	ix, err := l1sp.Build(t.Context(), l1sp.Map{Polygons: []l1sp.Polygon{building}, Obstacles: true}, l1sp.BuildOptions{LonLat: true})
	require.NoError(t, err)
	f := fixture{ix, NumbersFor(ix.Info())}
	got := f.query(t, answers.Text, QueryOptions{}, input("p", "60.0005 24.999 60.0005 25.002\n24.999 95 25.002 60\n25.002 60 0 0\n"))
	assert.Equal(t, "nan\nnan\nnan\n", got.out)
	assert.Regexp(t, `^l1sp: p:1: .* are off the earth.* latitude seems to come first.*\nl1sp: p:2: the start .*--lonlat.*\nl1sp: p:3: the target .*--lonlat.*\n$`, got.log)
	assert.Contains(t, f.matrix(t, answers.Text, "60 25", nil).log, "latitude seems to come first")

	joined := f.query(t, answers.Text, QueryOptions{}, input("p", "lat_x,lon_x,lat_y,lon_y\n60.0005,24.999,60.0005,25.002\n"))
	assert.True(t, strings.HasPrefix(joined.out, "278.8"), joined.out)
}

func TestGeoJSONNamesTheMapsSystem(t *testing.T) {
	for system, want := range map[string]string{"EPSG:3067": "urn:ogc:def:crs:EPSG::3067", "EPSG:4326": "", "": ""} {
		ix, err := l1sp.Build(t.Context(), l1sp.Map{Obstacles: true, CRS: system}, l1sp.BuildOptions{})
		require.NoError(t, err)
		f := fixture{ix, NumbersFor(ix.Info())}
		for _, got := range []outcome{
			f.query(t, answers.GeoJSON, QueryOptions{Paths: true}, input("p", "0 0 1 1")), f.query(t, answers.GeoJSON, QueryOptions{}),
			f.matrix(t, answers.GeoJSON, "0 0", nil), f.nearest(t, answers.GeoJSON, "0 0", "1 1", 1), f.tour(t, answers.GeoJSON, "0 0", TourOptions{}),
		} {
			var collection struct {
				CRS struct{ Properties struct{ Name string } }
			}
			require.NoError(t, json.Unmarshal([]byte(got.out), &collection))
			assert.Equal(t, want, collection.CRS.Properties.Name)
		}
	}
}
