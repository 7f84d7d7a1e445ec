package batch

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"l1sp"
	"l1sp/internal/format/answers"
	"l1sp/internal/geom"
)

// house returns the fixture of two halls of 20 by 10. Stairs at (1, 1) cost 12, and a chute at (19, 9) goes down for 2.
func house(t *testing.T, lower, upper string, opt l1sp.QueryOptions) func(answers.Form, func(*Job) error) outcome {
	hall := l1sp.Map{Polygons: []l1sp.Polygon{{{{X: 0, Y: 0}, {X: 20, Y: 0}, {X: 20, Y: 10}, {X: 0, Y: 10}}}}}
	stairs, chute := l1sp.Point{X: 1, Y: 1}, l1sp.Point{X: 19, Y: 9}
	built, err := l1sp.BuildStoreys(t.Context(), l1sp.Building{
		Storeys:    []l1sp.Storey{{Name: lower, Map: hall}, {Name: upper, Map: hall}},
		StoreyCost: 12,
		Links: []l1sp.Link{
			{From: stairs.On(0), To: stairs.On(1), Properties: map[string]string{"kind": "stairs"}},
			{From: chute.On(1), To: chute.On(0), Cost: new(2.0), OneWay: true, Properties: map[string]string{"kind": "chute", "name": "=east"}},
		},
	}, l1sp.BuildOptions{Threads: 1})
	require.NoError(t, err)
	ix, err := built.With(opt)
	require.NoError(t, err)
	f := fixture{Index: ix, numbers: NumbersFor(ix.Info())}
	return func(form answers.Form, job func(*Job) error) outcome {
		return f.run(t, form, func(j *Job) error {
			j.Options = opt
			return job(j)
		})
	}
}

func pairsJob(pairs string, opt QueryOptions) func(*Job) error {
	return func(j *Job) error {
		_, err := j.Query([]Input{input("p", pairs)}, nil, opt)
		return err
	}
}

func TestPairsInABuilding(t *testing.T) {
	run := house(t, "G", "Roof deck", l1sp.QueryOptions{})
	got := run(answers.Text, pairsJob("19,8,G,19,8,Roof deck\n19 8 \"Roof deck\" 19 8 G\n1 1 2 2\n1 1 G 30 1 G\n", QueryOptions{}))
	assert.Equal(t, "62\n4\nnan\nnan\n", got.out)
	assert.Regexp(t, `p:3: a point has no storey.*"G", "Roof deck"\n.*p:4: the target \(30, 1\) on storey "G" is not in free space`, got.log)

	const pairs = "id,from_floor,sx,sy,to_floor,tx,ty\na,Roof deck,19,8,G,19,8\nb,X,1,1,G,1,1\n"
	paths := pairsJob(pairs, QueryOptions{Paths: true})
	assert.Equal(t, "4\tLINESTRING Z (19 8 1, 19 9 1, 19 9 0, 19 8 0)\nnan\tLINESTRING EMPTY\n", run(answers.Text, paths).out)
	assert.Equal(t, "id,sx,sy,s_storey,tx,ty,t_storey,distance,status,links,wkt\n"+
		"a,19,8,Roof deck,19,8,G,4,ok,'=east,\"LINESTRING Z (19 8 1, 19 9 1, 19 9 0, 19 8 0)\"\n"+
		"b,,,,,,,nan,unreadable,,\"LINESTRING EMPTY\"\n", run(answers.CSV, paths).out)
	assert.Contains(t, run(answers.JSONL, paths).out, `"links":["=east"],"path":[[19,8,1],[19,9,1],[19,9,0],[19,8,0]]}`)
	for _, form := range []answers.Form{answers.CSV, answers.JSONL, answers.GeoJSON} {
		for _, job := range []func(*Job) error{paths, pairsJob(pairs, QueryOptions{})} {
			assert.Equal(t, "4\nnan\n", run(answers.Text, pairsJob(run(form, job).out, QueryOptions{})).out, "form %d reads back", form)
		}
	}

	closed := house(t, "-1", "2.5", l1sp.QueryOptions{Closed: "kind=chute"})
	assert.Equal(t, "14\tLINESTRING Z (1 2 2.5, 1 1 2.5, 1 1 -1, 2 1 -1)\n", closed(answers.Text, pairsJob("1 2 2.5 2 1 -1", QueryOptions{Paths: true})).out)
	assert.Equal(t, "62\n", closed(answers.Text, pairsJob("19 8 2.5 19 8 -1", QueryOptions{})).out)
}

func TestPointsInABuilding(t *testing.T) {
	run, outward := house(t, "0", "1", l1sp.QueryOptions{}), house(t, "0", "1", l1sp.QueryOptions{Outward: true})
	both, lower, upper := input("both", "x,y,level\n19,8,0\n19,8,1\n"), input("lower", "19 8 0"), input("upper", "19 8 1")

	matrix := func(j *Job) error { return j.Matrix(both, nil) }
	assert.Equal(t, "0\t62\n4\t0\n", run(answers.Text, matrix).out)
	assert.Contains(t, run(answers.CSV, matrix).out, "\n2,1,19,8,1,19,8,0,4,ok\n")

	nearest := func(j *Job) error { return j.Nearest(lower, upper, 1, QueryOptions{}) }
	assert.Equal(t, "x,y,storey,rank,site,site_x,site_y,site_storey,distance,status\n19,8,1,1,1,19,8,0,4,ok\n", run(answers.CSV, nearest).out)
	assert.Equal(t, "1\t62\n", outward(answers.Text, nearest).out)

	tour := func(opt TourOptions) func(*Job) error { return func(j *Job) error { return j.Tour(both, opt) } }
	fromStairs := TourOptions{Depot: &NamedSpot{geom.Point{X: 1, Y: 1}, "0"}, QueryOptions: QueryOptions{Paths: true}}
	assert.Contains(t, run(answers.JSONL, tour(fromStairs)).out, `{"stops":[0,2,1],"distance":66,"status":"ok","optimal":true,"links":["stairs","=east"],"path":[[1,1,0],[1,1,1],`)
	assert.Equal(t, "0\t0\t1\n1\t0\t2\n", run(answers.Text, tour(TourOptions{By: "level"})).out)
	got := run(answers.Text, tour(TourOptions{Depot: &NamedSpot{}}))
	assert.Equal(t, "nan\n", got.out)
	assert.Contains(t, got.log, `--depot: the point has no storey; write it as X,Y,STOREY with one of "0", "1"`)

	reach := func(j *Job) error { return j.Reach(t.Context(), input("s", "19 9 0"), []float64{3}, false) }
	assert.Regexp(t, `^distance,storey,area,wkt\n3,0,10.5,"MULTI.*\n3,1,2,"MULTI.*\n$`, run(answers.CSV, reach).out)
	assert.Regexp(t, "^3\t0\t10.5\tMULTI.*\n3\t1\t0\tMULTIPOLYGON EMPTY\n$", outward(answers.Text, reach).out)
	farthest := func(j *Job) error { return j.Farthest(t.Context(), input("s", "1 1 0"), func(string) {}) }
	assert.Equal(t, "40\tPOINT Z (20 10 1)\n", outward(answers.Text, farthest).out)
}

func TestSamplesOfABuildingReadBack(t *testing.T) {
	run := house(t, "G", "Roof deck", l1sp.QueryOptions{})
	pairs := run(answers.Text, func(j *Job) error { return j.Sample(1, 1000, false) }).out
	assert.InDelta(t, 1000, strings.Count(pairs, `"Roof deck"`), 100)
	got := run(answers.Text, pairsJob(pairs, QueryOptions{}))
	assert.Len(t, lines(got.out), 1000)
	assert.Empty(t, got.log)
}
