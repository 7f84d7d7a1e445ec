package batch

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"l1sp/internal/format/answers"
)

func TestReachInEachForm(t *testing.T) {
	f := newFixture(t)
	const wkt, coordinates = "MULTIPOLYGON (((0 0, 1.5 0, 0 1.5, 0 0)))", "[[[[0,0],[1.5,0],[0,1.5],[0,0]]]]"
	for form, want := range map[answers.Form]string{
		answers.Text:  "1.5\t1.125\t" + wkt + "\n0\t0\tMULTIPOLYGON EMPTY\n",
		answers.CSV:   "distance,area,wkt\n1.5,1.125,\"" + wkt + "\"\n0,0,\"MULTIPOLYGON EMPTY\"\n",
		answers.JSONL: `{"distance":1.5,"area":1.125,"polygons":` + coordinates + "}\n" + `{"distance":0,"area":0,"polygons":[]}` + "\n",
		answers.GeoJSON: `{"type":"FeatureCollection","features":[
{"type":"Feature","properties":{"distance":1.5,"area":1.125},"geometry":{"type":"MultiPolygon","coordinates":` + coordinates + `}},
{"type":"Feature","properties":{"distance":0,"area":0},"geometry":{"type":"MultiPolygon","coordinates":[]}}
]}
`,
	} {
		got := f.run(t, form, func(j *Job) error {
			return j.Reach(t.Context(), input("sites", "0 0\n5 5\n"), []float64{1.5, 0}, false)
		})
		assert.Equal(t, want, got.out)
		assert.Contains(t, got.log, "sites:2: the site (5, 5) is not in free space")
		assert.Equal(t, 1, got.failed)
	}
}

func TestBeyondHoldsWhatIsCutOff(t *testing.T) {
	got := newFixture(t).run(t, answers.Text, func(j *Job) error {
		return j.Reach(t.Context(), input("sites", "0 0\n"), []float64{19}, true)
	})
	assert.Equal(t, outcome{out: "19\t4.5\tMULTIPOLYGON (((9 10, 10 9, 10 10, 9 10)), ((20 0, 22 0, 22 2, 20 2, 20 0)))\n"}, got)
}

func TestFarthest(t *testing.T) {
	f := newFixture(t)
	for _, tc := range []struct {
		form              answers.Form
		sites, want, note string
	}{
		{answers.Text, "0 0\n20 0\n", "20\tPOINT (10 10)\n", ""},
		{answers.Text, "0 0\n", "inf\tPOINT (21 1)\n", "some free space is cut off from all sites; the farthest point with a path is (10 10), at 20"},
		{answers.CSV, "0 0\n20 0\n", "distance,status,x,y,joined_distance,joined_x,joined_y\n20,ok,10,10,20,10,10\n", ""},
		{answers.JSONL, "5 5\n", `{"distance":null,"status":"unreachable","x":2,"y":5,"joined_distance":null,"joined_x":null,"joined_y":null}` + "\n", ""},
	} {
		var note string
		got := f.run(t, tc.form, func(j *Job) error {
			return j.Farthest(t.Context(), input("sites", tc.sites), func(text string) { note = text })
		})
		assert.Equal(t, tc.want, got.out)
		assert.Equal(t, tc.note, note)
	}
}

func TestReachNeedsASite(t *testing.T) {
	got := newFixture(t).run(t, answers.CSV, func(j *Job) error { return j.Reach(t.Context(), input("sites", ""), []float64{1}, false) })
	assert.Contains(t, got.err, "holds no points")
	assert.Empty(t, got.out)
}
