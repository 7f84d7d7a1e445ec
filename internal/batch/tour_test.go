package batch

import (
	"fmt"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"l1sp"
	"l1sp/internal/format/answers"
	"l1sp/internal/geom"
)

func (f fixture) tour(t *testing.T, form answers.Form, stops string, opt TourOptions) outcome {
	t.Helper()
	return f.run(t, form, func(j *Job) error { return j.Tour(input("s", stops), opt) })
}

func TestOneTour(t *testing.T) {
	f := newFixture(t)
	const stops = "3 4\n7 4\n3 7\n7 7\n"
	for end, want := range map[l1sp.TourEnd]string{l1sp.EndAtFirst: "20\t1 2 4 3\n", l1sp.EndAtLast: "15\t1 3 2 4\n", l1sp.EndAnywhere: "12\t1 3 4 2\n"} {
		assert.Equal(t, outcome{out: want}, f.tour(t, answers.Text, stops, TourOptions{End: TourEnds{Where: end}}))
	}
	paths := TourOptions{QueryOptions: QueryOptions{Paths: true}, End: TourEnds{Where: l1sp.EndAnywhere}}
	assert.Equal(t, "12\t1 3 4 2\tLINESTRING (3 4, 3 7, 4 8, 6 8, 7 7, 7 4)\n", f.tour(t, answers.Text, stops, paths).out)
	assert.Equal(t, "0\t1\tLINESTRING (3 4, 3 4)\n", f.tour(t, answers.Text, "3 4", paths).out)
	assert.Equal(t, "inf\t\tLINESTRING EMPTY\n", f.tour(t, answers.Text, "3 4\n21 1", paths).out)
	assert.Contains(t, f.tour(t, answers.Text, "x,y", paths).err, "s: the file holds no points")
}

func TestATourForEachValue(t *testing.T) {
	f := newFixture(t)
	const picks = "Order,x,y\nA,9,0\nA,3,0\n\"B\t2\",0,7\nC,21,1\nD,5,5\nA,6,0\nE,?,1\nE,1,1\n"
	opt := TourOptions{By: "order", Depot: &NamedSpot{}, End: TourEnds{Where: l1sp.EndAnywhere}}
	got := f.tour(t, answers.Text, picks, opt)
	assert.Equal(t, "A\t9\t0 2 6 1\nB 2\t7\t0 3\nC\tinf\nD\tnan\nE\tnan\n", got.out)
	assert.Regexp(t, `^l1sp: s:6: the stop \(5, 5\) .*\nl1sp: s:8: "\?" .*\nl1sp: s:5: the stop \(21, 1\) is cut off.*\n$`, got.log)
	assert.Equal(t, 2, got.failed)

	assert.Equal(t, "Order,stops,distance,status,optimal\nA,0 2 6 1,9,ok,true\n\"B\t2\",0 3,7,ok,true\n"+
		"C,,inf,unreachable,false\nD,,nan,blocked,false\nE,,nan,unreadable,false\n", f.tour(t, answers.CSV, picks, opt).out)
	assert.Equal(t, `{"type":"Feature","properties":{"Order":"A","stops":[0,2,6,1],"distance":9,"status":"ok","optimal":true},`+
		`"geometry":{"type":"LineString","coordinates":[[0,0],[3,0],[6,0],[9,0]]}},`, lines(f.tour(t, answers.GeoJSON, picks, opt).out)[1])

	opt.Depot = &NamedSpot{Point: geom.Point{X: 5, Y: 5}}
	got = f.tour(t, answers.Text, "order,x,y\nA,1,1", opt)
	assert.Equal(t, "A\tnan\n", got.out)
	assert.Contains(t, got.log, "l1sp: --depot: the depot (5, 5) is not in free space")

	assert.Equal(t, `s: --by wants a column "round", but beside the coordinates the file has "Order"`, f.tour(t, answers.Text, picks, TourOptions{By: "round"}).err)
}

func TestManyToursKeepTheirOrder(t *testing.T) {
	f := newFixture(t)
	stops, want := "id,x,y\n", ""
	for i := range 300 {
		id := strconv.Itoa(i)
		stops += id + ",0,0\n" + id + ",0,1\n"
		want += fmt.Sprintf("%d\t2\t%d %d\n", i, 2*i+1, 2*i+2)
	}
	assert.Equal(t, want, f.tour(t, answers.Text, stops, TourOptions{By: "id"}).out)
	assert.Contains(t, f.tour(t, answers.Text, strings.Repeat("1 1\n", l1sp.MaxStops+2), TourOptions{}).err, "s:20002: the tour has more stops than the limit")
}
